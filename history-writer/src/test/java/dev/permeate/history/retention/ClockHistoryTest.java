package dev.permeate.history.retention;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.history.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ClockHistoryTest {
    private static final long DAY = 24 * Span.HOUR;
    private static final long START = 20_000 * DAY;
    private static final long KEPT = 30 * DAY;

    private final ClockHistory start = new ClockHistory(START, List.of());

    @Test
    void aClockSetForwardAgesNothing() {
        ClockHistory wrong = start.at(START + 7000 * DAY);
        assertThat(wrong.ago(KEPT)).isEqualTo(START - KEPT);
        assertThat(after(wrong, 2).ago(KEPT)).isEqualTo(START - 28 * DAY);
    }

    @Test
    void retentionGoesOnOnceTheClockIsPutRight() {
        for (long error : new long[] {7000 * DAY, -7000 * DAY}) {
            ClockHistory right = after(after(start.at(START + error), 1).at(START + DAY), 40);
            assertThat(right.ago(KEPT)).isEqualTo(right.now() - KEPT);
        }
    }

    @Test
    void noRecordGoesBeforeItsTimeHoweverTheClockIsSet() {
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            ClockHistory timeline = start;
            List<Long> dailyStamps = new ArrayList<>();
            for (int day = 0; day < 60; day++) {
                if (random.nextInt(8) == 0) {
                    timeline = timeline.at(START + (day + random.nextInt(-2, 3) * random.nextInt(100)) * DAY);
                }
                dailyStamps.add(timeline.now());
                timeline = after(timeline, 1);
                long since = timeline.ago(KEPT);
                assertThat(dailyStamps.subList(Math.max(0, day - 28), day + 1)).allMatch(stamp -> stamp >= since);
            }
        }
    }

    private static ClockHistory after(ClockHistory timeline, int days) {
        ClockHistory later = timeline;
        for (int hour = 0; hour < days * 24; hour++) {
            later = later.at(later.now() + Span.HOUR);
        }
        return later;
    }
}
