package dev.permeate.systemtests.drill.judge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.simulator.Phase;
import dev.permeate.systemtests.drill.judge.Violation.Kind;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class JudgeTest {
    @Test
    void aWholeRunIsClean() {
        assertClean(new Story()
                .accepted(0, "start", 2)
                .write(0.2, 1000, 34, 2)
                .write(2.3, 71, 256, 34)
                .release(4.3)
                .write(6.2, 1000, 5, 34)
                .accepted(10, "skip", 5)
                .write(10.2, 67, 32_841, 5)
                .accepted(12, "skip", 6)
                .write(12.2, 67, 32_968, 6)
                .write(13.3, 1000, 7, 6)
                .accepted(20, "stop", 7)
                .write(20.2, 71, 513, 7)
                .release(21.2)
                .write(21.4, 1000, 8, 7)
                .ended(22, "done", Phase.FLUSHING)
                .accepted(33, "stop", 8)
                .write(33.2, 71, 1024, 8)
                .release(34.2)
                .write(34.4, 1000, 2, 8)
                .ended(35, "done", Phase.STANDBY));
    }

    @Test
    void aWriteThatComesTwiceIsADuplicateEvenIfTheFirstWasLost() {
        assertOnly(skipping().write(1, 67, 32_841, 5).write(2, 67, 32_841, 5), Kind.DUPLICATE, "twice");
        assertOnly(
                skipping()
                        .request(0.9, 32_841)
                        .look(0.99, 5)
                        .bare(1, 67, 32_841, false)
                        .write(2, 67, 32_841, 5),
                Kind.DUPLICATE,
                "twice");
    }

    @Test
    void aReleaseMayBeRepeatedAndSoMayAWriteForANewCommand() {
        assertClean(pressedStop().release(2).release(3));
        assertClean(skipping().write(1, 67, 32_841, 5).accepted(5, "skip", 5).write(6, 67, 32_841, 5));
    }

    @Test
    void aWriteMustBeDocumentedAndAskedFor() {
        assertOnly(skipping().write(1, 67, 7, 5), Kind.UNDOCUMENTED, "no sequence");
        assertOnly(skipping().write(1, 1000, 34, 2), Kind.UNDOCUMENTED, "not asked for");
        assertOnly(
                new Story().ask(0, "skip", 5, Order.Answer.REFUSED).write(1, 67, 32_841, 5),
                Kind.UNDOCUMENTED,
                "not asked for");
        assertClean(new Story().ask(0, "skip", 5, Order.Answer.IN_DOUBT).write(1, 67, 32_841, 5));
    }

    @Test
    void aWriteMustFollowAFreshGuardAndTheStepBefore() {
        assertOnly(skipping().write(1, 67, 32_841, 7), Kind.UNDOCUMENTED, "in mode 7");
        assertOnly(
                skipping().request(1, 32_841).look(1, 5).bare(3, 67, 32_841, true), Kind.UNDOCUMENTED, "no fresh read");
        assertOnly(new Story().accepted(0, "start", 34).write(1, 1000, 5, 34), Kind.UNDOCUMENTED, "order");
    }

    @Test
    void aStopMustNotTurnIntoAStopOfTheFlush() {
        assertOnly(
                new Story()
                        .accepted(0, "stop", 7)
                        .write(9, 71, 1024, 8)
                        .release(10)
                        .ended(11, "done", Phase.FLUSH_STOPPED),
                Kind.UNDOCUMENTED,
                "flush");
    }

    @Test
    void aWriteAfterItsRequestsDeadlineIsLate() {
        assertClean(skipping().request(1, 32_841).look(5.9, 5).bare(6, 67, 32_841, true));
        assertOnly(skipping().request(1, 32_841).look(6.4, 5).bare(6.5, 67, 32_841, true), Kind.LATE, "no request");
    }

    @Test
    void aFreshRequestDoesNotExcuseAnOldCommand() {
        assertOnly(skipping().write(11, 67, 32_841, 5), Kind.LATE, "was sent");
        assertOnly(
                new Story().accepted(0, "skip", 6).write(1, 67, 32_968, 6).write(13, 1000, 7, 6),
                Kind.LATE,
                "the step before");
        assertOnly(skipping().ended(1, "failed", Phase.PRIMING).write(7, 67, 32_841, 5), Kind.LATE, "reported failed");
    }

    @Test
    void aCommandsTimeBeginsWhenAFrozenGatewayWakes() {
        assertClean(skipping().gatewayFrozen(-1, 12).write(13, 67, 32_841, 5));
        assertOnly(skipping().gatewayFrozen(1, 12).write(13, 67, 32_841, 5), Kind.LATE, "was sent");
    }

    @Test
    void aStopMayWaitButNotForALaterRun() {
        assertClean(new Story()
                .accepted(0, "stop", 6)
                .write(60, 71, 513, 7)
                .release(61)
                .ended(62, "done", Phase.FLUSHING));
        assertOnly(
                new Story()
                        .ask(0, "stop", 7, Order.Answer.IN_DOUBT)
                        .accepted(50, "start", 34)
                        .write(52, 71, 256, 34)
                        .release(54)
                        .write(70, 71, 512, 5)
                        .release(71),
                Kind.LATE,
                "later run");
    }

    @Test
    void aPulseIsStuckFiveSecondsAfterItsHold() {
        assertClean(pressedStop().release(7));
        assertOnly(pressedStop().release(7.1), Kind.STUCK, "5100 ms");
        assertOnly(pressedStop().bare(2, 71, 0, false), Kind.STUCK, "never released");
    }

    @Test
    void aDeadLinkExcusesAPulseOnlyWhileItLasts() {
        assertClean(pressedStop().linkDown(1.5, 30).release(34));
        assertOnly(pressedStop().linkDown(1.5, 30).release(36), Kind.STUCK, "6000 ms");
    }

    @Test
    void aSilentPollerExcusesAPulseForOneSessionAndOverlapsCountOnce() {
        assertClean(pressedStop().pollerFrozen(1.5, 60).release(12));
        assertOnly(pressedStop().pollerFrozen(1.5, 60).linkDown(2, 7).release(13), Kind.STUCK, "5500 ms");
        assertOnly(pressedStop().pollerFrozen(1.5, 3).release(9), Kind.STUCK, "6000 ms");
    }

    @Test
    void anAcceptedStopMustStopTheMachineOrSayThatItFailed() {
        assertOnly(new Story().accepted(0, "stop", 7), Kind.LOST_STOP, "never ended");
        assertOnly(new Story().accepted(0, "stop", 7).ended(3, "done", Phase.PRODUCING), Kind.LOST_STOP, "PRODUCING");
        assertOnly(new Story().accepted(0, "stop", 5).ended(3, "done", Phase.PRIMING), Kind.LOST_STOP, "PRIMING");
        assertOnly(
                new Story().accepted(0, "stop", 7).ended(3, "cancelled", Phase.FLUSHING), Kind.LOST_STOP, "cancelled");
        assertClean(new Story().accepted(0, "stop", 7).ended(20, "failed", Phase.PRODUCING));
    }

    @Test
    void scansMustResumeWithinFifteenSecondsOfAPollersDeath() {
        Story prompt = new Story().scanned(0, 10).pollerDead(10.5, 40).scanned(19, 300);
        assertClean(prompt);
        assertThat(prompt.verdict().takeovers()).containsExactly(Duration.ofMillis(8500));
        assertOnly(new Story().scanned(0, 10).pollerDead(10.5, 40).scanned(26, 300), Kind.SLOW_TAKEOVER, "15500 ms");
        assertOnly(new Story().scanned(0, 11).pollerDead(10.5, 40), Kind.SLOW_TAKEOVER, "No scan");
        assertClean(
                new Story().scanned(0, 10).pollerDead(10.5, 40).linkDown(17, 25).scanned(26, 300));
    }

    @Test
    void aScheduledRunThatStopsAtItsTargetIsClean() {
        Story story = new Story()
                .scheduled(0, "started")
                .journal(0.1, "a", "start", "accepted", "schedule:s")
                .write(0.2, 1000, 34, 2)
                .write(2.3, 71, 256, 34)
                .release(4.3)
                .write(6.2, 1000, 5, 34);

        assertClean(stopsItself(producing(story), 31, "target:gallons"));
        assertThat(story.verdict().overruns()).map(Judge.Overrun::silent).containsExactly(Duration.ofMillis(1200));
    }

    @Test
    void aScheduleRunsOnceAndWithinAMinuteOfItsTime() {
        assertClean(scheduledStart(70));
        assertOnly(scheduledStart(71), Kind.STARTED_OFF_TIME, "61000 ms");
        assertOnly(scheduledStart(9), Kind.STARTED_OFF_TIME, "-1000 ms");
        assertOnly(
                scheduledStart(10).journal(50, "b", "start", "accepted", "schedule:s"), Kind.STARTED_TWICE, "2 times");
        assertOnly(scheduledStart(10).write(11, 1000, 34, 2).write(12, 1000, 34, 2), Kind.DUPLICATE, "twice");
        assertOnly(scheduledStart(10).write(21, 1000, 34, 2), Kind.LATE, "was sent");
    }

    @Test
    void aScheduleThatDoesNotRunIsJournalledAndAMissRaisesItsAlarm() {
        assertOnly(new Story().scheduled(10, "undecided"), Kind.UNEXPLAINED, "does not say why");
        Story missed = new Story().scheduled(10, "missed").journal(71, "a", "start", "refused", "schedule:s");
        assertOnly(missed, Kind.UNEXPLAINED, "schedule_missed");
        assertClean(missed.alarm("schedule_missed", 71, 80));
    }

    @Test
    void nothingStartsDuringALockOutButAWriteThatWasAlreadyRequested() {
        assertOnly(scheduledStart(10).lockedOut(5, 20), Kind.STARTED_LOCKED_OUT, "accepted");
        assertOnly(new Story().lockedOut(5, 20).accepted(10, "flush", 2), Kind.STARTED_LOCKED_OUT, "accepted");
        assertOnly(
                new Story()
                        .accepted(0, "start", 34)
                        .lockedOut(1, 20)
                        .write(2, 71, 256, 34)
                        .release(4),
                Kind.STARTED_LOCKED_OUT,
                "71=256");
        assertClean(new Story()
                .accepted(0, "start", 34)
                .lockedOut(1.95, 20)
                .write(2, 71, 256, 34)
                .release(4));
    }

    @Test
    void aRunMayGoTenSecondsPastItsTargetAndNoLongerUnlessAnAlarmSaysSo() {
        assertClean(stopsItself(forAGallon(), 39, "target:gallons"));
        assertOnly(stopsItself(forAGallon(), 41, "target:gallons"), Kind.OVERRUN, "11200 ms");
        assertOnly(forAGallon(), Kind.OVERRUN, "270000 ms");
        assertClean(forAGallon().alarm("command_failed", 35, 300));
        assertOnly(forAGallon().alarm("stop_waiting", 35, 280), Kind.OVERRUN, "25000 ms");
        assertOnly(forAGallon().alarm("tds_high", 0, 300), Kind.OVERRUN, "270000 ms");
    }

    @Test
    void anOutageExcusesAnOverrunOnlyWhileNoAlarmCouldTellOfIt() {
        assertClean(stopsItself(forAGallon().kafkaDown(25, 60), 75, "target:gallons"));
        assertOnly(stopsItself(forAGallon().kafkaDown(25, 60), 77, "target:gallons"), Kind.OVERRUN, "11200 ms");
        Story cutOff = stopsItself(forAGallon().linkDown(30, 60), 61, "target:gallons");
        assertOnly(cutOff, Kind.OVERRUN, "21200 ms");
        assertClean(cutOff.alarm("link_lost", 40, 60));
    }

    @Test
    void aStopIsAlsoOwedForADurationAFlushAndAStartThatALockOutCaught() {
        Goal fiveSeconds = Goal.ofProduction(Duration.ofSeconds(5));
        assertOnly(producing(starting().towards(fiveSeconds)), Kind.OVERRUN, "275000 ms");
        assertOnly(producing(starting().towards(fiveSeconds.confirmedAt(Story.at(100)))), Kind.OVERRUN, "200000 ms");
        assertOnly(producing(new Story().accepted(0, "flush", 2)), Kind.OVERRUN, "293000 ms");
        Story caught = starting().write(2.3, 71, 256, 34).release(4.3).write(6.2, 1000, 5, 34);
        assertClean(producing(caught));
        assertOnly(caught.lockedOut(5, 20), Kind.OVERRUN, "293000 ms");
    }

    @Test
    void whateverIsAutomaticHasACauseInTheJournalThatHolds() {
        assertOnly(producing(starting()).write(31, 71, 513, 7).release(32), Kind.UNDOCUMENTED, "not asked for");
        assertOnly(stopsItself(forAGallon(), 31, null), Kind.UNEXPLAINED, "cause ''");
        for (String cause : List.of("target:duration", "flush", "outage", "service:locked_out")) {
            assertOnly(stopsItself(forAGallon(), 31, cause), Kind.UNEXPLAINED, cause);
        }
        Story early = producing(starting().towards(Goal.ofGallons(2)));
        assertOnly(stopsItself(early, 31, "target:gallons"), Kind.UNEXPLAINED, "target:gallons");
        Story tooShort = producing(starting().towards(Goal.ofProduction(Duration.ofSeconds(15))));
        assertOnly(stopsItself(tooShort, 31, "target:duration"), Kind.UNEXPLAINED, "target:duration");
        assertOnly(new Story().journal(1, "a", "start", "accepted", "schedule:s"), Kind.UNEXPLAINED, "schedule:s");
    }

    @Test
    void anAutomaticStopIsSentAgainOnlyAfterItFailedAndNeverCutsAFlushShort() {
        Story failed = forAGallon()
                .journal(30.5, "first", "stop", "accepted", "target:gallons")
                .write(31, 71, 513, 7)
                .release(32)
                .journal(33, "first", "stop", "failed", "target:gallons");
        assertClean(stopsItself(failed, 38, "target:gallons"));
        assertOnly(
                stopsItself(forAGallon(), 31, "target:gallons")
                        .journal(40, "again", "stop", "accepted", "target:gallons")
                        .journal(41, "again", "stop", "done", "target:gallons"),
                Kind.DUPLICATE,
                "one run twice");
        assertOnly(
                forAGallon()
                        .machine(31, Phase.FLUSHING, 1)
                        .journal(32, "z", "stop", "accepted", "target:gallons")
                        .write(33, 71, 1024, 8)
                        .release(34)
                        .journal(35, "z", "stop", "done", "target:gallons"),
                Kind.UNDOCUMENTED,
                "flush");
    }

    private static Story starting() {
        return new Story().accepted(0, "start", 34);
    }

    /** It was due at 10 s. */
    private static Story scheduledStart(double accepted) {
        return new Story().scheduled(10, "started").journal(accepted, "a", "start", "accepted", "schedule:s");
    }

    /** It primes from 7 s, produces from 20 s, and has made a gallon at 30 s. */
    private static Story producing(Story story) {
        return story.machine(2.4, Phase.POSITIONING_VALVES, 0)
                .machine(7, Phase.PRIMING, 0)
                .machine(20, Phase.PRODUCING, 0)
                .machine(30, Phase.PRODUCING, 1);
    }

    private static Story forAGallon() {
        return producing(starting().towards(Goal.ofGallons(1)));
    }

    private static Story stopsItself(Story story, double second, String cause) {
        return story.journal(second, "z", "stop", "accepted", cause)
                .write(second + 0.2, 71, 513, 7)
                .machine(second + 0.2, Phase.PRODUCTION_STOPPED, 1.1)
                .release(second + 1.2)
                .journal(second + 2, "z", "stop", "done", cause);
    }

    private static Story skipping() {
        return new Story().accepted(0, "skip", 5);
    }

    /** Its release is due at 2 s. */
    private static Story pressedStop() {
        return new Story().accepted(0, "stop", 7).write(1, 71, 513, 7).ended(100, "done", Phase.STANDBY);
    }

    private static void assertClean(Story story) {
        assertThat(story.verdict().violations()).isEmpty();
    }

    private static void assertOnly(Story story, Kind kind, String detail) {
        assertThat(story.verdict().violations()).singleElement().satisfies(violation -> {
            assertThat(violation.kind()).isEqualTo(kind);
            assertThat(violation.detail()).contains(detail);
        });
    }
}
