package dev.permeate.alarms.notification.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import dev.permeate.alarms.notification.message.Notices;
import dev.permeate.alarms.notification.message.Notification;
import dev.permeate.contracts.fleet.NotificationTarget;
import dev.permeate.contracts.fleet.WebhookStyle;
import dev.permeate.contracts.fleet.WebhookStyle.Format;
import dev.permeate.contracts.message.Json;
import jakarta.mail.internet.MimeUtility;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebhookSenderTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final Notification ALARM =
            new Notification.Single(Notices.notice(1, 700, "Water is at 120 °F \"hot\""));

    private static final InstantSource CLOCK = InstantSource.fixed(Notices.START);

    private record Post(URI address, Headers headers, byte[] body) {}

    private final WebhookSender sender = new WebhookSender(Duration.ofSeconds(30), CLOCK);
    private final List<Post> posts = new CopyOnWriteArrayList<>();
    private volatile int status = 204;
    private HttpServer server;

    @BeforeEach
    void listen() throws IOException {
        server = HttpServer.create(new InetSocketAddress(LOOPBACK, 0), 0);
        server.createContext("/", exchange -> {
            posts.add(new Post(
                    exchange.getRequestURI(),
                    exchange.getRequestHeaders(),
                    exchange.getRequestBody().readAllBytes()));
            exchange.getResponseHeaders().add("Location", "/elsewhere");
            exchange.getResponseHeaders().add("Retry-After", "30");
            exchange.sendResponseHeaders(status, -1);
            exchange.close();
        });
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void anAlarmIsPostedAsJsonInTheBytesOfTheFirstRelease() throws Exception {
        sender.send(hook(server.getAddress().getPort(), null), ALARM);

        assertThat(posts.get(0).body()).asString(StandardCharsets.UTF_8).isEqualTo("""
                {"v":1,"type":"alarm","id":"e1","text":"MY Aurora: Water is at 120 °F \\"hot\\" (high, severity 700)",\
                "event_id":"e1","unit":"aurora","unit_name":"MY Aurora","alarm":"high","change":"activated",\
                "severity":700,"time":"2030-01-01T00:00:00Z","message":"Water is at 120 °F \\"hot\\"","advice":"Close it."}""");
        assertThat(posts.get(0).headers().getFirst("Content-Type")).isEqualTo("application/json");
        assertThat(posts.get(0).headers().containsKey("X-Permeate-Signature")).isFalse();
    }

    @Test
    void aDigestListsItsEvents() throws Exception {
        Notification digest = new Notification.Digest(List.of(Notices.notice(1, 500), Notices.notice(2, 500)), 2);
        sender.send(hook(server.getAddress().getPort(), null), digest);

        JsonNode body = Json.MAPPER.readTree(posts.get(0).body());
        assertThat(body.fieldNames()).toIterable().containsExactly("v", "type", "id", "text", "count", "alarms");
        assertThat(body.get("type").asText()).isEqualTo("digest");
        assertThat(body.get("alarms").findValuesAsText("event_id")).containsExactly("e1", "e2");
    }

    @Test
    void theBodyIsSignedWithHmacSha256() throws Exception {
        sender.send(hook(server.getAddress().getPort(), "Jefe"), ALARM);

        assertThat(posts.get(0).headers().getFirst("X-Permeate-Signature"))
                .isEqualTo("sha256=" + WebhookSender.sign("Jefe", posts.get(0).body()));
        assertThat(WebhookSender.sign("key", "body".getBytes(StandardCharsets.UTF_8)))
                .as("what openssl dgst -sha256 -hmac key gives")
                .isEqualTo("515aae133b435d4000956731f68ae5cf5eb85d4f0dc6a546d2bfcd3595ec1ae1");
    }

    @Test
    void credentialsInTheUrlAreSentAsBasicAuthentication() throws Exception {
        URI url =
                URI.create("http://crew:p%40ss@127.0.0.1:" + server.getAddress().getPort() + "/");
        sender.send(new NotificationTarget.Webhook(url, null, 1, Set.of()), ALARM);

        assertThat(posts.get(0).headers().getFirst("Authorization")).isEqualTo("Basic Y3JldzpwQHNz");
    }

    @Test
    void aTargetsOwnHeadersAreSentAndWinOverTheFormats() throws Exception {
        Map<String, String> headers = Map.of("Authorization", "Bearer tk_1", "priority", "2");
        sender.send(styled("/aurora", new WebhookStyle(Format.NTFY, headers, null, null)), ALARM);

        assertThat(posts.get(0).headers().get("Authorization")).containsExactly("Bearer tk_1");
        assertThat(posts.get(0).headers().get("Priority")).containsExactly("2");
        assertThat(MimeUtility.decodeText(posts.get(0).headers().getFirst("Title")))
                .isEqualTo(ALARM.headline());
    }

    @ParameterizedTest
    @CsvSource({
        "/1/a%20b, /1/a%20b?wait=true",
        "/1/a?thread_id=2, /1/a?thread_id=2&wait=true",
        "/1?wait=false, /1?wait=false"
    })
    void discordIsAskedToAnswerOnlyOnceItHasTheMessage(String given, String asked) throws Exception {
        sender.send(styled(given, new WebhookStyle(Format.DISCORD, Map.of(), null, null)), ALARM);

        assertThat(posts.get(0).address()).hasToString(asked);
    }

    @ParameterizedTest
    @CsvSource({
        "302, FAILED",
        "307, FAILED",
        "401, FAILED",
        "403, FAILED",
        "404, FAILED",
        "408, FAILED",
        "500, FAILED",
        "503, FAILED",
        "429, RATE_LIMITED",
        "400, REFUSED_FOR_GOOD",
        "413, REFUSED_FOR_GOOD",
        "422, REFUSED_FOR_GOOD"
    })
    void onlyARefusalOfTheRequestItselfIsForGood(int answer, DeliveryException.Kind kind) {
        status = answer;

        assertThat(assertFails(sender, server.getAddress().getPort(), "it answered " + answer))
                .extracting(DeliveryException::kind, DeliveryException::status, DeliveryException::retryAfter)
                .containsExactly(kind, answer, Duration.ofSeconds(30));
        assertThat(posts).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            120                           |                               | PT2M
            0.25                          |                               | PT0.25S
            99999999999999999999999       |                               | PT1H
            -5                            |                               | PT0S
            soon                          |                               | PT0S
            Tue, 01 Jan 2030 00:03:00 GMT |                               | PT3M
            Mon, 31 Dec 2029 00:03:00 GMT |                               | PT0S
            Mon, 31 Dec 2029 00:03:00 GMT | Mon, 31 Dec 2029 00:02:00 GMT | PT1M
            """)
    void retryAfterIsSecondsOrADateOnTheTargetsClock(String value, String date, Duration wait) {
        HttpHeaders headers = HttpHeaders.of(
                Map.of("Retry-After", List.of(value), "Date", date == null ? List.of() : List.of(date)),
                (name, text) -> true);

        assertThat(RetryAfter.of(headers, Notices.START)).isEqualTo(wait);
    }

    @Test
    void aListenerThatIsDown() throws IOException {
        try (Socket reserved = new Socket()) {
            reserved.bind(new InetSocketAddress(LOOPBACK, 0));

            assertFails(sender, reserved.getLocalPort(), "no connection");
        }
    }

    @Test
    void aListenerThatNeverAnswers() throws IOException {
        try (ServerSocket mute = new ServerSocket(0, 1, LOOPBACK)) {
            assertFails(
                    new WebhookSender(Duration.ofMillis(200), CLOCK), mute.getLocalPort(), "did not answer in time");
        }
    }

    @Test
    void aReplyWhoseBodyNeverEndsStillCountsAsDelivered() throws Exception {
        AtomicInteger answered = new AtomicInteger();
        server.createContext("/hook/password", exchange -> {
            answered.incrementAndGet();
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().flush();
        });

        sender.send(hook(server.getAddress().getPort(), null), ALARM);

        assertThat(answered).hasValue(1);
    }

    private static DeliveryException assertFails(WebhookSender sender, int port, String reason) {
        DeliveryException failure =
                catchThrowableOfType(DeliveryException.class, () -> sender.send(hook(port, "secret"), ALARM));
        assertThat(failure)
                .hasMessageContaining(reason)
                .hasMessageNotContainingAny("password", "secret")
                .hasNoCause();
        return failure;
    }

    private NotificationTarget.Webhook styled(String path, WebhookStyle style) {
        URI url = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + path);
        return new NotificationTarget.Webhook(url, null, 1, Set.of(), NotificationTarget.Schedule.ONCE, style);
    }

    private static NotificationTarget.Webhook hook(int port, String secret) {
        return new NotificationTarget.Webhook(
                URI.create("http://127.0.0.1:" + port + "/hook/password"), secret, 1, Set.of());
    }
}
