package dev.permeate.contracts.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistoryQueryTest {
    private static final Span RANGE = new Span(5, 50);
    private static final Slice SLICE = new Slice(RANGE, true, new Slice.Position(7, 3), 10);

    @Test
    void everyKindOfQueryReadsBackAsItWasWritten() throws UnreadableMessageException {
        HistoryQuery.Buckets buckets =
                new HistoryQuery.Buckets(100, Aggregate.MAX, new BigInteger("18446744073709551615"), true);
        List<HistoryQuery> queries = List.of(
                new HistoryQuery.Values("aurora", List.of("level"), RANGE, buckets, 0L, 1),
                new HistoryQuery.Events(
                        new HistoryQuery.Units(List.of(), false), Set.of(Event.Kind.ALARM), "filter", SLICE),
                new HistoryQuery.Alarms(null, RANGE, 100),
                new HistoryQuery.Runs("aurora", SLICE),
                new HistoryQuery.Membrane("aurora"),
                new HistoryQuery.Production(null, RANGE, ReportPeriod.WEEK, ZoneId.of("Europe/Berlin"), "aurora"),
                new HistoryQuery.MaintenanceDue("aurora", 10),
                new HistoryQuery.MaintenanceDone("aurora", "prefilter", "skipper", "5 micron", Instant.EPOCH, "k"),
                new HistoryQuery.ResetMembrane("aurora", Instant.EPOCH, "skipper"));

        assertThat(queries).hasSameSizeAs(HistoryQuery.class.getPermittedSubclasses());
        for (HistoryQuery query : queries) {
            assertThat(Json.read(Json.write(query), HistoryQuery.class)).isEqualTo(query);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            limit    | "range": {"from": 5, "to": 50}, "limit": 50001
            limit    | "range": {"from": 5, "to": 50}
            range    | "range": {"from": 5, "to": 5}, "limit": 1
            range    | "range": {"from": 5, "to": 9223372036854775807}, "limit": 1
            start    | "range": {"from": 5, "to": 50}, "limit": 1, "start": 4
            interval | "range": {"from": 5, "to": 50}, "limit": 1, "buckets": {"interval_ms": 0, "aggregate": "avg"}
            """)
    void aQueryThatIsOutOfBoundsCannotBeRead(String name, String fields) {
        String json = "{\"type\": \"values\", \"unit\": \"aurora\", \"tags\": [], " + fields + "}";

        assertThatThrownBy(() -> Json.read(json.getBytes(StandardCharsets.UTF_8), HistoryQuery.class))
                .isInstanceOf(UnreadableMessageException.class)
                .hasMessageContaining(name + " is out of bounds");
    }

    @Test
    void aResultsTimesAlwaysHaveMilliseconds() throws UnreadableMessageException {
        for (String time : List.of("2026-03-01T11:00:00.000Z", "0001-01-01T00:00:00.250Z")) {
            MembraneHealth.Reset reset = new MembraneHealth.Reset(Instant.parse(time), "skipper");
            assertThat(Json.tree(reset).get("time").asText()).isEqualTo(time);
            assertThat(Json.read(Json.write(reset), MembraneHealth.Reset.class)).isEqualTo(reset);
        }
    }
}
