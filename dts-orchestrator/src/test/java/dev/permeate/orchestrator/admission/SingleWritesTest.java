package dev.permeate.orchestrator.admission;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.orchestrator.model.World;
import org.junit.jupiter.api.Test;

/** Writes of one tag or register. */
class SingleWritesTest {
    private static final PlcAction RAW = new PlcAction.WriteRegister(300, 7);

    @Test
    void aSingleWriteIsRefusedWhileASequenceWritesButNotWhileAStopWaits() {
        World starting = World.in(2);
        starting.ask("start");
        assertThat(starting.ask("w", "write", RAW).refusal()).isEqualTo(Refusal.BUSY);

        World waiting = World.in(6);
        waiting.ask("stop");
        assertThat(waiting.ask("w", "write", RAW).write().outcome()).isEqualTo(PlcReply.Outcome.DONE);
    }

    @Test
    void aSingleWriteWithoutAReplyIsUnknownUntilAGoodOneFollows() {
        World world = World.in(2);
        world.repliesToLose = 1;

        assertThat(world.ask("a", "write", RAW).write().outcome()).isEqualTo(PlcReply.Outcome.UNKNOWN);
        assertThat(world.writes()).containsExactly("r300=7");
        assertThat(world.operation().commandFailed()).isTrue();

        world.ask("b", "write", RAW);
        assertThat(world.operation().commandFailed()).isFalse();
    }

    @Test
    void neitherASingleWriteNorACancelClearsAFailedStop() {
        World world = World.in(7);
        world.plc.pumpStuck = true;
        world.outcomeOf(world.ask("stop"));

        world.ask("w", "write", RAW);
        world.panel(2).pass(2).panel(6).pass(2);
        assertThat(world.ask("cancel").refusal()).isNull();

        assertThat(world.operation().commandFailed()).isTrue();
    }
}
