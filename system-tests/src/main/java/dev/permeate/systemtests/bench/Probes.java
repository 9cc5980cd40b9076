package dev.permeate.systemtests.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Json;
import dev.permeate.simulator.ProcessFault;
import dev.permeate.simulator.Watermaker;
import dev.permeate.simulator.Write;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.Waiting;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Things that a user does or waits for, timed while a fleet runs. */
final class Probes {
    private static final Duration QUERY_PAUSE = Duration.ofMillis(100);
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final int ALARM_ROUNDS = 3;

    private Probes() {}

    /** From just before each stop request is sent until the unit has its first write. */
    static Latencies stops(Stack stack, List<Watermaker> units, Schedule schedule) {
        Map<Watermaker, Instant> requested = new LinkedHashMap<>();
        for (Watermaker unit : units) {
            schedule.awaitStep(requested.size(), units.size() + 1);
            requested.put(unit, Instant.now());
            stack.http()
                    .post("/api/v2/units/" + unit.id() + "/commands", Map.of("name", "stop"))
                    .expect(202);
        }
        schedule.awaitEnd();
        Schedule wait = Schedule.starting(PATIENCE);
        while (units.stream().anyMatch(unit -> unit.writes().isEmpty()) && !wait.isOver()) {
            Waiting.sleep(QUERY_PAUSE);
        }
        Latencies latencies = new Latencies();
        requested.forEach((unit, time) -> unit.writes().stream()
                .findFirst()
                .map(Write::at)
                .ifPresentOrElse(at -> latencies.add(Duration.between(time, at).toNanos() / 1e6), latencies::addLost));
        return latencies;
    }

    /** From a scan until the history route first gives it, for one unit after another. */
    static Latencies queries(Stack stack, List<Watermaker> units, Schedule schedule) {
        Latencies latencies = new Latencies();
        while (!schedule.isOver()) {
            Schedule wait = Schedule.starting(PATIENCE);
            String path = "/api/v2/units/%s/history?tags=feed_pressure&from=%s&to=%s"
                    .formatted(units.get(latencies.count() % units.size()).id(), wait.from(), wait.to());
            JsonNode points;
            do {
                Waiting.sleep(QUERY_PAUSE);
                points = stack.http().get(path).expect(200).at("/series/feed_pressure");
            } while (points.isEmpty() && !wait.isOver());
            if (points.isEmpty()) {
                latencies.addLost();
            } else {
                latencies.addSince(Instant.parse(points.at("/0/time").asText()));
            }
        }
        return latencies;
    }

    /** From the scan that first shows too high a pressure until a stream client has the alarm. */
    static Latencies alarms(Stack stack, List<Watermaker> units, Schedule schedule) {
        Latencies latencies = new Latencies();
        Set<String> seen = ConcurrentHashMap.newKeySet();
        int raised = ALARM_ROUNDS * units.size();
        try (StreamClient unused = StreamClient.reading(stack.url(), "", "alarm", data -> {
            JsonNode alarm = Waiting.unchecked(() -> Json.MAPPER.readTree(data));
            String since = alarm.path("active_since").asText();
            if (alarm.path("id").asText().equals("pressure_high_1")
                    && alarm.path("active").asBoolean()
                    && seen.add(alarm.path("unit").asText() + since)) {
                latencies.addSince(Instant.parse(since));
            }
        })) {
            for (int step = 0; step < raised; step++) {
                schedule.awaitStep(step, raised);
                units.get(step % units.size()).inject(ProcessFault.HIGH_PRESSURE_1);
                units.get((step + units.size() / 2) % units.size()).clear(ProcessFault.HIGH_PRESSURE_1);
            }
            Schedule wait = Schedule.starting(PATIENCE);
            while (latencies.count() < raised && !wait.isOver()) {
                Waiting.sleep(QUERY_PAUSE);
            }
        }
        while (latencies.count() < raised) {
            latencies.addLost();
        }
        return latencies;
    }
}
