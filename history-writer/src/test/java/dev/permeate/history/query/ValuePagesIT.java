package dev.permeate.history.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.history.Aggregate;
import dev.permeate.contracts.history.HistoryFailure;
import dev.permeate.contracts.history.HistoryFailure.Reason;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.HistoryQuery.Buckets;
import dev.permeate.contracts.history.HistoryQuery.Values;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.history.ValuePage;
import dev.permeate.contracts.history.ValuePage.Point;
import dev.permeate.contracts.message.Status;
import dev.permeate.history.fixture.HistoryFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.math.BigInteger;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ValuePagesIT extends HistoryFixture {
    @BeforeEach
    void useATank() throws IOException {
        useProfile("tank");
    }

    @Test
    void everyKindOfValueAndStatusReadsBackExactly() {
        List<Object> good = List.of(
                0,
                -1,
                Long.MAX_VALUE,
                Long.MIN_VALUE,
                new BigInteger("18446744073709551615"),
                -0.0,
                7.0,
                0.1 + 0.2,
                Double.MIN_VALUE,
                -Double.MAX_VALUE,
                true,
                false,
                "",
                "°F 💧 \\0 '",
                "a\0b");
        List<Status> bad = List.copyOf(EnumSet.complementOf(EnumSet.of(Status.GOOD)));
        live(unit.scans(START + 7, good.size(), n -> Map.of("level", good.get(n))));
        live(unit.scans(START + HOUR, bad.size(), n -> Map.of("level", bad.get(n))));

        assertThat(points("level", new Span(START, START + HOUR), null, 100))
                .isEqualTo(IntStream.range(0, good.size())
                        .mapToObj(n -> new Point(START + 7 + n * SECOND, good.get(n), Status.GOOD, null))
                        .toList());
        assertThat(points("level", new Span(START + HOUR, NOW), null, 100))
                .allMatch(point -> point.value() == null)
                .map(Point::status)
                .isEqualTo(bad);
        assertThat(sql("select status from samples where status <> 'Good' order by time"))
                .isEqualTo(bad.stream().map(Status::text).toList());
    }

    @Test
    void pagesOfAnySizeLeaveNoGapAndRepeatNothing() {
        backfill(unit.numberedScans(START + DAY - HOUR, 6000));
        for (int size : new int[] {499, 2000, 5999, 6000}) {
            assertThat(points("level", Span.ALL, null, size)).map(Point::value).isEqualTo(numbersBelow(6000));
        }
        Span three = new Span(START + DAY - SECOND, START + DAY + 2 * SECOND);
        assertThat(points("level", three, null, 1)).map(Point::value).containsExactly(3599, 3600, 3601);
    }

    @Test
    void valuesCanBeReadFromTheNewestBack() {
        backfill(unit.numberedScans(START + DAY - HOUR, 6000));
        Values query = new Values(unit.id(), List.of("level"), Span.ALL, null, null, 5000, true);

        ValuePage first = ask(query, ValuePage.class);
        ValuePage second = ask(query.startingAt(first.next()), ValuePage.class);

        assertThat(Stream.of(first, second)
                        .flatMap(page -> page.series().get("level").stream())
                        .map(Point::value))
                .isEqualTo(IntStream.range(0, 6000).mapToObj(n -> 5999 - n).toList());
        assertThat(second.next()).isNull();
    }

    @Test
    void aTagOrAUnitThatIsGoneCanStillBeRead() throws IOException {
        live(List.of(unit.scan(START, Map.of("old", 1, "level", 2)), unit.scan(START + 1, Map.of("level", 3))));
        ValuePage all = ask(query(List.of(), null, null), ValuePage.class);
        assertThat(all.series().keySet()).containsExactly("level", "label");
        assertThat(all.staleAfterMs()).isEqualTo(HOLD);
        assertThat(values("old")).containsExactly(1);

        emptyTheFleet();
        assertThat(values("level")).containsExactly(2, 3);
    }

    @Test
    void aQueryThatCannotBeAnsweredIsRefusedWithItsReason() {
        List<String> level = List.of("level");
        Buckets hourly = new Buckets(HOUR, Aggregate.AVG, null, false);
        List<String> tooMany = IntStream.range(0, 501).mapToObj(n -> "t" + n).toList();

        assertThat(refusalOf(query(List.of("levle"), null, null)).reason()).isEqualTo(Reason.UNKNOWN_TAG);
        assertThat(refusalOf(query(tooMany, null, null)).detail()).contains("at most 500 tags");
        assertThat(refusalOf(query(List.of("label"), hourly, null)).detail()).contains("is a string");
        assertThat(refusalOf(query(level, hourly, 72L))).isEqualTo(HistoryFailure.BAD_CURSOR);
        assertThat(refusalOf(new Values(unit.id(), level, Span.ALL, hourly, null, 1))
                        .reason())
                .isEqualTo(Reason.BAD_RANGE);
        for (String unknown : List.of("nobody", "a\0b")) {
            assertThat(refusalOf(new Values(unknown, level, Span.ALL, null, null, 1))
                            .reason())
                    .isEqualTo(Reason.UNKNOWN_UNIT);
        }
        assertThat(refusalOf(new HistoryQuery.Membrane(unit.id())).reason()).isEqualTo(Reason.NO_MEMBRANE);
    }

    private Values query(List<String> tags, Buckets buckets, Long start) {
        return new Values(unit.id(), tags, new Span(START, NOW), buckets, start, 100);
    }
}
