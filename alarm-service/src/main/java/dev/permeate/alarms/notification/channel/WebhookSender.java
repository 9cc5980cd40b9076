package dev.permeate.alarms.notification.channel;

import dev.permeate.alarms.notification.message.Notification;
import dev.permeate.contracts.access.Digests;
import dev.permeate.contracts.fleet.NotificationTarget;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Set;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Posts notifications, each in its target's format. */
public final class WebhookSender {
    /** These statuses reject the request itself, so a retry cannot help. Any other may be temporary, or be mended. */
    private static final Set<Integer> REFUSED_FOR_GOOD = Set.of(400, 413, 422);

    private static final int TOO_MANY_REQUESTS = 429;

    private final Duration timeout;
    private final InstantSource clock;
    private @Nullable HttpClient client;

    public WebhookSender(Duration timeout, InstantSource clock) {
        this.timeout = timeout;
        this.clock = clock;
    }

    /** @return the 2xx status that the target answered */
    int send(NotificationTarget.Webhook target, Notification notification)
            throws DeliveryException, InterruptedException {
        HttpResponse<InputStream> response;
        try {
            // The body is left unread: an endless one would hold things up, and an error page may quote the path.
            response = client().send(request(target, notification), HttpResponse.BodyHandlers.ofInputStream());
            response.body().close();
        } catch (IOException | IllegalArgumentException e) {
            throw new DeliveryException(describe(e));
        }
        int status = response.statusCode();
        if (status / 100 != 2) {
            throw new DeliveryException(
                    "it answered " + status + (status / 100 == 3 ? ", and redirects are not followed" : ""),
                    kind(status),
                    status,
                    RetryAfter.of(response.headers(), clock.instant()));
        }
        return status;
    }

    private static DeliveryException.Kind kind(int status) {
        if (REFUSED_FOR_GOOD.contains(status)) {
            return DeliveryException.Kind.REFUSED_FOR_GOOD;
        }
        return status == TOO_MANY_REQUESTS ? DeliveryException.Kind.RATE_LIMITED : DeliveryException.Kind.FAILED;
    }

    /** Made on first use, since it costs threads and a trust store that a fleet without webhooks does not need. */
    private synchronized HttpClient client() {
        if (client == null) {
            client = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .followRedirects(HttpClient.Redirect.NEVER)
                    .connectTimeout(timeout)
                    .build();
        }
        return client;
    }

    private HttpRequest request(NotificationTarget.Webhook target, Notification notification) {
        Payload payload = Payload.of(target.style(), notification);
        byte[] body = payload.body().getBytes(StandardCharsets.UTF_8);
        URI url = target.url();
        HttpRequest.Builder request = HttpRequest.newBuilder(Payload.address(target.style(), url))
                .timeout(timeout)
                .header("User-Agent", "Permeate")
                .POST(HttpRequest.BodyPublishers.ofByteArray(body));
        payload.headers().forEach(request::setHeader);
        target.style().headers().forEach(request::setHeader);
        if (target.secret() != null) {
            request.header("X-Permeate-Signature", "sha256=" + sign(target.secret(), body));
        }
        if (url.getUserInfo() != null) {
            byte[] credentials = url.getUserInfo().getBytes(StandardCharsets.UTF_8);
            request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
        }
        return request.build();
    }

    static String sign(String secret, byte[] body) {
        return HexFormat.of().formatHex(Digests.hmacSha256(secret.getBytes(StandardCharsets.UTF_8), body));
    }

    /** In our own words, because the client's may quote the URL. */
    private String describe(Exception failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof UnresolvedAddressException) {
                return "its host name is unknown";
            }
            if (cause instanceof SSLException) {
                return "TLS failed: " + cause.getMessage();
            }
        }
        if (failure instanceof HttpTimeoutException) {
            return "it did not answer in time";
        }
        if (failure instanceof ConnectException) {
            return "no connection could be made";
        }
        return failure instanceof IOException ? "the connection broke" : "its URL or secret cannot be used";
    }
}
