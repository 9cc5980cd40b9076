package dev.permeate.history.aggregate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.permeate.contracts.history.Aggregate;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.message.Status;
import dev.permeate.history.packing.Cells;
import dev.permeate.history.packing.ScanLayout;
import dev.permeate.history.packing.StoredScan;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TalliesTest {
    private static final List<String> TAGS = List.of("level");
    private static final int HOLD = 6000;
    private static final ScanLayout LAYOUT = new ScanLayout(TAGS, HOLD);
    private static final long HOUR = Span.HOUR;

    @Test
    void weighsEachValueByHowLongItStood() {
        Tally tally = tally(new Span(0, 4000), scan(0, 10L), scan(3000, 30L), scan(4000, 99L));
        assertThat(tally.get(Aggregate.AVG)).isEqualTo(15.0);
        assertThat(tally.get(Aggregate.COUNT)).isEqualTo(2L);
    }

    @Test
    void bridgesNeitherASilenceNorABadScan() {
        Tally tally = tally(
                new Span(0, 600_000), scan(0, 10L), scan(300_000, 40L), scan(303_000, Status.BAD_COMMUNICATION_ERROR));
        assertThat(tally.heldMillis()).isEqualTo(9000);
        assertThat(tally.get(Aggregate.AVG)).isEqualTo(20.0);
    }

    @Test
    void aBucketWithOnlyAHeldValueIsEmpty() {
        Tally tally = tally(new Span(1000, 2000), scan(0, 10L));
        assertThat(Aggregate.values()).allMatch(aggregate -> tally.get(aggregate) == Status.BAD_NO_DATA);
    }

    @Test
    void holdsNoValueIntoTheFuture() {
        Span span = new Span(0, 60_000);
        Tallies tallies = new Tallies(TAGS, new Edges(span.from(), span.to()));
        List.of(scan(0, 10L), scan(1000, 20L)).stream().collect(tallies.addingScans(span, 2000));
        assertThat(tallies.of("level").get(0).get(Aggregate.AVG)).isEqualTo(15.0);
    }

    @Test
    void staysExactAtTheEdgesOfEachType() {
        Span span = new Span(0, 2000);
        Tally longs = tally(span, scan(0, Long.MAX_VALUE), scan(1000, Long.MAX_VALUE - 1));
        assertThat(longs.get(Aggregate.MIN)).isEqualTo(Long.MAX_VALUE - 1);
        assertThat(longs.get(Aggregate.MAX)).isEqualTo(Long.MAX_VALUE);
        assertThat(tally(span, scan(0, 0.1), scan(333, 0.1), scan(1001, 0.1)).get(Aggregate.AVG))
                .isEqualTo(0.1);
        assertThat(tally(span, scan(0, Double.MAX_VALUE), scan(1000, -Double.MAX_VALUE))
                        .get(Aggregate.AVG))
                .isEqualTo(0.0);
        assertThat(tally(span, scan(0, true), scan(500, false)).get(Aggregate.AVG))
                .isEqualTo(0.25);
        Tally texts = tally(span, scan(0, "a"), scan(1000, "b"));
        assertThat(texts.get(Aggregate.LAST)).isEqualTo("b");
        assertThat(texts.get(Aggregate.AVG)).isEqualTo(Status.BAD_NOT_SUPPORTED);
    }

    @Test
    void aLateScanAddsToSummariesWhoseOwnScansAreGone() {
        Minutes whole = summarise(0, List.of(scan(0, 1L), scan(1000, 2L)), null);
        Minutes merged = summarise(0, List.of(scan(1000, 2L), scan(120_000, 7L)), whole);
        Edges edges = new Edges(0, HOUR);
        Tallies tallies = new Tallies(TAGS, edges);
        tallies.addSummaries("level", merged, new ReadingPlan(edges, List.of()));
        Tally tally = tallies.of("level").get(0);
        assertThat(List.of(tally.count(), tally.get(Aggregate.MIN), tally.get(Aggregate.MAX)))
                .containsExactly(3L, 1L, 7L);
    }

    @Test
    void aSentinelStaysOutOfSummariesWhoseScansAreGone() {
        // It ends one second into the second minute, whose stored mean has it though its highest value does not.
        List<StoredScan> scans = LongStream.range(0, 300)
                .filter(second -> second != 60)
                .mapToObj(second -> scan(second * 1000, second < 60 || second >= 200 ? 65535L : 2000 - 10 * second))
                .toList();
        Minutes hour = summarise(0, scans, null);
        Sentinel sentinel = new Sentinel(65535L);
        Edges edges = Edges.minutesOf(0);
        Tallies tallies = new Tallies(TAGS, edges, sentinel);
        List<Long> mixed = new ArrayList<>();

        tallies.addSummaries("level", hour, new ReadingPlan(edges, List.of()));
        new SentinelFilter(sentinel).findMixed(hour, mixed::add);

        List<Tally> minutes = tallies.of("level").subList(0, 5);
        assertThat(minutes)
                .map(minute -> minute.get(Aggregate.AVG))
                .containsExactly(Status.BAD_NO_DATA, 1100.0, 505.0, 105.0, Status.BAD_NO_DATA);
        assertThat(minutes).map(minute -> minute.missingMillis(Span.MINUTE)).containsOnly(0L);
        assertThat(mixed).containsExactly(Span.MINUTE, 3 * Span.MINUTE);
    }

    @Property(seed = "5", tries = 60)
    void summariesAndScansTogetherAgreeWithCountingEveryTenthOfASecond(@ForAll long seed) {
        Random random = new Random(seed);
        List<StoredScan> scans = new ArrayList<>();
        for (long time = 0; time < 3 * HOUR; time += 100L * (1 + random.nextInt(random.nextInt(50) == 0 ? 3000 : 90))) {
            scans.add(scan(time, random.nextInt(10) == 0 ? Status.BAD_DEVICE_FAILURE : random.nextInt(2000) / 10.0));
        }
        long grain = random.nextBoolean() ? 100 : Span.MINUTE;
        long from = Span.floor(random.nextLong(HOUR), grain);
        Span range = new Span(from, from + Span.ceil(1 + random.nextLong(2 * HOUR - Span.MINUTE), grain));
        Grid grid = new Grid(range, Span.ceil(5000 + random.nextLong(HOUR / 4), grain), 0);
        Edges edges = grid.edges(0, grid.buckets());
        ReadingPlan plan = new ReadingPlan(edges, random.nextBoolean() ? List.of(HOUR) : List.of());

        Tallies tallies = new Tallies(TAGS, edges);
        for (long hour = 0; hour < 3 * HOUR; hour += HOUR) {
            tallies.addSummaries("level", summarise(hour, scans, null), plan);
        }
        plan.fromScans()
                .forEach(span -> before(span, scans).stream().collect(tallies.addingScans(span, Long.MAX_VALUE)));

        TreeMap<Long, Object> values = new TreeMap<>();
        scans.forEach(scan -> values.put(scan.time(), scan.get("level")));
        for (int bucket = 0; bucket < edges.buckets(); bucket++) {
            check(tallies.of("level").get(bucket), values, edges.start(bucket), edges.start(bucket + 1));
        }
    }

    private static void check(Tally tally, TreeMap<Long, Object> values, long from, long to) {
        List<Double> good = values.subMap(from, to).values().stream()
                .filter(Double.class::isInstance)
                .map(Double.class::cast)
                .toList();
        assertThat(tally.count()).isEqualTo(good.size());
        if (good.isEmpty()) {
            return;
        }
        double sum = 0;
        int ticks = 0;
        for (long tick = from; tick < to; tick += 100) {
            Map.Entry<Long, Object> latest = values.floorEntry(tick);
            if (tick - latest.getKey() < HOLD && latest.getValue() instanceof Double value) {
                sum += value;
                ticks++;
            }
        }
        assertThat((Double) tally.get(Aggregate.AVG)).isCloseTo(sum / ticks, within(1e-8));
        assertThat(Stream.of(Aggregate.MIN, Aggregate.MAX, Aggregate.FIRST, Aggregate.LAST)
                        .map(tally::get))
                .containsExactly(Collections.min(good), Collections.max(good), good.get(0), good.get(good.size() - 1));
    }

    private static Minutes summarise(long hour, List<StoredScan> scans, Minutes earlier) {
        Edges minutes = Edges.minutesOf(hour);
        Tallies tallies = new Tallies(TAGS, minutes);
        before(minutes.span(), scans).stream().collect(tallies.addingScans(minutes.span(), Long.MAX_VALUE));
        return new Minutes(hour, Minutes.pack(tallies.of("level"), earlier));
    }

    private static Tally tally(Span span, StoredScan... scans) {
        Tallies tallies = new Tallies(TAGS, new Edges(span.from(), span.to()));
        before(span, List.of(scans)).stream().collect(tallies.addingScans(span, Long.MAX_VALUE));
        return tallies.of("level").get(0);
    }

    private static List<StoredScan> before(Span span, List<StoredScan> scans) {
        return scans.stream()
                .filter(scan -> scan.time() > span.from() - HOLD && scan.time() < span.to())
                .toList();
    }

    private static StoredScan scan(long time, Object value) {
        return new StoredScan(time, LAYOUT, new Cells(Cells.pack(new Object[] {value}), 1), false);
    }
}
