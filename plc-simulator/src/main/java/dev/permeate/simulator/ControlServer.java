package dev.permeate.simulator;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The panel and the faults of a simulator's watermakers over HTTP. It has no login, so it listens on loopback only. */
public final class ControlServer implements AutoCloseable {
    static final ObjectMapper JSON = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .addModule(new SimpleModule().addSerializer(Instant.class, ToStringSerializer.instance))
            .build();

    private static final int MAX_BODY_BYTES = 4096;
    private static final Pattern UNIT_PATH = Pattern.compile("/units/([^/]+)(|/panel|/faults|/writes)");

    record Problem(int status, String code, String detail) {}

    private final Controls controls;
    private final HttpServer server;
    private final ExecutorService workers = Executors.newFixedThreadPool(4);

    private ControlServer(Simulator simulator, HttpServer server) {
        this.controls = new Controls(simulator);
        this.server = server;
        server.setExecutor(workers);
        server.createContext("/", this::handle);
        server.start();
    }

    /** Listens on the given port, or on a free one if it is 0. */
    public static ControlServer start(Simulator simulator, int port) {
        try {
            return new ControlServer(
                    simulator, HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0));
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot listen on control port " + port + ": " + e.getMessage() + ".", e);
        }
    }

    public int port() {
        return server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
        workers.shutdownNow();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            try {
                reply(exchange, 200, "application/json", route(exchange));
            } catch (ControlException e) {
                refuse(exchange, e.status(), e.code(), e);
            } catch (IllegalArgumentException e) {
                refuse(exchange, 400, "invalid_request", e);
            } catch (IllegalStateException e) {
                refuse(exchange, 409, "wrong_mode", e);
            } catch (UncheckedIOException e) {
                refuse(exchange, 409, "port_taken", e);
            }
        }
    }

    private Object route(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        if (path.equals("/units") || path.equals("/faults")) {
            requireMethod(exchange, "GET");
            return path.equals("/units") ? controls.addresses() : controls.faults();
        }
        if (path.equals("/tanks")) {
            requireMethod(exchange, "GET");
            return controls.tankLevels();
        }
        Matcher match = UNIT_PATH.matcher(path);
        if (!match.matches()) {
            throw new ControlException(404, "not_found", "The simulator has no route " + path + ".");
        }
        Watermaker unit = controls.find(match.group(1));
        return switch (match.group(2)) {
            case "/panel" -> controls.usePanel(unit, postedObject(exchange));
            case "/faults" -> controls.switchFault(unit, postedObject(exchange));
            default -> {
                requireMethod(exchange, "GET");
                yield match.group(2).isEmpty() ? controls.view(unit) : unit.writes();
            }
        };
    }

    private static JsonNode postedObject(HttpExchange exchange) throws IOException {
        requireMethod(exchange, "POST");
        byte[] bytes = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
        if (bytes.length > MAX_BODY_BYTES) {
            throw new ControlException(413, "too_large", "The body may be at most " + MAX_BODY_BYTES + " bytes.");
        }
        try {
            JsonNode body = JSON.readTree(bytes);
            if (!body.isObject()) {
                throw ControlException.invalid("The body must be a JSON object.");
            }
            return body;
        } catch (JsonProcessingException e) {
            throw ControlException.invalid("The body is not JSON: " + e.getOriginalMessage());
        }
    }

    private static void requireMethod(HttpExchange exchange, String method) {
        if (!exchange.getRequestMethod().equals(method)) {
            exchange.getResponseHeaders().set("Allow", method);
            throw new ControlException(405, "method_not_allowed", "This route takes " + method + ".");
        }
    }

    private static void refuse(HttpExchange exchange, int status, String code, RuntimeException cause)
            throws IOException {
        reply(
                exchange,
                status,
                "application/problem+json",
                new Problem(status, code, String.valueOf(cause.getMessage())));
    }

    private static void reply(HttpExchange exchange, int status, String type, Object body) throws IOException {
        byte[] bytes = JSON.writeValueAsBytes(body);
        exchange.getResponseHeaders().set("Content-Type", type);
        exchange.sendResponseHeaders(status, bytes.length);
        exchange.getResponseBody().write(bytes);
    }
}
