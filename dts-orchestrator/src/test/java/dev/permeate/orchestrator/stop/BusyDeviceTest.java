package dev.permeate.orchestrator.stop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.orchestrator.model.ModelPoller.WriteFault;
import dev.permeate.orchestrator.model.World;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Modbus exceptions 06 and 0A, which say that nothing was carried out. */
class BusyDeviceTest {
    private final World world = World.in(7);

    @ParameterizedTest
    @CsvSource({"0,false", "0.5,false", "0,true", "0.5,true"})
    void aStopAsksAgainForItsPulseOrItsModeWrite(double after, boolean oldPoller) {
        world.poller.old = oldPoller;
        CommandReply stop = world.ask("stop");
        world.pass(after).poller.faults.addAll(List.of(WriteFault.BUSY, WriteFault.BUSY));

        assertThat(world.outcomeOf(stop).status()).isEqualTo(Progress.DONE);
        assertThat(world.poller.faults).isEmpty();
        assertThat(world.writes()).isEqualTo(World.STOP_OF_PRODUCTION);
    }

    @ParameterizedTest
    @CsvSource({"1,false,RUNNING", "1,true,RUNNING", "100,false,WAITING"})
    void aStopIsAcceptedHoweverOftenItsFirstReadIsTurnedAway(int times, boolean oldPoller, Progress accepted) {
        world.poller.old = oldPoller;
        world.poller.busyReads = times;

        CommandReply stop = world.ask("stop");

        assertThat(stop.command().status()).isEqualTo(accepted);
        assertThat(world.outcomeOf(stop).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEqualTo(World.STOP_OF_PRODUCTION);
    }

    @Test
    void aTagThatTheChoiceDoesNotNeedHoldsNoStopBack() {
        world.poller.busyTags = Set.of("flush_solenoid");
        world.poller.busyReads = 1000;

        assertThat(world.outcomeOf(world.ask("stop")).status()).isEqualTo(Progress.DONE);
    }

    @Test
    void anyOtherExceptionStillFailsAStop() {
        world.poller.faults.add(WriteFault.REFUSED);

        assertThat(world.outcomeOf(world.ask("stop")).status()).isEqualTo(Progress.FAILED);
    }

    @Test
    void aStartReadsAgainButNeverWritesAgain() {
        World idle = World.in(2);
        idle.poller.busyReads = 2;
        CommandReply start = idle.ask("start");
        idle.passUntilWritten("command=0").poller.busyReads = 2;
        idle.poller.faults.add(WriteFault.BUSY);

        assertThat(idle.outcomeOf(start).reason()).contains("begin_priming", "device busy");
        assertThat(idle.pass(30).writes()).containsExactly("mode=34", "command=256", "command=0");
    }
}
