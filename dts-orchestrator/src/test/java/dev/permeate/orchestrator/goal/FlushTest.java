package dev.permeate.orchestrator.goal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.Automation;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.orchestrator.model.Move;
import dev.permeate.orchestrator.model.World;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FlushTest {
    private static final List<String> WRITES =
            List.of("mode=34", "command=256", "command=0", "mode=5", "command=512", "command=0", "mode=8");

    @Test
    void aFlushIsTheStartAndThenTheStopFromPriming() {
        World world = World.in(2);

        assertThat(world.outcomeOf(world.ask("flush")).status()).isEqualTo(Progress.DONE);

        assertThat(world.writes()).isEqualTo(WRITES);
        assertThat(world.pass(55).plc.step).isEqualTo(8);
        assertThat(world.pass(10).operation().run().stopCause()).isEqualTo("flush");
        assertThat(world.automation()).isEqualTo(Automation.NONE);
    }

    @ParameterizedTest
    @EnumSource(names = {"KILL_ORCHESTRATOR", "CUT_LINK", "LOSE_POLLER", "STALL_BUS", "CANCEL", "WRITE_UNANSWERED"})
    void onceItsStartHasGoneOutItsStopFollowsThroughAnyFault(Move fault) {
        for (double at = 0; at < 20; at += 1.3) {
            for (int outage : new int[] {8, 280}) {
                World world = World.in(2);
                world.plc.eager = true;
                world.send("flush");

                fault.action.accept(world.pass(at));
                Move.MEND.action.accept(world.pass(outage));

                assertThat(world.pass(20).plc.working())
                        .as("at %s for %d", at, outage)
                        .isFalse();
                assertThat(world.writes()).doesNotContain("command=1024");
                assertThat(world.operation().commands()).noneMatch(command -> command.ended() == null);
            }
        }
    }

    @Test
    void itIsRefusedDuringARun() {
        assertThat(World.in(7).ask("flush").refusal()).isEqualTo(Refusal.WRONG_STATE);
    }

    @Test
    void aRunThatThePanelBeginsBeforeItsPulseIsLeftAlone() {
        World world = World.in(2);
        CommandReply flush = world.ask("flush");

        world.pass(1).panel(5);

        assertThat(world.outcomeOf(flush).status()).isEqualTo(Progress.FAILED);
        assertThat(world.pass(60).writes()).containsExactly("mode=34");
    }
}
