package dev.permeate.orchestrator.goal;

import static dev.permeate.orchestrator.model.Targets.gallons;
import static dev.permeate.orchestrator.model.Targets.level;
import static dev.permeate.orchestrator.model.Targets.seconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.permeate.contracts.message.Automation;
import dev.permeate.contracts.message.AutomationChange.SetTarget;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.CommandChange;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.TargetStatus;
import dev.permeate.orchestrator.model.ModelPoller.WriteFault;
import dev.permeate.orchestrator.model.Unattended;
import dev.permeate.orchestrator.model.World;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TargetTest {
    private final World world = World.of(World.UNATTENDED, 2);

    private World started(RunTarget until) {
        assertThat(world.outcomeOf(world.answerTo(world.sendStart(until))).status())
                .isEqualTo(Progress.DONE);
        return world;
    }

    private World producing(RunTarget until) {
        return started(until).passUntil(() -> world.plc.step == 7);
    }

    private String stopCause() {
        return world.passUntil(() -> world.plc.step == 8)
                .pass(2)
                .operation()
                .run()
                .stopCause();
    }

    @ParameterizedTest
    @CsvSource({
        "20,,,target:litres,5.28",
        ",5,,target:gallons,5",
        ",,120000,target:duration,2.5",
        "20,2,120000,target:gallons,2"
    })
    void theFirstPartThatIsMetStopsTheRun(Double litres, Double gallons, Long millis, String cause, double made) {
        producing(new RunTarget(litres, gallons, millis, null));

        assertThat(stopCause()).isEqualTo(cause);
        assertThat(world.plc.gallonsOfRun).isBetween(made, made + 0.1);
        assertThat(world.writes())
                .startsWith(World.START.toArray(String[]::new))
                .endsWith("command=513", "command=0", "mode=8")
                .hasSize(7);
        assertThat(world.pass(70).operation().run().stopCause()).isEqualTo(cause);
        assertThat(world.automation()).isEqualTo(Automation.NONE);
        assertThat(world.published(Event.class))
                .last()
                .extracting(Event::message)
                .asString()
                .contains(cause);
        assertThat(world.events(Event.Kind.COMMAND, CommandChange.class))
                .filteredOn(change -> change.name().equals("stop"))
                .extracting(CommandChange::cause)
                .containsExactly(cause, cause);
    }

    @Test
    void theOperationShowsProgressAndTheExpectedFinish() {
        producing(gallons(5)).pass(121);
        TargetStatus halfWay = world.automation().target();

        world.passUntilWritten("command=513");

        assertThat(halfWay.percent()).isBetween(48, 51);
        assertThat(halfWay.expectedFinish()).isCloseTo(world.now, within(3, ChronoUnit.SECONDS));
    }

    @Test
    void aRunThatIsToBeStoppedIsReportedOnEvenWhileNothingChanges() {
        started(gallons(5)).pass(40);
        int before = world.stores;

        assertThat(world.pass(100).stores - before).isBetween(20, 25);
    }

    @Test
    void aRunFromThePanelCanBeGivenATargetThatCountsFromItsBeginning() {
        world.panel(5).passUntil(() -> world.plc.gallonsOfRun > 2);

        assertThat(world.ask(new SetTarget(gallons(10))).refusal()).isNull();
        world.ask(new SetTarget(gallons(3)));

        assertThat(stopCause()).isEqualTo("target:gallons");
        assertThat(world.plc.gallonsOfRun).isBetween(3.0, 3.1);
    }

    @Test
    void aTargetCanBeTakenBackButNotSetWithoutARun() {
        assertThat(world.ask(new SetTarget(gallons(1))).refusal()).isEqualTo(Refusal.WRONG_STATE);

        producing(gallons(1)).ask(new SetTarget(null));

        assertThat(world.pass(200).plc.step).isEqualTo(7);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 10, 20})
    void aTargetSurvivesARestartAndALostLinkAtAnyMoment(int speed) {
        for (double at = 0; at < 300.0 / speed; at += 37.0 / speed) {
            World run = World.of(World.UNATTENDED, 2);
            run.plc.speed = speed;
            run.outcomeOf(run.answerTo(run.sendStart(gallons(12))));

            run.pass(at).orchestratorAwayFor(7).pass(3).linkDownFor(8).passUntil(() -> run.plc.gallonsOfRun > 3);
            run.passUntil(() -> run.plc.step == 8).pass(1);

            assertThat(run.plc.gallonsOfRun).as("at %s", at).isBetween(12.0, 12.1 + 0.07 * speed);
        }
    }

    @Test
    void aTargetThatFallsDueWithTheLinkDownWaitsForItAndSaysSo() {
        producing(seconds(30)).pass(2).poller.linkUp = false;

        assertThat(world.pass(40).operation().stopWaiting()).isTrue();
        world.poller.linkUp = true;

        assertThat(stopCause()).isEqualTo("target:duration");
    }

    @Test
    void productionThatBeganOutOfSightCountsFromWhenItBegan() {
        started(seconds(100)).pass(200).linkDownFor(90);

        assertThat(stopCause()).isEqualTo("target:duration");
        assertThat(world.plc.millisProducing).isBetween(99_000L, 103_000L);
    }

    @Test
    void aRunThatMayBeAnotherIsStopped() {
        producing(gallons(100)).pass(60).plc.counterFault = gallons -> gallons - 39_000;

        world.linkDownFor(400);

        assertThat(stopCause()).isEqualTo("outage");
    }

    @Test
    void aLaterRunIsLeftAloneButAnAlarmSaysThatItHasNoTarget() {
        producing(gallons(10)).pass(60).poller.linkUp = false;
        world.panel(2).pass(100).panel(5).panel(7).linkDownFor(5);

        assertThat(world.pass(500).plc.step).isEqualTo(7);
        assertThat(world.operation().commandFailed()).isTrue();
    }

    @Test
    void aStartThatFailsAfterItsPulseKeepsItsTargetForTheRunThatThePlcBeginsByItself() {
        world.plc.eager = true;
        world.sendStart(gallons(1));
        world.passUntilWritten("command=0").orchestratorAwayFor(8).passUntil(() -> world.plc.step == 7);

        assertThat(stopCause()).isEqualTo("target:gallons");
    }

    /** The start fails after its pulse. The clock is then set while the orchestrator is down, which it takes for an outage. */
    private void clockIsSetUnseenAfterAFailedStart(long seconds) {
        world.plc.eager = true;
        world.sendStart(gallons(1));
        world.passUntilWritten("command=0").orchestratorAwayFor(8).pass(1);
        assertThat(world.state().sequences().running()).isNull();
        assertThat(world.plc.step).isEqualTo(34);
        world.orchestratorUp = false;
        world.setClockBy(Duration.ofSeconds(seconds));
    }

    @ParameterizedTest
    @ValueSource(longs = {327, 7200})
    void timeOutOfSightDoesNotUseUpTheWaitForTheRunOfAFailedStart(long seconds) {
        clockIsSetUnseenAfterAFailedStart(seconds);
        world.restart();
        world.passUntil(() -> world.plc.step == 7);

        assertThat(stopCause()).isEqualTo("target:gallons");
    }

    @Test
    void aRunThatMayBeThatOfAFailedStartIsStoppedAfterALongOutage() {
        clockIsSetUnseenAfterAFailedStart(7200);
        world.poller.scanning = false;
        world.passUntil(() -> world.plc.step == 5).poller.scanning = true;
        world.restart();

        assertThat(stopCause()).isEqualTo("outage");
    }

    @Test
    void theTargetOfAFailedStartLapsesOnceNoRunHasBeenSeenToFollow() {
        clockIsSetUnseenAfterAFailedStart(7200);
        world.plc.eager = false;
        world.restart();
        world.pass(340).panel(5);

        assertThat(world.pass(400).plc.step).isEqualTo(7);
    }

    @Test
    void aStartThatNeverPulsedLeavesNoTargetForALaterRun() {
        world.sendStart(gallons(1));
        world.passUntilWritten("mode=34").orchestratorAwayFor(8).pass(2).panel(5);

        assertThat(world.pass(400).plc.step).isEqualTo(7);
    }

    @ParameterizedTest
    @EnumSource(names = {"LOST", "REFUSED"})
    void aStopThatFailsIsSentAnewOnceAFreshReadShowsTheRunGoingOn(WriteFault fault) {
        producing(seconds(10)).poller.faults.addAll(List.of(fault, fault));

        world.passUntil(() -> world.operation().commandFailed());

        assertThat(stopCause()).isEqualTo("target:duration");
        assertThat(world.operation().commandFailed()).isFalse();
    }

    @Test
    void cancelTakesNeitherTheTargetNorItsStopAway() {
        producing(seconds(10)).plc.show(9);
        world.passUntil(() -> world.operation().stopWaiting());

        assertThat(world.ask("cancel").command().reason()).contains("still stop");
        world.plc.show(0);

        assertThat(stopCause()).isEqualTo("target:duration");
    }

    @Test
    void aNewTargetWithdrawsTheOldOnesStopUnlessSomeoneHasJoinedIt() {
        producing(seconds(10)).plc.show(9);
        world.passUntil(() -> world.operation().stopWaiting()).ask(new SetTarget(seconds(60)));
        assertThat(world.operation().stopWaiting()).isFalse();

        world.passUntil(() -> world.operation().stopWaiting()).ask("stop");
        world.ask(new SetTarget(seconds(600)));

        assertThat(world.operation().stopWaiting()).isTrue();
    }

    @Test
    void anAutomaticStopNeverCutsAFlushShort() {
        producing(seconds(10)).pass(9).poller.linkUp = false;
        world.pass(3).panel(8).linkDownFor(3);

        assertThat(world.pass(30).plc.step).isEqualTo(8);
        assertThat(world.writes()).isEqualTo(World.START);
    }

    @Test
    void aPumpThatStaysOnInTheFlushFailsTheStopOnceAndIsWrittenNothingMore() {
        producing(seconds(10)).plc.pumpStuck = true;

        assertThat(world.pass(60).operation().commandFailed()).isTrue();
        assertThat(world.writes()).hasSize(7);
    }

    @Test
    void aCounterThatStaysUnreadableStopsTheRun() {
        producing(gallons(100)).pass(20).plc.unreadable.add("dts_total");

        assertThat(world.pass(25).plc.step).isEqualTo(7);
        assertThat(stopCause()).isEqualTo("unreadable:dts_total");
    }

    @Test
    void aTankIsFullOnlyOnceItHasStayedSo() {
        world.plc.others.put("tank_level", 50.0);
        producing(level(95));
        for (int wave = 0; wave < 5; wave++) {
            world.plc.others.put("tank_level", 97.0);
            world.pass(25).plc.others.put("tank_level", 93.0);
            world.pass(2);
        }
        world.plc.others.put("tank_level", 95.0);

        assertThat(world.pass(29).writes()).isEqualTo(World.START);
        assertThat(world.pass(4).plc.step).isEqualTo(8);
        assertThat(stopCause()).isEqualTo("target:tank_level");
    }

    @Test
    void aStaleLevelStopsOnlyARunThatDependsOnIt() {
        world.plc.others.put("tank_level", 50.0);
        producing(gallons(100)).poller.stale.add("tank_level");
        assertThat(world.pass(60).plc.step).isEqualTo(7);

        world.ask(new SetTarget(level(95)));

        assertThat(world.pass(3).plc.step).isEqualTo(8);
        assertThat(stopCause()).isEqualTo("unreadable:tank_level");
    }

    @ParameterizedTest
    @CsvSource({"96,met already", ",cannot be read"})
    void aStartIsRefusedIfItsTargetIsMetOrCannotBeRead(Double level, String reason) {
        world.plc.others.compute("tank_level", (name, old) -> level);

        assertThat(world.answerTo(world.sendStart(level(95))).reason()).contains(reason);
        assertThat(world.writes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void maxRunEndsAnyRunEvenBehindAnotherScreen(boolean hidden) {
        World limited = World.of(Unattended.unit("max_run: 5m"), 2).panel(5);
        limited.plc.show(hidden ? 9 : 0);

        assertThat(limited.pass(298).writes()).isEmpty();
        assertThat(limited.pass(hidden ? 190 : 0).operation().stopWaiting()).isEqualTo(hidden);
        limited.plc.show(0);

        assertThat(limited.pass(6).operation().run().stopCause()).isEqualTo("max_run");
    }

    @ParameterizedTest
    @ValueSource(longs = {-7200, 7200})
    void aStepOfTheClockNeitherShortensNorLengthensARun(long seconds) {
        producing(seconds(60)).pass(20.5).setClockBy(Duration.ofSeconds(seconds));

        assertThat(stopCause()).isEqualTo("target:duration");
        assertThat(world.plc.millisProducing).isBetween(60_000L, 63_000L);
    }

    @Test
    void aUnitThatComesBackIntoTheFleetFileHasItsRunStopped() {
        producing(gallons(100)).remove();

        assertThat(stopCause()).isEqualTo("outage");
    }
}
