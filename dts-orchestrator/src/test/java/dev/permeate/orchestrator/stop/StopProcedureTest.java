package dev.permeate.orchestrator.stop;

import static dev.permeate.orchestrator.model.World.STOP_OF_PRODUCTION;
import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.orchestrator.model.ModelPoller.WriteFault;
import dev.permeate.orchestrator.model.World;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StopProcedureTest {
    @ParameterizedTest
    @CsvSource({"5,512,8", "7,513,8", "8,1024,2"})
    void eachModeHasItsOwnStop(int mode, int button, int next) {
        World world = World.in(mode);

        assertThat(world.outcomeOf(world.ask("stop")).status()).isEqualTo(Progress.DONE);

        assertThat(world.writes()).containsExactly("command=" + button, "command=0", "mode=" + next);
        assertThat(world.gapAfter(0)).isEqualTo(Duration.ofSeconds(1));
        assertThat(world.pass(70).panelChanges()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 7, 8})
    void theModeWriteIsLeftOutIfThePlcHasMovedOn(int mode) {
        World world = World.in(mode);
        world.plc.eager = true;

        assertThat(world.outcomeOf(world.ask("stop")).status()).isEqualTo(Progress.DONE);

        assertThat(world.writes()).hasSize(2).endsWith("command=0");
        assertThat(world.panelChanges()).isEmpty();
    }

    @Test
    void itFailsIfThePumpStaysOnForFifteenSeconds() {
        World world = World.in(7);
        world.plc.pumpStuck = true;

        CommandState stop = world.outcomeOf(world.ask("stop"));

        assertThat(stop.status()).isEqualTo(Progress.FAILED);
        assertThat(stop.reason()).contains("pump", "panel");
        assertThat(Duration.between(world.plc.writes.get(2).time(), stop.ended()))
                .isBetween(Duration.ofSeconds(15), Duration.ofSeconds(16));
        assertThat(world.operation().commandFailed()).isTrue();
        assertThat(world.pass(30).writes()).isEqualTo(STOP_OF_PRODUCTION);
    }

    @Test
    void aPumpThatCannotBeReadIsNotOff() {
        World world = World.in(7);
        world.plc.unreadable.add("high_pressure_pump");

        assertThat(world.outcomeOf(world.ask("stop")).status()).isEqualTo(Progress.FAILED);
        assertThat(world.writes()).isEqualTo(STOP_OF_PRODUCTION);
    }

    @Test
    void inInitialisationItWaitsForProductionThroughARestart() {
        World world = World.in(6);

        CommandReply reply = world.ask("stop");
        assertThat(reply.command().status()).isEqualTo(Progress.WAITING);
        assertThat(reply.command().reason()).contains("pump runs until", "panel stops it sooner");
        assertThat(world.pass(10).orchestratorAwayFor(20).pass(5).operation().stopWaiting())
                .isTrue();
        assertThat(world.writes()).isEmpty();

        assertThat(world.outcomeOf(reply).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEqualTo(STOP_OF_PRODUCTION);
        assertThat(world.operation().stopWaiting()).isFalse();
    }

    @Test
    void behindAnotherScreenItWaitsForAsLongAsItTakes() {
        World world = World.in(7);
        world.plc.show(31);

        CommandReply reply = world.ask("stop");
        assertThat(world.pass(900).orchestratorAwayFor(10).pass(5).operation().stopWaiting())
                .isTrue();
        world.plc.show(0);

        assertThat(world.outcomeOf(reply).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEqualTo(STOP_OF_PRODUCTION);
    }

    @Test
    void ifItsGuardFindsTheModeMovedOnItWaitsForTheNextStop() {
        World world = World.in(5);
        CommandReply reply = world.ask("stop");
        world.panel(6).pass(1);
        assertThat(world.command(reply.id()).status()).isEqualTo(Progress.WAITING);

        world.outcomeOf(reply);
        assertThat(world.writes()).isEqualTo(STOP_OF_PRODUCTION);
    }

    @Test
    void aScreenChangeInMidPulseDoesNotRepeatThePulse() {
        World world = World.in(7);
        CommandReply reply = world.ask("stop");
        world.pass(0.5).plc.show(3);
        world.pass(10).plc.show(0);

        assertThat(world.outcomeOf(reply).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEqualTo(STOP_OF_PRODUCTION);
    }

    @Test
    void itCarriesOnAfterAnyInterruption() {
        World world = World.in(7);
        CommandReply reply = world.ask("stop");
        world.linkDownFor(60).passUntilWritten("command=513").orchestratorAwayFor(600);

        assertThat(world.outcomeOf(reply).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEqualTo(STOP_OF_PRODUCTION);
    }

    @Test
    void aPulseThatExpiredUnsentIsAskedForAgain() {
        World world = World.in(7);
        CommandReply reply = world.ask("stop");
        world.poller.alive = false;
        assertThat(world.pass(40).operation().stopWaiting()).isTrue();
        world.poller.alive = true;

        assertThat(world.outcomeOf(reply).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEqualTo(STOP_OF_PRODUCTION);
    }

    @Test
    void aPulseOfUnknownOutcomeIsReleasedAndNotRepeated() {
        World world = World.in(7);
        CommandReply reply = world.ask("stop");
        world.passUntilWritten("command=513").poller.lose();
        world.pass(12).poller.alive = true;

        assertThat(world.outcomeOf(reply).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEqualTo(STOP_OF_PRODUCTION);
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 7})
    void aLostModeWriteIsNotRepeatedAndTheStopFailsLoudly(int mode) {
        World world = World.in(mode);
        CommandReply reply = world.ask("stop");
        world.pass(0.5).poller.faults.add(WriteFault.LOST);

        assertThat(world.outcomeOf(reply).status()).isEqualTo(Progress.FAILED);
        assertThat(world.writes()).containsOnlyOnce("mode=8");
        assertThat(world.operation().commandFailed()).isTrue();
    }
}
