package dev.permeate.systemtests.history;

import static dev.permeate.systemtests.harness.Rest.expect;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.EventDetails.RunChange;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.message.Topic;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import io.restassured.specification.RequestSpecification;
import java.nio.file.Files;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A unit that nobody polls, whose past a test writes to the topics. Its values hold for six seconds. */
record Past(Stack stack, String unit) {
    static final long SECOND = 1000;
    static final long MINUTE = 60 * SECOND;
    static final long HOUR = 60 * MINUTE;
    static final long DAY = 24 * HOUR;
    static final long HOLD = 6 * SECOND;

    /** A midnight far enough back for a day of history to be over, and due for its summaries. */
    static final long START = Instant.now().truncatedTo(ChronoUnit.DAYS).toEpochMilli() - 3 * DAY;

    private static final int READERS = 64;

    static Past watermaker(Stack stack) {
        return add(stack, UnitSpec.bank());
    }

    static Past tank(Stack stack) {
        return add(stack, UnitSpec.bank("""
                id: history-tank
                tags:
                  - {name: level, table: holding, address: 0, type: int16, scale: 0.1}
                  - {name: label, table: holding, address: 1, type: string, length: 8}
                """));
    }

    static Past add(Stack stack, UnitSpec<?> spec) {
        return new Past(
                stack,
                stack.add(spec.with("site", "nowhere")
                                .with("scan", "1s")
                                .with("timeout", "3s")
                                .withoutLink())
                        .id());
    }

    /** @param cells values, and a {@link Status} for each bad tag */
    Snapshot snapshot(long time, Map<String, ?> cells) {
        Map<String, Object> values = new HashMap<>();
        Map<String, Status> bad = new HashMap<>();
        cells.forEach((tag, cell) -> {
            if (cell instanceof Status status) {
                bad.put(tag, status);
            } else {
                values.put(tag, cell);
            }
        });
        return new Snapshot(
                Message.VERSION,
                unit,
                Instant.ofEpochMilli(time),
                values.isEmpty() ? Link.DOWN : Link.UP,
                values,
                bad,
                Map.of(),
                null);
    }

    /** One a second, numbered from 0. */
    List<Snapshot> scans(long from, int count, Function<Integer, Map<String, ?>> cells) {
        return IntStream.range(0, count)
                .mapToObj(n -> snapshot(from + n * SECOND, cells.apply(n)))
                .toList();
    }

    void send(List<Snapshot> snapshots) {
        stack.topics().sendAll(Topic.SNAPSHOTS, snapshots);
    }

    void backfill(List<Snapshot> snapshots) {
        stack.topics().sendAll(Topic.BACKFILL, snapshots);
    }

    Event event(String id, long time, String user, EventDetails details) {
        return Event.of(unit + "-" + id, unit, Instant.ofEpochMilli(time), user, "Something happened", details);
    }

    void journal(List<Event> events) {
        stack.topics().sendAll(Topic.EVENTS, events);
    }

    /** Ten seconds of priming, the production, and ten of flush. */
    List<Event> run(String id, long from, int productionSeconds) {
        long flush = from + (10 + productionSeconds) * SECOND;
        return List.of(
                runEvent(id, from, RunChange.Phase.STARTED, null),
                runEvent(id, from, RunChange.Phase.STEP, "priming"),
                runEvent(id, from + 10 * SECOND, RunChange.Phase.STEP, "production"),
                runEvent(id, flush, RunChange.Phase.STEP, "flush"),
                runEvent(id, flush + 10 * SECOND, RunChange.Phase.ENDED, null));
    }

    Event ended(String run, long time, String reason, String stoppedBy) {
        return event(
                run + "ended",
                time,
                Event.SYSTEM,
                new RunChange(run, RunChange.Phase.ENDED, null, Operation.Origin.API, reason, stoppedBy));
    }

    /** The scans of such a {@link #run}, which makes a gallon in each second of production, and ten in standby. */
    List<Snapshot> scansOfRun(long from, int productionSeconds, long counter) {
        return scans(from, productionSeconds + 30, n -> {
            int produced = n - 10;
            long mode = n < 10 ? 5 : produced < productionSeconds ? 7 : produced < productionSeconds + 10 ? 8 : 2;
            return state(mode, mode == 7, counter + Math.max(0, Math.min(produced, productionSeconds)));
        });
    }

    static Map<String, ?> state(long mode, boolean pump, long counter) {
        return Map.of(
                "system_mode",
                mode,
                "high_pressure_pump",
                pump,
                "dts_total",
                counter,
                "product_tds_1",
                pump ? 34L : 243L);
    }

    /** Waits until the log, oldest first, has these values of the fields, with a space between them. */
    void awaitLog(List<String> fields, String... rows) {
        await(
                path("runs?order=asc"),
                page -> page.get("runs")
                        .valueStream()
                        .map(run -> fields.stream()
                                .map(field -> run.at("/" + field).asText())
                                .collect(Collectors.joining(" ")))
                        .toList()
                        .equals(List.of(rows)));
    }

    private Event runEvent(String run, long time, RunChange.Phase phase, String step) {
        String reason = phase == RunChange.Phase.ENDED ? "stopped" : null;
        return event(
                run + phase + step,
                time,
                phase == RunChange.Phase.STARTED ? "skipper" : Event.SYSTEM,
                new RunChange(run, phase, step, Operation.Origin.API, reason));
    }

    /** The gateway, as a caller who may read and tune every unit. Tests run at once, so they share out several rate limits. */
    RequestSpecification given() {
        return as("reader-" + Math.floorMod(unit.hashCode(), READERS));
    }

    /** The gateway, as one of the callers that {@link #admitCallers} lists. */
    RequestSpecification as(String name) {
        admitCallers(stack);
        return withToken(stack, name);
    }

    /** Repeats a GET by the caller of {@link #given} until its JSON matches. */
    JsonNode await(String path, Predicate<JsonNode> condition) {
        return Rest.await(() -> given().get(path), condition);
    }

    private static RequestSpecification withToken(Stack stack, String name) {
        return stack.given().header("Authorization", "Bearer " + secret(name));
    }

    private static synchronized void admitCallers(Stack stack) {
        if (Waiting.unchecked(() -> Files.readString(stack.accessFile())).contains("reader-0")) {
            return;
        }
        Map<String, String> grants = new HashMap<>(Map.of(
                "admin", "roles: [admin]",
                "Renée", "roles: [tune]",
                "elsewhere", "roles: [read], units: [other, another]",
                "nowhere", "roles: [read], units: []"));
        IntStream.range(0, READERS).forEach(n -> grants.put("reader-" + n, "roles: [read, tune]"));
        StringBuilder file = new StringBuilder(Stack.TRUSTING_LOOPBACK + "tokens:\n");
        grants.forEach((name, grant) -> file.append(
                "  - {name: %s, sha256: \"%s\", %s}\n".formatted(name, Access.digest(secret(name)), grant)));
        stack.replaceAccess(file.toString());
        Rest.await(() -> withToken(stack, "admin").get("/api/v2/session"), session -> true);
    }

    private static String secret(String name) {
        return "secret-" + Access.digest(name);
    }

    String path(String route) {
        return "/api/v2/units/" + unit + "/" + route;
    }

    static String range(long from, long to) {
        return "from=" + Instant.ofEpochMilli(from) + "&to=" + Instant.ofEpochMilli(to);
    }

    List<JsonNode> points(String tag, String query) {
        return pages(path("history?tags=" + tag + "&" + query), "/series/" + tag);
    }

    /** Follows the cursor to the end. */
    List<JsonNode> pages(String path, String pointer) {
        List<JsonNode> items = new ArrayList<>();
        String cursor = "";
        while (cursor != null) {
            JsonNode page = expect(200, given().get(path + "&cursor=" + cursor));
            page.at(pointer).forEach(items::add);
            cursor = page.get("next").textValue();
        }
        return items;
    }

    long storedScans() {
        return stack.sql().number("select count(*) from scan join unit on key = unit_key where id = ?", unit);
    }

    void awaitScans(long count) {
        Waiting.until(count + " scans of " + unit, () -> storedScans() >= count);
    }

    void awaitSummaries() {
        String pending = "select count(*) from pending_hour join unit on key = unit_key where id = ?";
        Waiting.until("the summaries of " + unit, () -> stack.sql().number(pending, unit) == 0);
    }

    static long time(JsonNode item) {
        return Instant.parse(item.get("time").asText()).toEpochMilli();
    }
}
