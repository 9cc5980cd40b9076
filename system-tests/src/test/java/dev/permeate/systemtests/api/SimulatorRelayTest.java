package dev.permeate.systemtests.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.Stack;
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
            Http gateway = stack.addReplica(Child.GATEWAY, settings).http();

            Http.Reply reply = gateway.post("/api/v2/simulator/units/aurora/panel?x=1", "{}");
            assertThat(reply).hasToString("409 /units/aurora/panel?x=1 {}");
            assertThat(reply.header("Content-Type")).isEqualTo("text/plain");

            echo.stop(0);
            assertThat(gateway.get("/api/v2/simulator/faults")
                            .expect(503)
                            .get("code")
                            .asText())
                    .isEqualTo("simulator_unavailable");
        } finally {
            echo.stop(0);
        }
    }
}
