package dev.permeate.systemtests.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Measures history's size on disk and its long chart. Everything is loaded through Kafka and the real service. */
final class HistoryBench {
    private static final int DAY_UNITS = 2;
    private static final int CHART_UNITS = 10;
    private static final Duration CHART = Duration.ofDays(30);
    private static final int CHART_POINTS = 1000;
    private static final int WARM_UPS = 15;
    private static final int TIMINGS = 21;
    private static final Duration PATIENCE = Duration.ofMinutes(15);

    /** Every table of samples, with its indexes and long values. */
    private static final String BYTES = """
            select sum(pg_total_relation_size(oid)) from pg_class
            where relkind = 'r' and relname ~ '^(scan_|summary_|key_scans|pending_hour|layout|unit|horizon)'""";

    private final Stack stack;
    private final Report report;
    private long sent;

    private HistoryBench(Stack stack, Report report) {
        this.stack = stack;
        this.report = report;
    }

    static void run(Report report) {
        try (Stack stack = Stack.builder().only(Child.HISTORY).start()) {
            HistoryBench bench = new HistoryBench(stack, report);
            bench.storage();
            bench.chart();
        }
    }

    private void storage() {
        List<String> units = addUnits(DAY_UNITS);
        NoisyProduction production = new NoisyProduction();
        Instant day = Instant.now().truncatedTo(ChronoUnit.DAYS).minus(Duration.ofDays(2));
        long points = 0;
        for (int minute = 0; minute < Duration.ofDays(1).toMinutes(); minute++) {
            List<Snapshot> snapshots = new ArrayList<>();
            for (int second = 0; second < 60; second++) {
                for (String unit : units) {
                    Snapshot snapshot = production.at(unit, day.plusSeconds(minute * 60L + second));
                    points += snapshot.values().size() + snapshot.bad().size();
                    snapshots.add(snapshot);
                }
            }
            send(snapshots);
        }
        awaitStored();
        report.check(
                "History: a point on disk, with indexes",
                (double) stack.sql().number(BYTES) / points,
                "%.2f bytes",
                Target.atMost(6),
                Report.number("%,.0f points", (double) points));
    }

    /** A scan a minute fills every minute summary, as a scan a second would. The last two hours have one a second. */
    private void chart() {
        List<String> units = addUnits(CHART_UNITS);
        Instant now = Instant.now();
        loadMonth(units.subList(0, 1), now);
        // Started only now, so that it takes no time from the measurements before.
        Http gateway = stack.addReplica(Child.GATEWAY, Map.of()).http();
        double alone = chartMillis(gateway, units.get(0), now);
        loadMonth(units.subList(1, CHART_UNITS), now);
        double among = chartMillis(gateway, units.get(0), now);
        report.check("History: 30-day chart, 1 unit stored", alone, "%.0f ms", Target.atMost(200));
        report.check("History: the same, 10 units stored", among, "%.0f ms", Target.atMost(2 * alone));
    }

    private void loadMonth(List<String> units, Instant now) {
        Random random = new Random(5);
        Instant recent = now.minus(Duration.ofHours(2));
        List<Snapshot> snapshots = new ArrayList<>();
        for (Instant time = now.minus(CHART);
                time.isBefore(now);
                time = time.plusSeconds(time.isBefore(recent) ? 60 : 1)) {
            for (String unit : units) {
                Map<String, Object> values =
                        Map.of("corrected_flow", Math.round(random.nextGaussian(1300, 100)) / 1000.0);
                snapshots.add(new Snapshot(Message.VERSION, unit, time, Link.UP, values, Map.of(), Map.of(), null));
            }
            if (snapshots.size() >= 5000) {
                send(snapshots);
                snapshots.clear();
            }
        }
        send(snapshots);
        awaitStored();
    }

    private double chartMillis(Http gateway, String unit, Instant now) {
        String path = "/api/v2/units/%s/history?tags=corrected_flow&from=%s&to=%s&interval=%ds"
                .formatted(unit, now.minus(CHART), now, CHART.toSeconds() / CHART_POINTS);
        double[] millis = new double[TIMINGS];
        for (int n = -WARM_UPS; n < TIMINGS; n++) {
            long start = System.nanoTime();
            JsonNode reply = gateway.get(path).expect(200);
            millis[Math.max(n, 0)] = (System.nanoTime() - start) / 1e6;
            if (Collections.frequency(reply.findValuesAsText("status"), "Good") != CHART_POINTS) {
                throw new IllegalStateException("The chart does not have " + CHART_POINTS + " good points");
            }
        }
        Arrays.sort(millis);
        return millis[TIMINGS / 2];
    }

    private List<String> addUnits(int count) {
        return IntStream.range(0, count)
                .mapToObj(n -> stack.add(UnitSpec.bank().with("scan", "1s").withoutLink())
                        .id())
                .toList();
    }

    private void send(List<Snapshot> snapshots) {
        stack.topics().sendAll(Topic.SNAPSHOTS, snapshots);
        sent += snapshots.size();
    }

    private void awaitStored() {
        Waiting.until(() -> "history to store and summarise " + sent + " snapshots", PATIENCE, () -> {
            Waiting.sleep(Duration.ofSeconds(1));
            return stack.child(Child.HISTORY)
                                    .metric("permeate_history_scans_stored_total")
                                    .orElse(0.0)
                            >= sent
                    && stack.sql().number("select count(*) from pending_hour where due < now() + interval '5 seconds'")
                            == 0;
        });
    }
}
