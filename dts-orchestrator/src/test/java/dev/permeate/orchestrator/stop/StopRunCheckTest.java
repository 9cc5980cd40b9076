package dev.permeate.orchestrator.stop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.orchestrator.model.World;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A stop ends the run that it was meant for, and no other. */
class StopRunCheckTest {
    @ParameterizedTest
    @ValueSource(ints = {6, 7})
    void itNeverTurnsIntoAStopOfTheFlush(int mode) {
        World world = World.in(mode);
        CommandReply reply = world.ask("stop");
        world.panel(8);

        assertThat(world.outcomeOf(reply).status()).isEqualTo(Progress.DONE);
        assertThat(world.pass(30).writes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 6, 7})
    void aStopOfTheFlushThatFindsTheUnitBackAtWorkFailsAndHoldsUpNoOther(int mode) {
        World world = World.in(8);
        CommandReply first = world.ask("stop");
        world.passUntilWritten("command=1024").panel(mode);

        assertThat(world.outcomeOf(first).status()).isEqualTo(Progress.FAILED);
        assertThat(world.outcomeOf(world.ask("stop")).status()).isEqualTo(Progress.DONE);
        assertThat(world.plc.mode()).isEqualTo(8);
    }

    @Test
    void itWaitsForPrimingThatWasOnlyEverBehindAnotherScreen() {
        World world = new World().panel(5);
        world.plc.show(9);

        CommandReply reply = world.pass(2).ask("stop");
        world.pass(100).plc.show(0);

        assertThat(world.outcomeOf(reply).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).containsExactly("command=512", "command=0", "mode=8");
    }

    @Test
    void itCatchesARunThatThePlcBeginsAfterTheStartHasFailed() {
        World world = World.in(2);
        world.plc.eager = true;
        CommandReply start = world.ask("start");
        CommandReply stop = world.passUntilWritten("command=0").ask("stop");
        world.orchestratorAwayFor(6);

        assertThat(world.outcomeOf(stop).status()).isEqualTo(Progress.DONE);
        assertThat(world.command(start.id()).status()).isEqualTo(Progress.FAILED);
        assertThat(world.writes()).endsWith("command=512", "command=0");
    }

    @Test
    void butNotOneThatThePanelBeginsAfterStandby() {
        World world = World.in(2);
        world.ask("start");
        CommandReply stop = world.passUntilWritten("command=256").ask("stop");
        world.busStalled = true;
        world.pass(4).panel(2).pass(10).panel(5).pass(2).busStalled = false;

        world.outcomeOf(stop);

        assertThat(world.pass(30).writes()).containsExactly("mode=34", "command=256", "command=0");
    }

    @Test
    void aRunThatEndedInTheBacklogEndsItsStopToo() {
        World world = World.in(6);
        CommandReply reply = world.ask("stop");
        world.orchestratorUp = false;
        world.panel(2).pass(5).panel(7).orchestratorAwayFor(5);

        assertThat(world.outcomeOf(reply).status()).isEqualTo(Progress.DONE);
        assertThat(world.pass(30).writes()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"5,10", "6,10", "7,600"})
    void itDoesNotStopARunThatBeganUnseen(int mode, int outage) {
        World world = World.in(6).pass(30);
        CommandReply reply = world.ask("stop");
        world.poller.linkUp = false;
        world.panel(2).pass(outage).panel(mode).linkDownFor(1);

        CommandState stop = world.outcomeOf(reply);

        assertThat(stop.status()).isEqualTo(Progress.FAILED);
        assertThat(stop.reason()).contains("later run");
        assertThat(world.pass(300).writes()).isEmpty();
    }
}
