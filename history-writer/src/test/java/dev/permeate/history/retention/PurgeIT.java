package dev.permeate.history.retention;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.history.LoggedRun;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.history.fixture.HistoryFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The tests' settings keep scans for 7 days, events for 10, runs for 50 and summaries for 100. */
@QuarkusTest
class PurgeIT extends HistoryFixture {
    private static final long OLD = NOW - 20 * DAY;
    private static final Span OLD_MINUTES = new Span(OLD, OLD + 3 * MINUTE);

    @Test
    void summariesAndRunsOutliveScansAndEventsAndStillTakeLateScans() {
        journal(unit.run("r1", OLD, 70));
        backfill(unit.scans(OLD, 100, n -> Map.of("dts_total", Math.min(n, 90))));
        backfill(List.of(unit.scan(START, Map.of("dts_total", 1))));
        summarise();
        finish(purge.run());

        assertThat(values("dts_total")).containsExactly(1);
        assertThat(events()).isEmpty();
        assertThat(counts("dts_total", OLD_MINUTES, MINUTE)).containsExactly(60, 40, null);
        assertThat(runs()).map(LoggedRun::gallons).containsExactly(90.0);

        // Their partition has been dropped, so the writer has to make it again.
        backfill(unit.scans(OLD + 95 * SECOND, 5, n -> Map.of("dts_total", 90)));
        backfill(unit.scans(OLD + 2 * MINUTE, 7, n -> Map.of("dts_total", 120 + n)));
        summarise();
        assertThat(counts("dts_total", OLD_MINUTES, MINUTE)).containsExactly(60, 40, 7);
        assertThat(runs()).map(LoggedRun::gallons).containsExactly(90.0);
    }

    @Test
    void oldScansStayUntilTheyHaveBeenSummarised() {
        backfill(unit.numberedScans(OLD, 10));
        finish(purge.run());
        assertThat(values("level")).hasSize(10);

        summarise();
        finish(purge.run());
        assertThat(values("level")).isEmpty();
    }

    @Test
    void anEventAndAMonthOfSummariesGoWhenTheirTimeHasPassed() {
        long endOfMonth = Instant.parse("2025-03-01T00:00:00Z").toEpochMilli();
        long lastKept = endOfMonth + 100 * DAY - 1;
        clock.set(lastKept - HOUR);
        sql("update horizon set clock_seen = null");
        finish(purge.run());
        backfill(unit.numberedScans(endOfMonth - MINUTE, 10));
        journal(List.of(unit.linkUp("a", lastKept - 10 * DAY)));
        summarise();

        purgeAt(lastKept);
        assertThat(count("summary")).isEqualTo(1);
        assertThat(events()).hasSize(1);
        purgeAt(lastKept + 1);
        assertThat(count("summary")).isZero();
        assertThat(events()).isEmpty();
    }

    @Test
    void aClockSetYearsAheadDeletesNothingAndTheWriterGoesOnWhenItIsSetBack() {
        List<Snapshot> scans = unit.numberedScans(START, 20);
        live(scans.subList(0, 10));
        journal(unit.run("r1", START, 5));
        summarise();
        purgeAt(NOW + 3650 * DAY);
        purgeAt(NOW + 3650 * DAY + MINUTE);
        purgeAt(NOW + MINUTE);
        live(scans.subList(10, 20));

        assertThat(values("level")).isEqualTo(numbersBelow(20));
        assertThat(events()).hasSize(5);
        assertThat(runs()).hasSize(1);
        assertThat(count("summary")).isEqualTo(1);
    }

    private void purgeAt(long time) {
        clock.set(time);
        finish(purge.run());
    }
}
