package dev.permeate.history.runs;

import static dev.permeate.history.runs.Voyage.ALARM_LIST;
import static dev.permeate.history.runs.Voyage.FLUSHING;
import static dev.permeate.history.runs.Voyage.PRIMING;
import static dev.permeate.history.runs.Voyage.PRODUCING;
import static dev.permeate.history.runs.Voyage.SERVICE;
import static dev.permeate.history.runs.Voyage.STANDBY;
import static dev.permeate.history.runs.Voyage.stopped;
import static dev.permeate.history.runs.Voyage.unseen;
import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.history.Span;
import org.junit.jupiter.api.Test;

class RunMatchingTest {
    /** A run from second 100 to 520, which makes 100 gallons from 110 to 510. */
    private final Voyage oneRun = new Voyage().in(STANDBY, 100).run(400).in(STANDBY, 480);

    /** And a second from 1000 to 1420. */
    private final Voyage twoRuns =
            new Voyage().in(STANDBY, 100).run(400).in(STANDBY, 480).run(400).in(STANDBY, 100);

    @Test
    void aReportThatSpansTwoRunsGivesItsStartToTheFirstAndItsStopToTheSecond() {
        Voyage voyage = new Voyage()
                .in(Voyage.STANDBY, 100)
                .run(100)
                .in(Voyage.STANDBY, 100)
                .run(100)
                .in(Voyage.STANDBY, 100);
        voyage.reported("a", 100, Voyage.stopped(440), new RunCauses("schedule:dawn", "outage"));

        assertThat(voyage.log(Voyage.LONG_AFTER))
                .map(LogEntry::causes)
                .containsExactly(new RunCauses("schedule:dawn", null), new RunCauses(null, "outage"));
    }

    @Test
    void aReportedRunIsLoggedOnce() {
        assertThat(oneRun.reported("a", 100, stopped(520)).told())
                .containsExactly("a 100-520 100 gal, stopped by command: skipper");
    }

    @Test
    void aRunThatNobodyReportedIsRebuiltFromTheScans() {
        assertThat(oneRun.told()).containsExactly("scans 100-520 100 gal, stopped at the panel: panel");
        assertThat(oneRun.log(2000).get(0).steps())
                .containsExactly(
                        StepStart.at(100_000, "priming"),
                        StepStart.at(110_000, "production"),
                        StepStart.at(510_000, "flush"));
        assertThat(new Voyage().in(FLUSHING, 60).in(STANDBY, 5).told()).containsExactly("scans 0-60 0 gal, completed");
    }

    @Test
    void anEndThatWasNotSeenIsAtTheLastScanAndTheRestOfTheWaterHasItsOwnRow() {
        assertThat(oneRun.outage(311, 900).reported("a", 100, unseen(285)).told())
                .containsExactly(
                        "a 100-310 50 gal, its end was not seen", "counter 310-900 50 gal, its end was not seen");
    }

    @Test
    void theLastDropsBeforeAPowerCutGetNoRow() {
        assertThat(oneRun.outage(510, 900).reported("a", 100, unseen(490)).told())
                .containsExactly("a 100-509 100 gal, its end was not seen");
    }

    @Test
    void anEndThatTheFirstReleaseReportedAfterAnOutageIsCorrected() {
        oneRun.outage(311, 900).reported("a", 100, new LoggedEnding(900_000, "stopped at the panel", null));
        assertThat(oneRun.told()).startsWith("a 100-310 50 gal, its end was not seen");
    }

    @Test
    void backfillShowsHowAnUnseenRunWentOn() {
        assertThat(oneRun.reported("a", 100, unseen(285)).told())
                .containsExactly("a 100-520 100 gal, stopped at the panel: panel");
    }

    @Test
    void backfillShowsThatTwoReportsAreOfOneRun() {
        oneRun.reported("a", 100, unseen(200)).reported("b", 400, stopped(520), StepStart.at(400_000, "production"));
        assertThat(oneRun.told()).containsExactly("a 100-520 100 gal, stopped by command: skipper");
        assertThat(oneRun.log(2000).get(0).steps()).hasSize(3);
    }

    @Test
    void backfillShowsThatOneReportIsOfTwoRuns() {
        assertThat(twoRuns.reported("a", 100, stopped(1420)).told())
                .containsExactly(
                        "a 100-520 100 gal, stopped at the panel: panel",
                        "scans 1000-1420 100 gal, stopped by command: skipper");
    }

    @Test
    void runsOnEitherSideOfAnOutageStayTwo() {
        twoRuns.outage(311, 1210);
        assertThat(twoRuns.told()).map(row -> row.split(" ", -1)[0]).containsExactly("scans", "counter", "scans");
        assertThat(twoRuns.reported("a", 100, unseen(300))
                        .reported("b", 1210, stopped(1420))
                        .told())
                .containsExactly(
                        "a 100-310 50 gal, its end was not seen",
                        "counter 310-1210 100 gal, its end was not seen",
                        "b 1210-1420 50 gal, stopped by command: skipper");
    }

    @Test
    void aRunSpansAGapThatIsShortOrThatTheOrchestratorVouchesFor() {
        assertThat(oneRun.outage(200, 220).told()).hasSize(1);
        assertThat(oneRun.outage(300, 450).reported("a", 100, stopped(520)).told())
                .containsExactly("a 100-520 100 gal, stopped by command: skipper");
    }

    @Test
    void theScansWaitAMomentForTheEventsAndThenSpeakAlone() {
        Voyage begun = new Voyage().in(STANDBY, 100).in(PRIMING, 5);
        assertThat(begun.told(105)).isEmpty();
        assertThat(begun.told(115)).containsExactly("scans 100- 0 gal");
        assertThat(begun.told(200)).containsExactly("scans 100-104 0 gal, its end was not seen");

        oneRun.reported("a", 100, null);
        assertThat(oneRun.told(522)).containsExactly("a 100- 100 gal");
        assertThat(oneRun.told(540)).containsExactly("a 100-520 100 gal, stopped at the panel: panel");
    }

    @Test
    void anotherScreenHidesARunButAServiceScreenIsNone() {
        Voyage voyage = new Voyage()
                .in(ALARM_LIST, true, 100)
                .in(STANDBY, 100)
                .in(SERVICE, true, 200)
                .in(STANDBY, 100);
        assertThat(voyage.told())
                .containsExactly(
                        "scans 0-100 25 gal, stopped at the panel: panel",
                        "counter 200-400 50 gal, its end was not seen");
    }

    @Test
    void aStepBackOfTheClockTurnsNoTimeRound() {
        StepStart[] steps = {
            StepStart.at(100_000, "priming"), StepStart.at(110_000, "production"), StepStart.at(20_000, "flush")
        };
        LogEntry unscanned =
                new Voyage().reported("a", 100, stopped(30), steps).log(40).get(0);
        assertThat(unscanned.steps()).map(StepStart::millis).containsExactly(100_000L, 110_000L, 110_000L);
        assertThat(unscanned.until()).isEqualTo(110_000);

        Voyage scanned =
                new Voyage().in(STANDBY, 100).in(PRIMING, 10).in(PRODUCING, 400).in(STANDBY, 100);
        assertThat(scanned.reported("a", 100, stopped(30), steps).told())
                .containsExactly("a 100-510 100 gal, stopped by command: skipper");
        assertThat(scanned.log(2000).get(0).steps()).map(StepStart::name).containsExactly("priming", "production");
    }

    @Test
    void twoRunsAtTheSameTimeOfTheClockKeepTheirOwnRows() {
        assertThat(oneRun.reported("a", 100, stopped(520))
                        .reported("b", 50, stopped(300))
                        .told())
                .map(row -> row.split(" ", -1)[0] + " " + row.split(" ", -1)[1])
                .containsExactly("b 50-300", "a 100-520");
    }

    @Test
    void aRunThatTheScansContradictHasNoFigures() {
        Voyage voyage =
                new Voyage().in(STANDBY, 1000).reported("a", 300, stopped(600), StepStart.at(300_000, "production"));
        LogEntry run = voyage.log(2000).get(0);
        assertThat(run.gallons()).isNull();
        assertThat(RunFigures.production(run, voyage.keyScans(), "production", 0, 2_000_000))
                .isEmpty();
    }

    @Test
    void productionEndsWhenThePumpStops() {
        Voyage voyage = new Voyage()
                .in(PRODUCING, 100)
                .in(PRODUCING, false, 2)
                .in(FLUSHING, 10)
                .in(STANDBY, 5);
        assertThat(RunFigures.production(voyage.log(2000).get(0), voyage.keyScans(), "production", 0, 2_000_000))
                .containsExactly(new Span(0, 100_000));
    }
}
