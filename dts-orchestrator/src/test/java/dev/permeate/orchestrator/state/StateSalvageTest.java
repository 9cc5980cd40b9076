package dev.permeate.orchestrator.state;

import static dev.permeate.orchestrator.model.World.STOP_OF_PRODUCTION;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Json;
import dev.permeate.orchestrator.model.World;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A stored state that cannot be read is never dropped in silence, and what is safe to keep is kept. */
class StateSalvageTest {
    /** Restarts on a kept state in which the value at that JSON pointer is of the wrong kind. */
    private static World damaged(String name, String pointer) {
        ObjectNode state = KeptStates.latest(name);
        World world = KeptStates.worldOf(state);
        int slash = pointer.lastIndexOf('/');
        ((ObjectNode) state.at(pointer.substring(0, slash))).put(pointer.substring(slash + 1), "damaged");
        return told(world.restartFrom(Json.write(state)));
    }

    private static World told(World world) {
        assertThat(world.operation().commandFailed()).isTrue();
        assertThat(world.published(Event.class))
                .filteredOn(event -> event.message().contains("waiting stop may have been lost"))
                .singleElement()
                .satisfies(event -> assertThat(event.message()).contains("pulse", "panel"));
        return world;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "null",
                "[]",
                "{\"v\": 1, \"unit\": \"wm\", \"ti",
                "{\"v\": 1, \"unit\": \"wm\"}",
                "{\"v\": 1, \"unit\": \"wm\", \"memory\": {\"format\": 1, \"memory\": 3}}"
            })
    void withNothingToSaveTheCrewIsToldAndAStopStillWorks(String stored) {
        World world = told(new World().panel(7).restartFrom(stored.getBytes(StandardCharsets.UTF_8)));

        assertThat(world.pass(2).orchestratorAwayFor(1).pass(2).operation().commandFailed())
                .isTrue();
        assertThat(world.outcomeOf(world.ask("stop")).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEqualTo(STOP_OF_PRODUCTION);
    }

    @ParameterizedTest
    @ValueSource(strings = {"answers", "candidates", "last_stop", "writes", "reads"})
    void aWaitingStopOutlivesDamageElsewhere(String part) {
        World world = damaged("stop-waiting", "/memory/memory/" + part);

        assertThat(world.operation().stopWaiting()).isTrue();
        assertThat(world.pass(90).command("stop-1").status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEqualTo(STOP_OF_PRODUCTION);
    }

    @Test
    void aStopInMidPulseCarriesOnWithoutPulsingAgain() {
        World world = damaged("stop-in-pulse", "/memory/memory/answers").pass(30);

        assertThat(world.command("stop-1").status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).containsExactly("command=0", "mode=8");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"/memory/memory/stop", "/memory/memory/job/step", "/memory/memory/causes", "/memory/sighting"})
    void aStopThatCannotSafelyCarryOnFailsAndItsPulseIsReleased(String part) {
        World world = damaged("stop-in-pulse", part).pass(30);

        assertThat(world.command("stop-1").status()).isEqualTo(Progress.FAILED);
        assertThat(world.command("stop-1").reason()).contains("could not be read", "panel");
        assertThat(world.writes()).containsExactly("command=0");
        assertThat(world.state().atRest()).isTrue();
    }

    @Test
    void aPulseIsReleasedEvenIfWhatOtherServicesReadIsDamaged() {
        assertThat(damaged("start-in-pulse", "/commands").pass(30).writes()).containsExactly("command=0");
    }

    @Test
    void afterTheClockWentBackOnlyThePulseIsTrusted() {
        ObjectNode state = KeptStates.latest("stop-in-pulse");
        World world = KeptStates.worldOf(state);
        world.now = world.now.minusSeconds(3600);
        state.withObject("/memory/memory").remove("answers");

        told(world.restartFrom(Json.write(state))).pass(30);

        assertThat(world.command("stop-1").status()).isEqualTo(Progress.FAILED);
        assertThat(world.writes()).containsExactly("command=0");
    }

    @ParameterizedTest
    @CsvSource({"'',v,2", "/memory,format,2", "'',unit,other"})
    void nothingIsWrittenOnTheStrengthOfANewerFormatOrAnotherUnitsState(String parent, String key, String value) {
        ObjectNode state = KeptStates.latest("stop-in-pulse");
        World world = KeptStates.worldOf(state);
        state.withObject("/memory/memory").remove("answers");
        ((ObjectNode) state.at(parent)).put(key, value);

        told(world.restartFrom(Json.write(state))).pass(30);

        assertThat(world.writes()).isEmpty();
        assertThat(world.operation().commands()).allMatch(command -> command.status() == Progress.FAILED);
    }

    @Test
    void aStartThatWasLostIsNotRunAgainUnderItsKey() {
        World world = damaged("start-in-wait", "/memory/memory");

        assertThat(world.ask("start-1", "start", null).command().status()).isEqualTo(Progress.FAILED);
        assertThat(world.pass(30).writes()).isEmpty();
    }
}
