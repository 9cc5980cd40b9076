package dev.permeate.systemtests.api;

import static dev.permeate.systemtests.harness.Rest.expect;
import static dev.permeate.systemtests.harness.Rest.text;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Stack;
import io.restassured.response.Response;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SimulatorRelayTest {
    @Test
    void aRequestAndItsReplyArePassedOnUntilTheSimulatorIsGone() throws IOException {
        HttpServer echo = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        echo.createContext("/", exchange -> {
            String body = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "text/plain");
            exchange.sendResponseHeaders(409, 0);
            exchange.getResponseBody().write((exchange.getRequestURI() + " " + body).getBytes(StandardCharsets.UTF_8));
            exchange.close();
        });
        echo.start();
        Map<String, String> settings = Map.of(
                "PERMEATE_SIMULATOR_URL",
                "http://127.0.0.1:" + echo.getAddress().getPort());
        try (Stack stack = Stack.builder().only().start()) {
            String gateway =
                    "http://" + stack.addReplica(Child.GATEWAY, settings).address();

            Response reply = Rest.given(gateway).body("{}").post("/api/v2/simulator/units/aurora/panel?x=1");
            assertThat(reply.statusCode()).isEqualTo(409);
            assertThat(text(reply)).isEqualTo("/units/aurora/panel?x=1 {}");
            assertThat(reply.header("Content-Type")).isEqualTo("text/plain");

            echo.stop(0);
            assertThat(expect(503, Rest.given(gateway).get("/api/v2/simulator/faults"))
                            .get("code")
                            .asText())
                    .isEqualTo("simulator_unavailable");
        } finally {
            echo.stop(0);
        }
    }
}
