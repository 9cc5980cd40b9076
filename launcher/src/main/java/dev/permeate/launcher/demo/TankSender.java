package dev.permeate.launcher.demo;

import com.fasterxml.jackson.core.type.TypeReference;
import dev.permeate.contracts.message.InputValue;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.launcher.http.LocalServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Sends each simulated tank's level to the gateway, as a boat's own sender would. It is a thread that nothing depends
 * on: if it fails, the levels go stale.
 */
public final class TankSender implements AutoCloseable {
    /** The variable that holds its token, for a demo that needs a login. */
    public static final String TOKEN = "PERMEATE_DEMO_TOKEN";

    private static final Duration ROUND = Duration.ofSeconds(1);
    private static final Duration FIRST_LEVEL_WITHIN = Duration.ofSeconds(5);
    private static final TypeReference<LinkedHashMap<String, Double>> LEVELS = new TypeReference<>() {};

    private final LocalServer simulator;
    private final LocalServer gateway;
    private final Map<String, Object> kafka;
    private final @Nullable String token;
    private final PrintWriter notices;
    private final Instant began = Instant.now();
    private final SendingPlan plan = new SendingPlan();
    private final Thread thread = new Thread(this::run, "tank-sender");

    private volatile boolean closed;

    /**
     * @param kafka the settings of a Kafka client
     * @param token null if the demo is open
     */
    public TankSender(
            LocalServer simulator,
            LocalServer gateway,
            Map<String, Object> kafka,
            @Nullable String token,
            PrintWriter notices) {
        this.simulator = simulator;
        this.gateway = gateway;
        this.kafka = kafka;
        this.token = token;
        this.notices = notices;
    }

    public TankSender start() {
        thread.setDaemon(true);
        thread.start();
        return this;
    }

    /** Waits a little for the unit to show its level, so that a script can give it a target as soon as the demo is ready. */
    public void awaitLevel(String unit) throws InterruptedException {
        long deadline = millis() + FIRST_LEVEL_WITHIN.toMillis();
        while (!closed && millis() < deadline && !showsLevel(unit)) {
            Thread.sleep(100);
        }
    }

    private boolean showsLevel(String unit) {
        try (InputStream in = request("/api/v2/units/" + unit).getInputStream()) {
            return Json.MAPPER
                    .readTree(in)
                    .path("tags")
                    .path(RunTarget.TANK_LEVEL)
                    .path("value")
                    .isNumber();
        } catch (IOException notYet) {
            return false;
        }
    }

    private void run() {
        try (SentLevels topic = new SentLevels(kafka, began)) {
            while (!closed) {
                long next = millis() + ROUND.toMillis();
                tryRound(topic);
                Thread.sleep(Math.max(0, next - millis()));
            }
        } catch (InterruptedException | InterruptException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException e) {
            giveUp(e.toString());
        }
    }

    private void tryRound(SentLevels topic) {
        try {
            if (topic.connect()) {
                round(topic);
            }
        } catch (IOException | KafkaException serverDown) {
            // The supervisor reports a server that has ended, and the next round tries again.
        }
    }

    private void round(SentLevels topic) throws IOException {
        Map<String, Double> levels;
        try (InputStream in = simulator.open("/tanks").getInputStream()) {
            levels = Json.MAPPER.readValue(in, LEVELS);
        }
        catchUp(topic, Duration.ofMillis(10));
        for (String unit : plan.due(levels, millis())) {
            double level = Objects.requireNonNull(levels.get(unit));
            catchUp(topic, Duration.ZERO);
            if (plan.isDue(unit, level, millis()) && !send(unit, level)) {
                return;
            }
        }
    }

    private void catchUp(SentLevels topic, Duration patience) {
        List<InputValue> values;
        do {
            values = topic.read(patience);
            values.forEach(value -> plan.seen(value.unit(), value.value(), millis()));
        } while (!values.isEmpty() && !closed);
    }

    /** Returns false if the gateway cannot take any level just now. */
    private boolean send(String unit, double level) throws IOException {
        HttpURLConnection put = request("/api/v2/units/" + unit + "/inputs/" + RunTarget.TANK_LEVEL);
        put.setRequestMethod("PUT");
        put.setRequestProperty("Content-Type", "application/json");
        put.setDoOutput(true);
        try (OutputStream out = put.getOutputStream()) {
            out.write(Json.write(Map.of("value", level)));
        }
        plan.sending(unit, level);
        int status = put.getResponseCode();
        // A reply that is read to its end leaves the connection open for the next request.
        try (InputStream reply = status == HttpURLConnection.HTTP_OK ? put.getInputStream() : put.getErrorStream()) {
            if (reply != null) {
                reply.transferTo(OutputStream.nullOutputStream());
            }
        }
        if (status == HttpURLConnection.HTTP_UNAUTHORIZED || status == HttpURLConnection.HTTP_FORBIDDEN) {
            giveUp(TOKEN + " must be a token with the role operate on every unit");
            return false;
        }
        if (status != HttpURLConnection.HTTP_OK && status != HttpURLConnection.HTTP_GATEWAY_TIMEOUT) {
            plan.refused(unit, level);
        }
        if (status >= HttpURLConnection.HTTP_INTERNAL_ERROR) {
            return false;
        }
        // A unit that was taken out of the fleet file is tried again no sooner than any other.
        plan.sent(unit, level, millis());
        return true;
    }

    private HttpURLConnection request(String path) throws IOException {
        HttpURLConnection connection = gateway.open(path);
        if (token != null) {
            connection.setRequestProperty("Authorization", "Bearer " + token);
        }
        return connection;
    }

    private void giveUp(String why) {
        if (!closed) {
            notices.println("The tanks' levels are not sent: " + why + ".");
        }
        closed = true;
    }

    private static long millis() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
    }
}
