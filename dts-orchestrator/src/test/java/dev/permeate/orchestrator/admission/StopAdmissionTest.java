package dev.permeate.orchestrator.admission;

import static dev.permeate.orchestrator.model.World.STOP_OF_PRODUCTION;
import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.message.Operation.Activity.Phase;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.orchestrator.model.World;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whether a stop joins another, means the flush, or takes the place of another command. */
class StopAdmissionTest {
    @Test
    void aStopThatWasHeldUpUntilTheFlushHadBegunLeavesTheFlushAlone() {
        World world = World.in(7);
        world.orchestratorUp = false;
        String stop = world.send("stop");
        world.pass(5).panel(8).orchestratorAwayFor(10);

        assertThat(world.outcomeOf(world.answerTo(stop)).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, 3, 10.5})
    void aDoubleTapJoins(double later) {
        World world = World.in(7);
        String first = world.send("stop");

        CommandReply second = world.pass(later).ask("stop");

        assertThat(second.command().id()).isEqualTo(first);
        assertThat(world.pass(20).writes()).isEqualTo(STOP_OF_PRODUCTION);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aStopAloneIsTriedAtOnceWhereTheLinkIsDownButSeldomProbed(boolean plcIsBack) {
        World world = World.in(7);
        world.poller.probesSeldom = true;
        world.poller.linkUp = plcIsBack;

        assertThat(world.pass(2).ask("skip").refusal()).isEqualTo(CommandReply.Refusal.LINK_DOWN);
        assertThat(world.ask("stop").refusal()).isEqualTo(plcIsBack ? null : CommandReply.Refusal.LINK_DOWN);
        world.poller.probesSeldom = !plcIsBack;
        assertThat(world.pass(20).writes()).isEqualTo(plcIsBack ? STOP_OF_PRODUCTION : List.of());
    }

    @Test
    void afterTenSecondsASecondStopEndsTheFlush() {
        World world = World.in(7);
        world.outcomeOf(world.ask("stop"));

        world.outcomeOf(world.pass(10.5).ask("stop"));

        assertThat(world.writes()).endsWith("mode=8", "command=1024", "command=0", "mode=2");
    }

    @Test
    void aStopOfANewRunDoesNotJoinTheStopOfTheLast() {
        World world = World.in(8);
        world.outcomeOf(world.ask("stop"));

        world.outcomeOf(world.pass(1).panel(5).ask("stop"));

        assertThat(world.writes()).endsWith("command=512", "command=0", "mode=8");
    }

    @Test
    void itCallsOffAStartThatIsStillBeingDecided() {
        World world = World.in(2);
        String start = world.send("start");

        assertThat(world.outcomeOf(world.ask("stop")).status()).isEqualTo(Progress.DONE);

        assertThat(world.answerTo(start).refusal()).isEqualTo(Refusal.BUSY);
        assertThat(world.pass(30).writes()).isEmpty();
    }

    @Test
    void beforeThePulseItAbandonsTheStart() {
        World world = World.in(2);
        CommandReply start = world.ask("start");

        assertThat(world.outcomeOf(world.pass(1).ask("stop")).status()).isEqualTo(Progress.DONE);

        assertThat(world.command(start.id()).status()).isEqualTo(Progress.CANCELLED);
        assertThat(world.pass(30).writes()).containsExactly("mode=34");
        assertThat(world.operation().run()).isNull();
        assertThat(world.operation().activity().status()).isEqualTo(Phase.COMPLETED);
    }

    @Test
    void afterThePulseTheStartFinishesAndTheStopFollows() {
        World world = World.in(2);
        CommandReply start = world.ask("start");

        CommandReply stop = world.passUntilWritten("command=256").ask("stop");

        assertThat(stop.command().status()).isEqualTo(Progress.WAITING);
        assertThat(world.outcomeOf(stop).status()).isEqualTo(Progress.DONE);
        assertThat(world.command(start.id()).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes())
                .containsExactly("mode=34", "command=256", "command=0", "mode=5", "command=512", "command=0", "mode=8");
    }

    @Test
    void itTakesThePlaceOfASkip() {
        World world = World.in(5);
        world.plc.ignoresSkip = true;
        CommandReply skip = world.ask("skip");

        world.outcomeOf(world.pass(1).ask("stop"));

        assertThat(world.command(skip.id()).status()).isEqualTo(Progress.CANCELLED);
        assertThat(world.writes()).containsExactly("skip=32841", "command=512", "command=0", "mode=8");
    }

    @Test
    void aSingleWriteThatIsNotAnsweredDoesNotHoldItUp() {
        World world = World.in(7);
        world.repliesToLose = 1;
        world.send("w", "write", new PlcAction.WriteRegister(300, 1));

        world.send("stop");

        assertThat(world.pass(0.2).writes()).containsExactly("r300=1", "command=513");
    }

    @Test
    void ourOwnBacklogDoesNotRefuseIt() {
        World world = World.in(7);
        world.orchestratorUp = false;
        world.linkDownFor(20).pass(60);
        String stop = world.send("stop");
        world.pass(20).restart();

        assertThat(world.outcomeOf(world.answerTo(stop)).status()).isEqualTo(Progress.DONE);
    }

    @Test
    void aSecondStopEndsTheStartThatTheFirstOneLeftBehind() {
        World world = World.in(2);
        world.plc.eager = true;
        CommandReply start = world.ask("start");
        CommandReply first = world.passUntilWritten("command=0").pass(1).ask("stop");
        world.poller.scanning = false;
        world.orchestratorAwayFor(400);

        world.deliver(new Command(1, "second", "wm", world.now, world.now.plusSeconds(30), "skipper", "stop", null));
        world.poller.scanning = true;

        assertThat(world.outcomeOf(world.answerTo("second")).status()).isEqualTo(Progress.DONE);
        assertThat(world.command(first.id()).status()).isEqualTo(Progress.FAILED);
        assertThat(world.command(start.id()).status()).isEqualTo(Progress.FAILED);
        assertThat(world.writes()).endsWith("command=513", "command=0");
    }
}
