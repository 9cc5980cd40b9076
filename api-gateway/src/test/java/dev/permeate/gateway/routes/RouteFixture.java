package dev.permeate.gateway.routes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import at.favre.lib.crypto.bcrypt.BCrypt;
import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.message.Json;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.common.http.TestHTTPResource;
import io.restassured.RestAssured;
import io.restassured.config.HttpClientConfig;
import io.restassured.config.RestAssuredConfig;
import io.restassured.http.ContentType;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.http.impl.client.DefaultHttpClient;
import org.apache.http.impl.client.DefaultHttpRequestRetryHandler;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeEach;

/** For tests that call the running gateway as a client does. Each role has a token of its name. */
@QuarkusTestResource(GatewaySurroundings.class)
public abstract class RouteFixture {
    /** The default unit, which has only the snapshots and replies that a test sends. */
    protected static final String FED = "fed";

    /** The one unit of the user "skipper" and of the token "limited". */
    protected static final String OWN = "own-boat";

    static final String OTHER = "other-boat";
    static final String TANK = "day-tank";
    static final String SKIPPER_PASSWORD = "a-password-for-the-skipper";
    static final String TRUSTING_LOOPBACK = "trusted_networks: [{cidr: 127.0.0.1/32, roles: [admin]}]\n";

    /** It is long, since it only matters when a test fails. */
    protected static final Duration LIMIT = Duration.ofSeconds(60);

    private static final String CALLERS =
            "users: [{name: skipper, password_hash: \"%s\", roles: [read, operate], units: [%s]}]\ntokens:\n"
                            .formatted(BCrypt.withDefaults().hashToString(4, SKIPPER_PASSWORD.toCharArray()), OWN)
                    + Arrays.stream(Role.values())
                            .map(role -> token(role.text(), "roles: [" + role.text() + "]"))
                            .collect(Collectors.joining())
                    + token("none", "roles: []")
                    + token("limited", "roles: [admin], units: [" + OWN + "]");

    /** Apache's client would send a write again when its reply is lost. */
    @SuppressWarnings("deprecation") // REST Assured takes no newer client.
    private static final RestAssuredConfig NO_RETRIES = RestAssuredConfig.config()
            .httpClient(HttpClientConfig.httpClientConfig()
                    .setParam("http.socket.timeout", (int) LIMIT.toMillis())
                    .httpClientFactory(() -> {
                        DefaultHttpClient client = new DefaultHttpClient();
                        client.setHttpRequestRetryHandler(new DefaultHttpRequestRetryHandler(0, false));
                        return client;
                    }));

    private static String accessInForce;

    protected OtherServices services;
    protected TestBroker broker;
    GatewaySurroundings surroundings;

    @TestHTTPResource
    URI address;

    @BeforeEach
    void prepare() {
        Awaitility.setDefaultTimeout(LIMIT);
        Awaitility.setDefaultPollDelay(Duration.ZERO);
        if (accessInForce == null) {
            await().until(() -> given().get("/q/health/ready").statusCode() == 200);
            await().until(() -> given().get("/api/health").statusCode() == 200);
        }
        use(access());
        services.forget();
    }

    /** What each test's access file has beside the callers. */
    String access() {
        return TRUSTING_LOOPBACK;
    }

    static String token(String name, String grant) {
        return "  - {name: \"%s\", sha256: \"%s\", %s}\n".formatted(name, Access.digest("secret-" + name), grant);
    }

    /** Returns once the gateway has read the file, which a token of its own shows. */
    void use(String more) {
        if (!more.equals(accessInForce)) {
            String marker = UUID.randomUUID().toString();
            surroundings.replace("access.yaml", CALLERS + token(marker, "roles: []") + more);
            await().until(() -> as(marker).get("/api/v2/session").statusCode() == 200);
            accessInForce = more;
        }
    }

    String origin() {
        return "http://127.0.0.1:" + address.getPort();
    }

    protected RequestSpecification given() {
        return RestAssured.given()
                .config(NO_RETRIES)
                .baseUri(origin())
                .port(address.getPort())
                .urlEncodingEnabled(false)
                .contentType(ContentType.JSON);
    }

    RequestSpecification as(String token) {
        return given().header("Authorization", "Bearer secret-" + token);
    }

    StreamedEvents stream(String token, String path) {
        return new StreamedEvents(URI.create(origin() + path), "Bearer secret-" + token);
    }

    /** Gives the reply's JSON, or fails with its body if the status is another. */
    protected static JsonNode expect(int status, Response reply) {
        assertThat(reply.statusCode()).as(reply::asString).isEqualTo(status);
        try {
            return Json.MAPPER.readTree(reply.asByteArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Socket connect() throws IOException {
        Socket socket = new Socket("127.0.0.1", address.getPort());
        socket.setSoTimeout((int) LIMIT.toMillis());
        return socket;
    }

    /** The status line for a request that a client library would tidy up or refuse to send. */
    String raw(String path, String host) {
        try (Socket socket = connect()) {
            write(socket, "GET %s HTTP/1.1\r\nHost: %s\r\nConnection: close\r\n\r\n".formatted(path, host));
            return untilClosed(socket).lines().findFirst().orElseThrow();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void write(Socket socket, String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
    }

    static String untilClosed(Socket socket) throws IOException {
        return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
}
