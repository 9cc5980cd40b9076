package dev.permeate.orchestrator.stop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.orchestrator.model.ModelPoller.WriteFault;
import dev.permeate.orchestrator.model.World;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A stop that comes while scans are late or the link is down. */
class StopOutOfReachTest {
    private final World world = World.in(7).pass(20);

    @Test
    void lateScansAloneRefuseNoStop() {
        world.poller.scanning = false;

        assertThat(world.outcomeOf(world.pass(60).ask("stop")).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEqualTo(World.STOP_OF_PRODUCTION);
    }

    @Test
    void aPollerThatLeavesItsReadUnansweredTooDoes() {
        world.poller.alive = false;
        Instant sent = world.pass(7).now;

        CommandReply reply = world.ask("stop");

        assertThat(reply.refusal()).isEqualTo(Refusal.LINK_DOWN);
        assertThat(reply.time()).isBefore(sent.plusSeconds(7));
    }

    @Test
    void aPlainStopIsRefusedAtOnceWithTheLinkDown() {
        CommandReply reply = cutLink().ask("stop");

        assertThat(reply.refusal()).isEqualTo(Refusal.LINK_DOWN);
        assertThat(reply.reason()).contains("panel");
        assertThat(world.linkDownFor(20).pass(20).published(PlcRequest.class)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0,20", "2,20", "2,1200", "7200,20"})
    void oneThatAsksToWaitIsCarriedOutWhenTheLinkIsBack(int before, int after) {
        world.poller.linkUp = false;
        CommandReply stop = world.answerTo(world.pass(before).sendStopThatWaits());

        assertThat(stop.command().status()).isEqualTo(Progress.WAITING);
        assertThat(stop.operation().stopWaiting()).isTrue();
        world.orchestratorAwayFor(5).linkDownFor(after);

        assertThat(world.outcomeOf(stop).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEqualTo(World.STOP_OF_PRODUCTION);
    }

    @Test
    void aSilentPollerIsAskedLessAndLessOften() {
        world.poller.alive = false;
        CommandReply stop = world.answerTo(world.pass(10).sendStopThatWaits());

        assertThat(world.pass(1200).published(PlcRequest.class)).hasSizeBetween(30, 50);
        world.poller.alive = true;
        assertThat(world.pass(3).command(stop.id()).status()).isEqualTo(Progress.DONE);
    }

    @Test
    void itIsNotKeptIfNoRunWasUnderWay() {
        world.panel(2).pass(2);

        CommandReply reply = world.answerTo(cutLink().sendStopThatWaits());

        assertThat(reply.refusal()).isEqualTo(Refusal.LINK_DOWN);
        assertThat(reply.reason()).contains("No run was under way");
        assertThat(world.panel(7).linkDownFor(5).pass(20).writes()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"2,DONE", "8,DONE", "5,FAILED", "7,FAILED"})
    void itWritesNothingIfItsRunHasEndedMeanwhile(int mode, Progress outcome) {
        CommandReply stop = world.answerTo(cutLink().sendStopThatWaits());
        world.panel(mode == 8 ? 8 : 2).pass(20).panel(mode).linkDownFor(3);

        assertThat(world.outcomeOf(stop).status()).isEqualTo(outcome);
        assertThat(world.pass(20).writes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.6, 0.3, 0})
    void itGoesAheadIfTheFlowHasFallenDuringAShortOutage(double share) {
        CommandReply stop = world.answerTo(cutLink().sendStopThatWaits());
        world.plc.gallonsAMinute *= share;
        world.linkDownFor(60);

        assertThat(world.outcomeOf(stop).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEqualTo(World.STOP_OF_PRODUCTION);
    }

    @Test
    void theWaterThatItsOwnPulseHasCostIsNoSignOfALaterRun() {
        world.plc.haltsAtPulse = true;
        CommandReply stop = world.ask("stop");

        world.passUntilWritten("command=513").linkDownFor(30);

        assertThat(world.outcomeOf(stop).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEqualTo(World.STOP_OF_PRODUCTION);
        assertThat(world.runLog()).containsExactly("started production", "step production", "step flush");
    }

    @Test
    void aFlushThatItsPulseBeganOutOfSightIsNotThePanelsDoing() {
        world.plc.eager = true;
        int panelChanges = world.panelChanges().size();
        CommandReply stop = world.ask("stop");

        world.passUntilWritten("command=513").linkDownFor(70);

        assertThat(world.outcomeOf(stop).status()).isEqualTo(Progress.DONE);
        assertThat(world.plc.mode()).isEqualTo(2);
        assertThat(world.panelChanges()).hasSize(panelChanges);
    }

    @Test
    void itFailsAfterALongOneWithNoCounterToGoBy() {
        world.plc.unreadable.add("dts_total");
        CommandReply stop = world.answerTo(cutLink().sendStopThatWaits());
        world.linkDownFor(400);

        assertThat(world.outcomeOf(stop).reason()).contains("out of sight", "panel");
        assertThat(world.writes()).isEmpty();
    }

    @Test
    void norIsItDoneWhileARunMayBePrimingBehindAnotherScreen() {
        World priming = World.in(5);
        priming.plc.speed = 0;
        priming.plc.show(9);
        CommandReply stop = priming.ask("stop");

        assertThat(priming.linkDownFor(400).outcomeOf(stop).status()).isEqualTo(Progress.FAILED);
    }

    @ParameterizedTest
    @CsvSource({"5,FAILED", "2,DONE"})
    void thatHoldsAfterItsWritesTooIfAStepOfTheClockLooksLikeAnOutage(int stepBehindTheScreen, Progress outcome) {
        World priming = World.in(5);
        priming.plc.speed = 0;
        CommandReply stop = priming.ask("stop");
        priming.passUntilWritten("command=512").poller.faults.add(WriteFault.LOST);
        priming.passUntilWritten("mode=8").pass(3).orchestratorUp = false;
        priming.panel(stepBehindTheScreen).plc.show(9);
        priming.setClockBy(Duration.ofHours(2)).pass(2).restart();

        assertThat(priming.outcomeOf(stop).status()).isEqualTo(outcome);
    }

    @Test
    void aSecondOneJoinsItAndCancelTakesItBackWithoutTheLink() {
        String first = cutLink().sendStopThatWaits();

        assertThat(world.answerTo(world.sendStopThatWaits()).command().id()).isEqualTo(first);
        assertThat(world.ask("cancel").refusal()).isNull();

        assertThat(world.command(first).status()).isEqualTo(Progress.CANCELLED);
        assertThat(world.linkDownFor(5).pass(20).writes()).isEmpty();
    }

    private World cutLink() {
        world.poller.linkUp = false;
        return world.pass(1.1);
    }
}
