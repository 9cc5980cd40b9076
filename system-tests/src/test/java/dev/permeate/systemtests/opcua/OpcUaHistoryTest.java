package dev.permeate.systemtests.opcua;

import static dev.permeate.systemtests.opcua.ClientSession.DENIED;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.message.Topic;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * HistoryRead of values. The tag has 10, 20, 60 and 40 at the seconds 0, 2, 3 and 5, is bad at 6, and has 70 at 30. A value
 * holds for 6 s.
 */
class OpcUaHistoryTest {
    @RegisterExtension
    static final Asyncua PEER = new Asyncua();

    private static final long START =
            Instant.now().truncatedTo(ChronoUnit.HOURS).minusSeconds(7200).toEpochMilli();

    private static String level;
    private static TokenHolders callers;

    private final ClientSession session = callers.as("read");

    @BeforeAll
    static void storeScans() {
        Stack stack = Stack.shared();
        String unit = stack.add(UnitSpec.bank(
                                "id: opcua-history\ntags: [{name: level, table: holding, address: 0, type: int16}]\n")
                        .with("site", "nowhere")
                        .with("scan", "1s")
                        .withoutLink())
                .id();
        level = unit + "/level";
        callers = TokenHolders.admit(stack, PEER, "another");
        List<Snapshot> scans = new ArrayList<>();
        Map.of(0, 10L, 2, 20L, 3, 60L, 5, 40L, 30, 70L)
                .forEach((second, value) -> scans.add(new Snapshot(
                        1,
                        unit,
                        Instant.ofEpochMilli(at(second)),
                        Link.UP,
                        Map.of("level", value),
                        Map.of(),
                        Map.of(),
                        null)));
        scans.add(new Snapshot(
                1,
                unit,
                Instant.ofEpochMilli(at(6)),
                Link.DOWN,
                Map.of(),
                Map.of("level", Status.BAD_COMMUNICATION_ERROR),
                Map.of(),
                null));
        stack.topics().sendAll(Topic.BACKFILL, scans);
        Rest.await(
                () -> stack.given().get("/api/v2/units/" + unit + "/history?from=-4h"),
                page -> page.at("/series/level").size() == scans.size());
    }

    private static Long at(Integer second) {
        return second == null ? null : START + second * 1000L;
    }

    /** Such as "2=20 6=BadCommunicationError". */
    private static String text(JsonNode page) {
        return page.get("values")
                .valueStream()
                .map(value -> (value.get("time").asLong() - START) / 1000 + "="
                        + value.get(value.get("value").isNull() ? "status" : "value")
                                .asText())
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource({
        "0, 5, 0, false, 0=10 2=20 3=60",
        "0, 5, 0, true, 0=10 2=20 3=60 5=40",
        "1, 4, 0, true, 0=10 2=20 3=60 5=40",
        "5, 0, 0, false, 5=40 3=60 2=20",
        "4, 1, 0, true, 5=40 3=60 2=20 0=10",
        "-5, 1, 0, true, -5=BadBoundNotFound 0=10 2=20",
        "7, 40, 0, true, 6=BadCommunicationError 30=70 40=BadBoundNotFound",
        "2, 2, 0, false, 2=20",
        "2, 2, 0, true, 2=20 3=60",
        "1, 1, 0, true, 0=10 2=20",
        "3, , 2, false, 3=60 5=40",
        "7, , 5, true, 6=BadCommunicationError 30=70 31=BadBoundNotFound",
        ", 3, 2, false, 3=60 2=20"
    })
    void rawValuesAndTheirBoundsFollowPart11(Integer start, Integer end, int count, boolean bounds, String expected) {
        JsonNode page =
                session.history("raw", level, "start", at(start), "end", at(end), "count", count, "bounds", bounds);

        assertThat(text(page)).isEqualTo(expected);
        assertThat(page.get("point").isNull()).isTrue();
    }

    @Test
    void aContinuationPointGoesOnWhereThePageEndedOnceAndOnlyInItsSession() {
        Function<String, JsonNode> read = point -> session.history(
                "raw", level, "start", at(1), "end", at(20), "count", 2, "bounds", true, "point", point);
        JsonNode first = read.apply(null);
        String point = first.get("point").asText();

        assertThat(callers.as("read")
                        .history("raw", level, "start", at(1), "end", at(20), "point", point)
                        .get("status")
                        .asText())
                .isEqualTo("BadContinuationPointInvalid");
        JsonNode second = read.apply(point);
        JsonNode third = read.apply(second.get("point").asText());

        assertThat(Stream.of(first, second, third))
                .map(OpcUaHistoryTest::text)
                .containsExactly("0=10 2=20", "3=60 5=40", "6=BadCommunicationError 30=70");
        assertThat(third.get("point").isNull()).isTrue();
        assertThat(first.at("/values/0/type").asText()).isEqualTo("Int16");
        assertThat(read.apply(point).get("status").asText()).isEqualTo("BadContinuationPointInvalid");
        String released = read.apply(null).get("point").asText();
        session.history("raw", level, "start", at(1), "end", at(20), "point", released, "release", true);
        assertThat(read.apply(released).get("status").asText()).isEqualTo("BadContinuationPointInvalid");
    }

    @ParameterizedTest
    @CsvSource({
        "Average, 0, 12, 4, Double, 0=30.0 4=40.0 8=BadNoData",
        "TimeAverage, 0, 12, 4, Double, 0=25.0 4=50.0 8=BadNoData",
        "Minimum, 0, 12, 4, Int16, 0=10 4=40 8=BadNoData",
        "Maximum, 0, 10, 4, Int16, 0=60 4=40 8=BadNoData",
        "Count, 0, 12, 4, Int32, 0=3 4=1 8=BadNoData",
        "Start, 0, 12, 4, Int16, 0=10 5=40 8=BadNoData",
        "End, 0, 12, 4, Int16, 3=60 6=BadCommunicationError 8=BadNoData",
        "Count, 0, 60, 0, Int32, 0=5",
        "Count, 5, -1, 4, Int32, 5=3 1=1",
        "Average, 5, -1, 4, Double, 5=40.0 1=10.0"
    })
    void aggregatesFollowPart13(String aggregate, int start, int end, int seconds, String type, String expected) {
        JsonNode page = session.history(
                "processed",
                level,
                "start",
                at(start),
                "end",
                at(end),
                "interval",
                seconds * 1000,
                "aggregate",
                aggregate);

        assertThat(text(page)).isEqualTo(expected);
        assertThat(page.at("/values/0/type").asText()).isEqualTo(type);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Average", "TimeAverage"})
    void anAverageThatLacksSomeOfItsIntervalIsUncertainAndManyIntervalsComeInPages(String aggregate) {
        JsonNode page = session.history(
                "processed", level, "start", at(0), "end", at(12_000), "interval", 4000, "aggregate", aggregate);
        JsonNode rest = session.history(
                "processed",
                level,
                "start",
                at(0),
                "end",
                at(12_000),
                "interval",
                4000,
                "aggregate",
                aggregate,
                "point",
                page.get("point").asText());

        assertThat(page.get("values").findValuesAsText("status"))
                .startsWith("Good", "UncertainDataSubNormal", "BadNoData");
        assertThat(page.at("/values/0/bits").asInt()).as("calculated").isEqualTo(1);
        assertThat(Stream.of(page, rest)
                        .flatMap(part -> part.get("values").valueStream())
                        .map(value -> value.get("time").asLong()))
                .containsExactlyElementsOf(
                        IntStream.range(0, 3000).mapToObj(n -> at(4 * n)).toList());
    }

    @Test
    void aValueAtAGivenTimeIsTheLastScannedButNeverBridgesAGap() {
        JsonNode page = session.history(
                "at_times",
                level,
                "times",
                Stream.of(4, 2, -1, 7, 33, 40).map(OpcUaHistoryTest::at).toList());

        assertThat(text(page)).isEqualTo("4=60 2=20 -1=BadNoData 7=BadNoData 33=70 40=BadNoData");
        assertThat(page.get("values").findValuesAsText("bits"))
                .as("interpolated, then raw")
                .startsWith("2", "0");
    }

    @Test
    void aReadThatCannotBeMadeSaysWhy() {
        assertThat(Stream.of(TokenHolders.LIMITED, "operate").map(callers::as))
                .flatMap(refused -> List.of(
                        refused.history("raw", level, "start", at(0), "end", at(9)),
                        refused.history("at_times", level, "times", List.of(at(0))),
                        refused.history(
                                "processed", level, "start", at(0), "end", at(9), "interval", 0, "aggregate", "Count")))
                .map(page -> page.get("status").asText() + text(page))
                .containsOnly(DENIED);
        assertThat(Stream.of(
                        session.history("raw", level, "start", at(10), "end", at(20)),
                        session.history("raw", level, "start", at(0)),
                        session.history("raw", "ua:Server_ServiceLevel", "start", at(0), "end", at(9)),
                        session.history(
                                "processed", level, "start", at(0), "end", at(9), "interval", 0, "aggregate", "Total"),
                        session.history(
                                "processed", level, "start", at(0), "end", at(0), "interval", 0, "aggregate", "Count")))
                .map(page -> page.get("status").asText())
                .containsExactly(
                        "GoodNoData",
                        "BadInvalidTimestampArgument",
                        "BadHistoryOperationUnsupported",
                        "BadAggregateNotSupported",
                        "BadInvalidArgument");
    }
}
