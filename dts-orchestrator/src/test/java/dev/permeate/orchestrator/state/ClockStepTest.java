package dev.permeate.orchestrator.state;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Operation;
import dev.permeate.orchestrator.control.Orchestrator;
import dev.permeate.orchestrator.model.Trace;
import dev.permeate.orchestrator.model.World;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClockStepTest {
    private static final Pattern TIME = Pattern.compile("(?<!\"asked\":)\"(20\\d\\d-[^\"]*Z)\"");

    @ParameterizedTest
    @ValueSource(longs = {-600, 600, -400_000_000, 400_000_000})
    void aStopIsCarriedOutWholeWheneverTheClockIsSet(long seconds) {
        for (double after = -1; after < 2; after += 0.05) {
            World world = World.in(7);
            Duration step = Duration.ofSeconds(seconds);
            if (after < 0.05) {
                world.setClockBy(step).pass(0.1 - after);
            }
            String stop = world.send("stop");
            if (after >= 0.05) {
                world.pass(after).setClockBy(step);
            }

            assertThat(world.outcomeOf(world.answerTo(stop)).status()).isEqualTo(Progress.DONE);
            assertThat(world.writes()).isEqualTo(World.STOP_OF_PRODUCTION);
            assertThat(world.pass(70).operation().run().endReason()).isEqualTo("stopped by command");
            assertThat(world.panelChanges()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {-600, 600})
    void aStartKeepsItsDelays(long seconds) {
        World world = World.in(2);
        CommandReply start = world.ask("start");
        world.pass(1).setClockBy(Duration.ofSeconds(seconds));

        assertThat(world.outcomeOf(start).status()).isEqualTo(Progress.DONE);
        assertThat(world.gapAfter(0)).isBetween(Duration.ofSeconds(2), Duration.ofMillis(2200));
    }

    @ParameterizedTest
    @ValueSource(longs = {-600, 600})
    void aPumpThatStaysOnStillFailsItsStopAfterFifteenSeconds(long seconds) {
        World world = World.in(7);
        world.plc.pumpStuck = true;
        CommandReply stop = world.ask("stop");
        world.passUntilWritten("mode=8").pass(5).setClockBy(Duration.ofSeconds(seconds));

        assertThat(world.pass(9).command(stop.id()).ended()).isNull();
        assertThat(world.pass(2).command(stop.id()).status()).isEqualTo(Progress.FAILED);
    }

    @Test
    void aStartDoesNotResumeAfterARestartInWhichTheClockWentBack() {
        World world = World.in(2);
        CommandReply start = world.ask("start");
        world.pass(1).orchestratorUp = false;
        world.setClockBy(Duration.ofMinutes(-10)).orchestratorAwayFor(60);

        assertThat(world.outcomeOf(start).status()).isEqualTo(Progress.FAILED);
        assertThat(world.writes()).containsExactly("mode=34");
    }

    @ParameterizedTest
    @CsvSource({"start,2,EXPIRED", "stop,7,"})
    void ofCommandsFromTheFutureOnlyAStopIsTaken(String name, int mode, Refusal refusal) {
        World world = World.in(mode);
        Instant later = world.now.plusSeconds(600);
        world.send(new Command(1, "c", "wm", later, later.plus(Command.patience(name)), "skipper", name, null));

        assertThat(world.answerTo("c").refusal()).isEqualTo(refusal);
    }

    @ParameterizedTest
    @ValueSource(longs = {-600, 600})
    void aStopWinsWhenThePollerAloneDatesItsMessagesWrongly(long seconds) {
        World world = World.in(7);
        world.clock.pollerAhead = Duration.ofSeconds(seconds);

        assertThat(world.outcomeOf(world.pass(20).ask("stop")).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEqualTo(World.STOP_OF_PRODUCTION);
    }

    /** Catches a time in the state that {@link ClockStep} does not reach. */
    @Test
    void everyStoredTimeMoves() {
        Orchestrator logic = new Orchestrator();
        Duration step = Duration.ofDays(3);
        for (int seed = 0; seed < 30; seed++) {
            World world = World.of(World.UNATTENDED, 2);
            for (Trace.Entry entry : (seed % 2 == 0 ? Trace.random(seed) : Trace.unattended(seed)).entries()) {
                entry.move().action.accept(world.pass(Math.min(3, entry.pause() / 1000.0)));
                UnitState moved = logic.onClockStep(world.unit, world.state(), step, world.now);

                assertThat(timesIn(StateCodec.encode(moved, world.now.plus(step))))
                        .isEqualTo(timesIn(StateCodec.encode(world.state(), world.now)).stream()
                                .map(time -> time.plus(step))
                                .toList());
            }
        }
    }

    /** But for those that are a part of a request's id, of a poller's reply that is kept as it came, or of a schedule. */
    private static List<Instant> timesIn(Operation stored) {
        JsonNode tree = Json.tree(stored);
        tree.findValues("answers").forEach(answers -> answers.forEach(one -> ((ObjectNode) one).remove("write")));
        tree.findParents("schedules").forEach(parent -> ((ObjectNode) parent).remove("schedules"));
        return TIME.matcher(tree.toString())
                .results()
                .map(found -> Instant.parse(found.group(1)))
                .toList();
    }
}
