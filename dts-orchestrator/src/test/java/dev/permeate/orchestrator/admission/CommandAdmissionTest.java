package dev.permeate.orchestrator.admission;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.model.World;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandAdmissionTest {
    private static final PlcAction RAW = new PlcAction.WriteRegister(300, 7);

    @ParameterizedTest
    @ValueSource(strings = {"start", "skip", "cancel"})
    void withTheLinkDownOrThePollerSilentACommandIsRefusedAtOnce(String command) {
        World cut = World.in(5);
        cut.poller.linkUp = false;
        World silent = World.in(5);
        silent.poller.alive = false;

        for (World world : List.of(cut.pass(1.1), silent.pass(7))) {
            CommandReply reply = world.ask(command);
            assertThat(reply.refusal()).isEqualTo(Refusal.LINK_DOWN);
            assertThat(reply.reason()).contains("panel");
            assertThat(world.published(PlcRequest.class)).isEmpty();
        }
    }

    @Test
    void beforeAnyScanTheFreshReadDecides() {
        World world = new World();
        world.deliver(new Command(1, "first", "wm", world.now, world.now.plusSeconds(5), "skipper", "start", null));
        assertThat(world.answerTo("first").refusal()).isNull();
    }

    @ParameterizedTest
    @CsvSource({"start,2,5.1", "skip,5,5.1", "stop,7,30.1"})
    void aCommandThatArrivesAfterItsDeadlineIsDroppedAndJournalled(String command, int mode, double late) {
        World world = World.in(mode);
        String id = world.send(command);
        world.orchestratorAwayFor(late);

        assertThat(world.answerTo(id).refusal()).isEqualTo(Refusal.EXPIRED);
        assertThat(world.events(Event.Kind.COMMAND, EventDetails.CommandChange.class))
                .extracting(change -> change.outcome().text())
                .containsExactly("expired");
        assertThat(world.pass(10).writes()).isEmpty();
    }

    @Test
    void soIsOneWhoseReadComesBackTooLate() {
        World world = World.in(2);
        String id = world.send("start");
        world.pass(0.05).orchestratorAwayFor(5);

        assertThat(world.answerTo(id).refusal()).isEqualTo(Refusal.EXPIRED);
        assertThat(world.pass(10).writes()).isEmpty();
    }

    @Test
    void aStopAsksAgainIfItsReadIsLost() {
        World world = World.in(7);
        world.repliesToLose = 1;
        assertThat(world.outcomeOf(world.ask("stop")).status()).isEqualTo(Progress.DONE);
    }

    @Test
    void anUnknownCommandIsRefusedByName() {
        CommandReply reply = World.in(2).ask("launch");
        assertThat(reply.refusal()).isEqualTo(Refusal.UNKNOWN_COMMAND);
        assertThat(reply.reason()).contains("launch");
    }

    @Test
    void theSameIdIsTheSameCommandMinutesAndARestartLater() {
        World world = World.in(2);
        CommandReply refused = world.ask("a", "skip", null);
        CommandReply written = world.ask("b", "write", RAW);
        world.outcomeOf(world.ask("c", "start", null));
        List<String> writes = world.writes();
        world.orchestratorAwayFor(120);

        assertThat(world.ask("a", "skip", null).reason()).isEqualTo(refused.reason());
        assertThat(world.ask("b", "write", RAW).write()).isEqualTo(written.write());
        assertThat(world.ask("c", "start", null).command().status()).isEqualTo(Progress.DONE);
        assertThat(world.pass(10).writes()).isEqualTo(writes);
    }

    @Test
    void anIdUsedForAnotherCommandIsRefusedRatherThanAnsweredAsThatOne() {
        World world = World.in(2);
        world.ask("b", "write", RAW);
        world.ask("a", "start", null);

        assertThat(world.ask("a", "stop", null).reason()).contains("already been used", "start");
        assertThat(world.ask("b", "write", new PlcAction.WriteRegister(300, 8)).refusal())
                .isNotNull();
    }

    @Test
    void aFloodOfRefusalsIsBoundedAndPushesOutNoAcceptedCommand() {
        World world = World.in(2);
        world.ask("w", "write", RAW);
        world.outcomeOf(world.ask("s", "start", null));
        IntStream.range(0, 3 * CommandLog.REMEMBERED).forEach(count -> world.send("start"));
        world.pass(1);

        assertThat(world.state().commands().otherReplies()).hasSize(CommandLog.REMEMBERED + 1);
        assertThat(world.ask("s", "start", null).refusal()).isNull();
        world.ask("w", "write", RAW);
        assertThat(world.writes()).containsOnlyOnce("r300=7");
    }
}
