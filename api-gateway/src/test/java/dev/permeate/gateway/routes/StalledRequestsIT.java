package dev.permeate.gateway.routes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.quarkus.test.junit.QuarkusTest;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/** Clients whose link drops in the middle of a request. They all stall at the start, so that the waits overlap. */
@QuarkusTest
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class StalledRequestsIT extends RouteFixture {
    private static final String UNIT = "/api/v2/units/" + FED;

    /** More than Quarkus has worker threads. */
    private static final int CROWD = 210;

    /** More than Quarkus would read on the event loop. */
    private static final String BEGINNING = "{\"name\": \"" + "x".repeat(12_000);

    private static final String HALF_SENT = "Content-Length: 16000\r\n\r\n" + BEGINNING;

    private final List<Socket> sockets = new ArrayList<>();
    private final Map<String, Socket> stalled = new LinkedHashMap<>();
    private Socket ignored;
    private Socket unused;
    private Socket inItsHeaders;
    private Socket answered;
    private StreamedEvents stream;

    @BeforeAll
    void stall() throws IOException {
        prepare();
        String chunk = "Transfer-Encoding: chunked\r\n\r\n3000\r\n" + BEGINNING;
        for (String route : List.of(
                "POST /api/v2/login",
                "POST " + UNIT + "/commands",
                "PUT " + UNIT + "/tags/feed_pressure",
                "POST " + UNIT + "/alarms/tds_high/acknowledge",
                "POST /api/v2/simulator/units/" + FED + "/panel",
                "POST /api/v2/simulator/units/" + FED + "/faults",
                "POST /api/write/register")) {
            stalled.put(route, begin(route, HALF_SENT));
            stalled.put(route + " in chunks", begin(route, chunk));
        }
        ignored = begin("GET /api/status", HALF_SENT);
        stream = stream("admin", "/api/v2/stream?units=" + FED);
        stream.await("ready", ready -> true);
        unused = connect();
        sockets.add(unused);
        inItsHeaders = begin("GET /api/v2/units", "Accept: app");
        answered = begin("GET /api/v2/units", "\r\n");
    }

    @AfterAll
    void hangUp() throws IOException {
        stream.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    @Test
    @Order(1)
    void aCrowdOfStalledLoginsHoldsUpNobodyAndIsSentAway() throws IOException {
        List<Socket> logins = new ArrayList<>();
        for (int i = 0; i < CROWD; i++) {
            logins.add(begin("POST /api/v2/login", HALF_SENT));
        }

        for (String path : List.of("/api/v2/units", "/api/v2/alarms", "/q/health/live")) {
            given().get(path).then().statusCode(200);
        }

        assertThat(logins.get(CROWD - 1).getInputStream().available())
                .as("what the last login had been told by then")
                .isZero();
        for (Socket login : logins) {
            assertThat(untilClosed(login)).startsWith("HTTP/1.1 408").contains("body_too_slow");
        }
    }

    @Test
    void everyRouteThatTakesABodyGivesUpOnAStalledOne() throws IOException {
        for (Map.Entry<String, Socket> route : stalled.entrySet()) {
            assertThat(untilClosed(route.getValue())).as(route.getKey()).startsWith("HTTP/1.1 408");
        }
    }

    @Test
    void aRouteThatIgnoresItsBodyDoesNotWaitForIt() throws IOException {
        assertThat(untilClosed(ignored)).startsWith("HTTP/1.1 200");
    }

    @Test
    void aBodyMayComeInPiecesAndOneTooLongIsRefusedThoughItDeclaresNoLength() throws IOException {
        Socket asking =
                begin("POST " + UNIT + "/commands", "Expect: 100-continue\r\nContent-Length: 14\r\n\r\n{\"name\"");
        BufferedReader replies = lines(asking);
        assertThat(replies.readLine()).startsWith("HTTP/1.1 100");
        write(asking, ":\"fly\"}");
        assertThat(replies.lines().filter(line -> !line.isEmpty()).findFirst()).contains("HTTP/1.1 400 Bad Request");

        Socket endless = begin(
                "POST /api/v2/login",
                "Transfer-Encoding: chunked\r\n\r\n4001\r\n" + "x".repeat(0x4001) + "\r\n0\r\n\r\n");
        assertThat(lines(endless).readLine()).startsWith("HTTP/1.1 413");
    }

    /** Browsers speak it over TLS. */
    @Test
    void bodiesAreReadOverHttp2Too() throws Exception {
        HttpClient client =
                HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
        Map<String, String> refusals = Map.of(
                UNIT + "/commands",
                "has no command 'fly'",
                UNIT + "/alarms/tds_high/acknowledge",
                "Unknown field 'name'",
                "/api/v2/login",
                "'name' and 'password'",
                "/api/write/register",
                "'address' and 'value'",
                "/api/v2/nothing",
                "not_found");
        for (Map.Entry<String, String> route : refusals.entrySet()) {
            HttpResponse<String> reply = client.send(
                    HttpRequest.newBuilder(URI.create(origin() + route.getKey()))
                            .timeout(LIMIT)
                            .header("Content-Type", "application/json")
                            .POST(HttpRequest.BodyPublishers.ofString("{\"name\": \"fly\"}"))
                            .build(),
                    HttpResponse.BodyHandlers.ofString());

            assertThat(reply.version()).isEqualTo(HttpClient.Version.HTTP_2);
            assertThat(reply.body()).contains(route.getValue());
        }
    }

    @Test
    void idleConnectionsAreClosedAndAStreamLivesOn() throws IOException {
        assertThat(untilClosed(unused)).isEmpty();
        assertThat(untilClosed(inItsHeaders)).doesNotContain("200");
        assertThat(untilClosed(answered)).startsWith("HTTP/1.1 200");

        int heard = stream.count();
        await("another ping").until(() -> stream.count() > heard);
        assertThat(stream.hasEnded()).isFalse();
    }

    private Socket begin(String route, String rest) throws IOException {
        Socket socket = connect();
        sockets.add(socket);
        write(socket, route + " HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n" + rest);
        return socket;
    }

    private static BufferedReader lines(Socket socket) throws IOException {
        return new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
    }
}
