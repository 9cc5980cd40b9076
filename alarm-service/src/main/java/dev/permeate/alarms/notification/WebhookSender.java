package dev.permeate.alarms.notification;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.permeate.contracts.access.Digests;
import dev.permeate.contracts.fleet.NotificationTarget;
import dev.permeate.contracts.message.Json;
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
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Posts notifications as JSON. */
final class WebhookSender {
    private static final int FORMAT = 1;

    /** @param text is what chat services show */
    record AlarmBody(
            int v,
            String type,
            String id,
            String text,
            @JsonUnwrapped Notice notice) {}

    record DigestBody(int v, String type, String id, String text, int count, List<Notice> alarms) {}

    private final Duration timeout;
    private @Nullable HttpClient client;

    WebhookSender(Duration timeout) {
        this.timeout = timeout;
    }

    void send(NotificationTarget.Webhook target, Notification notification)
            throws DeliveryException, InterruptedException {
        int status;
        try {
            // Only the status matters. Leaving the body unread means that an endless one holds nothing up.
            HttpResponse<InputStream> response =
                    client().send(request(target, notification), HttpResponse.BodyHandlers.ofInputStream());
            status = response.statusCode();
            response.body().close();
        } catch (IOException | IllegalArgumentException e) {
            throw new DeliveryException(describe(e));
        }
        if (status / 100 != 2) {
            throw new DeliveryException(
                    "it answered " + status + (status / 100 == 3 ? ", and redirects are not followed" : ""));
        }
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
        byte[] body = Json.write(body(notification));
        URI url = target.url();
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .timeout(timeout)
                .header("Content-Type", "application/json")
                .header("User-Agent", "Permeate")
                .POST(HttpRequest.BodyPublishers.ofByteArray(body));
        if (target.secret() != null) {
            request.header("X-Permeate-Signature", "sha256=" + sign(target.secret(), body));
        }
        if (url.getUserInfo() != null) {
            byte[] credentials = url.getUserInfo().getBytes(StandardCharsets.UTF_8);
            request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
        }
        return request.build();
    }

    private static Object body(Notification notification) {
        if (notification instanceof Notification.Digest digest) {
            return new DigestBody(FORMAT, "digest", digest.id(), digest.headline(), digest.count(), digest.notices());
        }
        Notification.Single single = (Notification.Single) notification;
        return new AlarmBody(FORMAT, "alarm", single.id(), single.headline(), single.notice());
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
