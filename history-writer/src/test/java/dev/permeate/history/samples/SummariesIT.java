package dev.permeate.history.samples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.permeate.contracts.history.Aggregate;
import dev.permeate.contracts.history.HistoryQuery.Buckets;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.history.ValuePage.Point;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.message.Topic;
import dev.permeate.history.database.DatabaseException;
import dev.permeate.history.fixture.HistoryFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class SummariesIT extends HistoryFixture {
    private final NavigableMap<Long, Object> sent = new TreeMap<>();
    private final Random random = new Random(5);

    @Test
    void aggregatesAgreeWithAPlainComputationBeforeAndAfterSummarisingAndAfterLateScans() {
        Map<Boolean, List<Snapshot>> late = unevenScans(START, START + 4 * HOUR).stream()
                .collect(Collectors.partitioningBy(scan -> random.nextInt(4) == 0));
        for (boolean isLate : new boolean[] {false, true}) {
            store(late.get(isLate));
            checkGrids();
            summarise();
            checkGrids();
        }
        check(new Span(START + HOUR - 90 * SECOND, START + HOUR + 90 * SECOND), 7 * SECOND);

        // Whole minutes now come from the summaries alone.
        sql("delete from scan");
        check(new Span(START, START + 5 * HOUR), 5 * MINUTE);
    }

    @Test
    void theHourUnderWayIsIncluded() {
        long now = NOW + 20 * MINUTE;
        clock.set(now);
        store(unevenScans(now - 70 * MINUTE, now - HOLD));
        check(new Span(NOW - 2 * HOUR, NOW + HOUR), 10 * MINUTE);
    }

    @Test
    void aLongChartMovesItsInnerEdgesToWholeMinutes() {
        store(unevenScans(START, START + 4 * HOUR));
        summarise();
        Span range = new Span(START + 12_345, START + 12_345 + 300 * 86_400);
        List<Point> points = points("level", range, new Buckets(86_400, Aggregate.AVG, null, false), 128);

        assertThat(points).hasSize(300);
        assertThat(points.get(0).time()).isEqualTo(range.from());
        assertThat(points.subList(1, 300)).allMatch(point -> point.time() % MINUTE == 0);
        checkPoints(points, Aggregate.AVG, range.to());
    }

    @Test
    void aSentinelIsLeftOutOnlyOnRequest() {
        backfill(unit.scans(START, 420, n -> Map.of("priming_timer", n < 90 || n >= 270 ? 65535 : 2700 - 10 * n)));
        summarise();

        List<Point> means = timer(new Buckets(5 * MINUTE, Aggregate.AVG, 65535, true));
        assertThat(number(means.get(0))).isCloseTo(905, within(1e-9));
        assertThat(means.get(0).missingMs()).isZero();
        assertThat(means.get(1).status()).isEqualTo(Status.BAD_NO_DATA);
        assertThat(number(timer(new Buckets(5 * MINUTE, Aggregate.MAX, 65535, false))
                        .get(0)))
                .isEqualTo(1800);
        assertThat(number(timer(new Buckets(5 * MINUTE, Aggregate.AVG, null, false))
                        .get(0)))
                .isCloseTo(0.4 * 65535 + 0.6 * 905, within(1e-6));
    }

    @Test
    void aBucketOfAnyLengthTellsOfAnOutageInIt() {
        backfill(unit.scans(START, 100, n -> Map.of("priming_timer", 30)));
        backfill(unit.scans(START + 169 * SECOND, 431, n -> Map.of("priming_timer", 30)));
        summarise();
        for (long interval : new long[] {7 * SECOND, MINUTE, 10 * MINUTE}) {
            assertThat(timer(new Buckets(interval, Aggregate.AVG, null, true)).stream()
                            .mapToLong(Point::missingMs)
                            .sum())
                    .isEqualTo(70 * SECOND - HOLD);
        }
    }

    @Test
    void thousandsOfTagsAreStoredAndSummarised() {
        live(unit.scans(
                START,
                3,
                n -> IntStream.range(0, 2500).boxed().collect(Collectors.toMap(tag -> "t" + tag, tag -> tag + n))));
        summarise();

        assertThat(count("summary")).isEqualTo(2500);
        assertThat(points("t999", new Span(START, START + DAY), new Buckets(DAY, Aggregate.MAX, null, false), 1))
                .map(SummariesIT::number)
                .containsExactly(1001.0);
        assertThat(sql("select sum(value)::bigint from samples")).containsExactly(String.valueOf(3 * 2500 * 2501 / 2));
    }

    @Test
    void anHourWhoseSummaryFailsStaysPendingAndIsReadFromItsScans() {
        live(unit.numberedScans(START, 90));
        makeHoursDue();
        sql("alter table key_scans add constraint broken check (false)");
        try {
            assertThatThrownBy(() -> finish(summariser.summariseNext())).isInstanceOf(DatabaseException.class);
        } finally {
            sql("alter table key_scans drop constraint broken");
        }
        assertThat(count("summary")).isZero();
        assertThat(count("pending_hour where due > 'epoch'"))
                .as("postponed hours")
                .isEqualTo(1);
        assertThat(counts("level", new Span(START, START + HOUR), HOUR)).containsExactly(90);
    }

    @Test
    void aScanThatComesWhileItsHourIsBeingSummarisedIsNotLost() throws SQLException {
        List<Snapshot> scans = unit.numberedScans(START, 20);
        live(scans.subList(0, 10));
        makeHoursDue();
        CompletableFuture<Boolean> summary;
        CompletableFuture<Void> late;
        // The summariser writes to this table last, when it has read the hour's scans.
        try (Connection lock = lock("key_scans")) {
            summary = summariser.summariseNext().subscribeAsCompletionStage();
            eventually(() -> waitingForLocks() == 1);
            late = broker.deliver(Topic.BACKFILL, scans.subList(10, 20));
            eventually(() -> late.isDone() || waitingForLocks() == 2);
        }
        assertThat(finish(summary)).isTrue();
        finish(late);

        assertThat(counts("level", new Span(START, START + HOUR), HOUR)).containsExactly(20);
        summarise();
        assertThat(counts("level", new Span(START, START + HOUR), HOUR)).containsExactly(20);
    }

    private List<Point> timer(Buckets buckets) {
        return points("priming_timer", new Span(START, START + 10 * MINUTE), buckets, 100);
    }

    /** Some are bad, and now and then there is a silence of up to a quarter of an hour. */
    private List<Snapshot> unevenScans(long from, long to) {
        List<Snapshot> scans = new ArrayList<>();
        for (long time = from;
                time < to;
                time += 1 + random.nextLong(random.nextInt(40) == 0 ? 15 * MINUTE : 8 * SECOND)) {
            Object cell =
                    random.nextInt(10) == 0 ? Status.BAD_COMMUNICATION_ERROR : (random.nextInt(2000) - 500) / 10.0;
            scans.add(unit.scan(time, Map.of("level", cell)));
        }
        return scans;
    }

    private void store(List<Snapshot> scans) {
        backfill(scans);
        scans.forEach(scan -> sent.put(scan.time().toEpochMilli(), scan.values().getOrDefault("level", "bad")));
    }

    private void checkGrids() {
        check(new Span(START, START + 5 * HOUR), 5 * MINUTE);
        check(new Span(START + 12_345, START + 3 * HOUR + 678), 47 * MINUTE + 1);
    }

    private void check(Span range, long interval) {
        for (Aggregate aggregate : Aggregate.values()) {
            List<Point> points = points("level", range, new Buckets(interval, aggregate, null, false), 40);
            assertThat(points)
                    .map(Point::time)
                    .isEqualTo(Stream.iterate(range.from(), range::contains, time -> time + interval)
                            .toList());
            checkPoints(points, aggregate, range.to());
        }
    }

    private void checkPoints(List<Point> points, Aggregate aggregate, long end) {
        for (int n = 0; n < points.size(); n++) {
            Point point = points.get(n);
            Double expected = expected(
                    aggregate,
                    point.time(),
                    n + 1 < points.size() ? points.get(n + 1).time() : end);
            if (expected == null) {
                assertThat(point).isEqualTo(new Point(point.time(), null, Status.BAD_NO_DATA, null));
            } else {
                assertThat(point.status()).as("%s of %s", aggregate, point).isEqualTo(Status.GOOD);
                assertThat(number(point)).as("%s of %s", aggregate, point).isCloseTo(expected, within(1e-9));
            }
        }
    }

    private Double expected(Aggregate aggregate, long from, long to) {
        List<Double> good = sent.subMap(from, to).values().stream()
                .filter(Double.class::isInstance)
                .map(Double.class::cast)
                .toList();
        if (good.isEmpty()) {
            return null;
        }
        return switch (aggregate) {
            case MIN -> Collections.min(good);
            case MAX -> Collections.max(good);
            case COUNT -> (double) good.size();
            case FIRST -> good.get(0);
            case LAST -> good.get(good.size() - 1);
            case AVG -> meanOverTime(from, to);
        };
    }

    private double meanOverTime(long from, long to) {
        double sum = 0;
        long total = 0;
        for (Map.Entry<Long, Object> scan : sent.subMap(from - HOLD, to).entrySet()) {
            long next = Objects.requireNonNullElse(sent.higherKey(scan.getKey()), Long.MAX_VALUE);
            long stood = Math.min(Math.min(next, scan.getKey() + HOLD), to) - Math.max(scan.getKey(), from);
            if (stood > 0 && scan.getValue() instanceof Double value) {
                sum += value * stood;
                total += stood;
            }
        }
        return sum / total;
    }

    private static double number(Point point) {
        return ((Number) point.value()).doubleValue();
    }
}
