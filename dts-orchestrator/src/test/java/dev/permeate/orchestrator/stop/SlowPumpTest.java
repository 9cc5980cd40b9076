package dev.permeate.orchestrator.stop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.orchestrator.control.Orchestrator;
import dev.permeate.orchestrator.model.World;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A profile without runs, whose stop applies only once the pump reads on, which is some time after the start's write. */
class SlowPumpTest {
    private static final String PROFILE = """
            id: pump
            tags:
              - {name: pump_on, table: discrete, address: 0, type: bool}
              - {name: run, table: holding, address: 11, type: uint16, write: sequence}
            sequences:
              - command: start
                steps:
                  - {name: warn, wait: 1s}
                  - {name: switch_on, write: run, value: 1}
                  LAST
              - command: stop
                when: pump_on
                steps:
                  - {name: switch_off, write: run, value: 0}
            """;
    private static final String CONFIRM = "- {name: confirm, wait_until: pump_on, timeout: 60s}";

    @TempDir
    private Path folder;

    private World starting(String lastStep) throws IOException {
        Files.writeString(folder.resolve("pump.yaml"), PROFILE.replace("LAST", lastStep));
        Path fleet = Files.writeString(
                folder.resolve("fleet.yaml"),
                "profiles: [pump.yaml]\nunits: [{id: p, host: plc.example, profile: pump}]");
        World world = new World(FleetLoader.load(fleet).unit("p").orElseThrow(), new Orchestrator());
        world.plc.others.putAll(Map.of("pump_on", false, "run", 0L));
        world.pass(1).ask("start");
        return world;
    }

    @ParameterizedTest
    @CsvSource({"true,false", "true,true", "false,false"})
    void aStopJustAfterTheWriteFollowsOnceThePumpReadsOn(boolean confirms, boolean cancelledFirst) throws IOException {
        World world =
                starting(confirms ? CONFIRM : "").passUntilWritten("run=1").pass(0.3);
        if (cancelledFirst) {
            world.ask("cancel");
        }
        CommandReply stop = world.ask("stop");
        assertThat(world.pass(2.7).command(stop.id()).status()).isEqualTo(Progress.WAITING);

        world.orchestratorAwayFor(1).plc.others.put("pump_on", true);

        assertThat(world.outcomeOf(stop).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).containsExactly("run=1", "run=0");
    }

    @Test
    void itFailsAfterThirtySecondsIfThePumpNeverDoes() throws IOException {
        World world = starting(CONFIRM).pass(40);

        CommandState stop = world.outcomeOf(world.ask("stop"));

        assertThat(stop.status()).isEqualTo(Progress.FAILED);
        assertThat(stop.reason()).contains("pump_on", "panel");
        assertThat(Duration.between(stop.accepted(), stop.ended()))
                .isBetween(Duration.ofSeconds(30), Duration.ofSeconds(31));
    }

    @Test
    void beforeTheWriteItIsDoneAtOnce() throws IOException {
        World world = starting(CONFIRM);
        CommandReply stop = world.ask("stop");

        assertThat(world.pass(0.5).command(stop.id()).status()).isEqualTo(Progress.DONE);
        assertThat(world.pass(10).writes()).isEmpty();
    }

    @Test
    void afterAStartThatSawThePumpRunThereIsNothingToWaitFor() throws IOException {
        World world = starting(CONFIRM).pass(3);
        world.plc.others.put("pump_on", true);
        world.pass(3).plc.others.put("pump_on", false);

        assertThat(world.ask("stop").refusal()).isEqualTo(Refusal.WRONG_STATE);
    }
}
