package dev.permeate.orchestrator.admission;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.message.Operation.Activity.Phase;
import dev.permeate.orchestrator.model.World;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Cancel ends what Permeate is doing, and leaves the machine to itself. */
class CancelTest {
    @Test
    void cancelInMidPulseReleasesAtOnceAndSaysThatTheMachineGoesOn() {
        World world = World.in(2);
        CommandReply start = world.ask("start");

        CommandReply cancel = world.passUntilWritten("command=256").ask("cancel");

        assertThat(cancel.command().reason()).contains("does not stop the machine");
        assertThat(world.pass(30).writes()).containsExactly("mode=34", "command=256", "command=0");
        assertThat(world.gapAfter(1)).isLessThan(Duration.ofMillis(200));
        assertThat(world.command(start.id()).status()).isEqualTo(Progress.CANCELLED);
        assertThat(world.operation().activity().status()).isEqualTo(Phase.CANCELLED);
        assertThat(world.operation().commandFailed()).isFalse();
    }

    @Test
    void cancelEndsAWaitingStop() {
        World world = World.in(6);
        CommandReply stop = world.ask("stop");

        world.ask("cancel");

        assertThat(world.command(stop.id()).status()).isEqualTo(Progress.CANCELLED);
        assertThat(world.operation().stopWaiting()).isFalse();
        assertThat(world.pass(90).writes()).isEmpty();
    }

    @Test
    void cancelEndsTheTrackingButNeitherTheRunLogNorALaterStop() {
        World world = World.in(6);

        assertThat(world.ask("cancel").operation().activity().status()).isEqualTo(Phase.CANCELLED);
        assertThat(world.pass(70).ask("cancel").refusal()).isEqualTo(Refusal.NOTHING_TO_CANCEL);

        assertThat(world.outcomeOf(world.ask("stop")).status()).isEqualTo(Progress.DONE);
        assertThat(world.pass(70).runLog())
                .containsExactly("started init", "step init", "step production", "step flush", "ended flush");
    }
}
