package dev.permeate.gateway.rest.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.history.Span;
import dev.permeate.gateway.application.refusal.RefusedException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParametersTest {
    private static final long NOW = Instant.parse("2026-03-02T00:00:00Z").toEpochMilli();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2026-03-01T12:00:00Z           | 2026-03-01T12:00:00Z
            2026-03-01t12:00z              | 2026-03-01T12:00:00Z
            2026-03-01T12:00:00+02:00      | 2026-03-01T10:00:00Z
            2026-03-01T12:00:00 02:00      | 2026-03-01T10:00:00Z
            2026-03-01 12:00:00.25 0530    | 2026-03-01T06:30:00.250Z
            2026-03-01T12:00:00-08         | 2026-03-01T20:00:00Z
            2026-03-01 12:00               | 2026-03-01T12:00:00Z
            2026-03-01T12:00:00.000001Z    | 2026-03-01T12:00:00.001Z
            2026-03-01                     | 2026-03-01T00:00:00Z
            now                            | 2026-03-02T00:00:00Z
            -24h                           | 2026-03-01T00:00:00Z
            now-90m                        | 2026-03-01T22:30:00Z
            ' 1h'                          | 2026-03-02T01:00:00Z
            """)
    void readsATimeAsPeopleWriteIt(String text, Instant time) {
        assertThat(Times.parse("from", List.of(text), NOW, null)).contains(time.toEpochMilli());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "yesterday",
                "2026-02-30",
                "01/02/2026",
                "2026-03-01T25:00",
                "2026-03-01T12:00+19:00",
                "-5",
                "-99999999999999999999d",
                "0000-01-01"
            })
    void namesTheParameterThatIsNoTime(String text) {
        assertThatThrownBy(() -> Times.parse("to", List.of(text), NOW, null))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refusal -> assertThat(refusal.refusal().code()).isEqualTo("bad_time"))
                .hasMessageContaining("'to'");
    }

    @Test
    void aCursorServesOnlyItsOwnKindOfList() {
        Cursor cursor = new Cursor(Cursor.Purpose.EVENTS, new Span(5, 50), 7, 3);
        assertThat(Cursor.read(List.of(cursor.text()), Cursor.Purpose.EVENTS)).contains(cursor);
        Cursor outside = new Cursor(Cursor.Purpose.RUNS, new Span(5, 50), 70, 3);
        for (String wrong : List.of(cursor.text(), outside.text(), "!", "AAAA")) {
            assertThatThrownBy(() -> Cursor.read(List.of(wrong), Cursor.Purpose.RUNS))
                    .hasMessageContaining("earlier page");
        }
    }
}
