package dev.permeate.systemtests.bench;

import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.StackBuilder;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The whole stack, warmed up, with watermakers that are in production and scanned once a second. */
record ProducingFleet(Stack stack, List<Watermaker> units) implements AutoCloseable {
    static final Target STORED = Target.atLeast(99.9);

    /** How long history is given for the last scans of a stretch. What comes later counts as lost. */
    private static final Duration STORING = Duration.ofSeconds(3);

    private static final Duration MARGIN = Duration.ofSeconds(1);

    /** A unit whose link changed is left out, and so counts as lost: its rows may hold no values. */
    private static final String SCANS = """
            select id, string_agg(floor(extract(epoch from time) * 1000)::text, ' ' order by time) as times
            from scan join unit on key = unit_key
            where time >= ? and time < ?
              and id not in (select unit from events where kind = 'link' and time >= ? and time < ?)
            group by id""";

    static ProducingFleet start(int size, Duration warmUp) {
        return start(Stack.builder(), size, warmUp);
    }

    static ProducingFleet start(StackBuilder builder, int size, Duration warmUp) {
        builder.env("PERMEATE_RATE_FACTOR", "10");
        for (int n = 1; n <= size; n++) {
            builder.unit(UnitSpec.watermaker(1).id("wm-" + n).with("scan", "1s").prepare(Watermaker::produceNow));
        }
        Stack stack = builder.start();
        Waiting.sleep(warmUp);
        return new ProducingFleet(
                stack,
                stack.simulator().units().stream().map(Watermaker.class::cast).toList());
    }

    /** Lag counts as growing once it has risen by a second of scans. */
    Target steadyLag() {
        return Target.atMost(units.size());
    }

    Footprint footprint() {
        return Footprint.of(stack.data());
    }

    long snapshotLogBytes() {
        return Waiting.unchecked(() -> {
            try (Stream<Path> files = Files.walk(stack.data().resolve(Child.KAFKA))) {
                return files.filter(file -> file.toString().contains(Topic.SNAPSHOTS.name())
                                && file.toString().endsWith(".log"))
                        .mapToLong(file -> file.toFile().length())
                        .sum();
            }
        });
    }

    /** Waits out the stretch, and gives the cores that each process used over it. */
    Footprint usageOver(Schedule stretch) {
        Footprint before = footprint();
        stretch.awaitEnd();
        return footprint().rateSince(before);
    }

    Coverage coverage(List<Watermaker> among, Schedule stretch) {
        return stored(among, stretch)
                .map(scans -> Coverage.of(
                        scans, stretch.from().toEpochMilli(), stretch.to().toEpochMilli()))
                .reduce(Coverage.NONE, Coverage::plus);
    }

    /** How far each stored scan began from a second after the one before. */
    Latencies drift(List<Watermaker> among, Schedule stretch) {
        Latencies drift = new Latencies();
        stored(among, stretch).forEach(scans -> {
            for (int i = 1; i < scans.size(); i++) {
                drift.add((double) Math.abs(scans.get(i) - scans.get(i - 1) - Coverage.PERIOD));
            }
        });
        return drift;
    }

    /** The times of each unit's scans in the stretch, and just outside it. */
    private Stream<List<Long>> stored(List<Watermaker> among, Schedule stretch) {
        new Schedule(stretch.to(), stretch.to().plus(STORING)).awaitEnd();
        var from = stretch.from().atOffset(ZoneOffset.UTC);
        var to = stretch.to().atOffset(ZoneOffset.UTC);
        Map<String, String> times = stack.sql().query(SCANS, from.minus(MARGIN), to.plus(MARGIN), from, to).stream()
                .collect(Collectors.toMap(
                        row -> String.valueOf(row.get("id")), row -> String.valueOf(row.get("times"))));
        return among.stream()
                .map(unit -> Stream.ofNullable(times.get(unit.id()))
                        .flatMap(list -> Stream.of(list.split(" ", -1)))
                        .map(Long::valueOf)
                        .toList());
    }

    @Override
    public void close() {
        stack.close();
    }
}
