package dev.permeate.orchestrator.sequence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.message.Operation.Activity.Phase;
import dev.permeate.orchestrator.control.Orchestrator;
import dev.permeate.orchestrator.model.World;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A profile without runs: its commands are its own, and the rules are the same. */
class OwnProfileTest {
    private static final String PROFILE = """
            id: tank
            parameters: {full: 80}
            tags:
              - {name: level, table: holding, address: 10, type: int16}
              - {name: inlet, table: holding, address: 11, type: uint16, write: sequence}
              - {name: horn, table: holding, address: 12, type: uint16, write: sequence}
            sequences:
              - command: fill
                when: "level < full"
                steps:
                  - {name: warn, pulse: horn, value: 1, hold: 3s, release: 0}
                  - {name: check, read: "level < full"}
                  - {name: open, write: inlet, value: 1, guard: "level < full", unless: "inlet == 1"}
                  - {name: fill, wait_until: "level >= full", timeout: 60s}
                  - {name: close, write: inlet, value: 0}
              - command: stop
                steps:
                  - {name: close, write: inlet, value: 0}
            """;

    @TempDir
    private Path folder;

    private World world;

    @BeforeEach
    void begin() throws IOException {
        world = new World(tank(PROFILE, "tank.example"), new Orchestrator());
        world.plc.others.putAll(Map.of("level", 10L, "inlet", 0L, "horn", 0L));
        world.pass(1);
    }

    private Unit tank(String profile, String host) throws IOException {
        Files.writeString(folder.resolve("tank.yaml"), profile);
        Path fleet = Files.writeString(
                folder.resolve("fleet.yaml"),
                "profiles: [tank.yaml]\nunits: [{id: t, host: " + host + ", profile: tank}]");
        return FleetLoader.load(fleet).unit("t").orElseThrow();
    }

    @Test
    void aCommandRunsUnderItsOwnName() {
        CommandReply fill = world.ask("fill");
        world.pass(20).plc.others.put("level", 80L);

        assertThat(world.outcomeOf(fill).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).containsExactly("horn=1", "horn=0", "inlet=1", "inlet=0");
        assertThat(world.operation().activity().status()).isEqualTo(Phase.COMPLETED);
        assertThat(world.operation().mode()).isNull();
        assertThat(world.ask("fill").reason()).contains("level < full");
        assertThat(world.ask("start").refusal()).isEqualTo(Refusal.UNKNOWN_COMMAND);
    }

    @Test
    void unlessLeavesOutAWriteEvenWhereTheGuardHoldsAndDoesNotNameItsTags() {
        world.plc.others.put("inlet", 1L);
        world.ask("fill");

        assertThat(world.pass(5).operation().activity().step()).isEqualTo("fill");
        assertThat(world.writes()).doesNotContain("inlet=1");
    }

    @Test
    void aReadStepEndsTheSequenceAndSaysWhatItRead() {
        CommandReply fill = world.ask("fill");
        world.pass(1).plc.others.put("level", 95L);

        assertThat(world.outcomeOf(fill).reason()).contains("check", "level=95");
        assertThat(world.writes()).containsExactly("horn=1", "horn=0");
    }

    @Test
    void itsStopWinsAndWritesOnlyOnceThePulseIsReleased() {
        CommandReply fill = world.ask("fill");

        assertThat(world.outcomeOf(world.pass(1).ask("stop")).status()).isEqualTo(Progress.DONE);

        assertThat(world.command(fill.id()).status()).isEqualTo(Progress.CANCELLED);
        assertThat(world.pass(10).writes()).containsExactly("horn=1", "horn=0", "inlet=0");
    }

    @Test
    void aStopSoonAfterAnotherStillEndsWhatWasBegunBetweenThem() {
        world.outcomeOf(world.ask("stop"));
        world.plc.others.put("inlet", 1L);

        world.ask("fill");
        world.ask("cancel");
        world.outcomeOf(world.ask("stop"));

        assertThat(world.plc.others).containsEntry("inlet", 0L);
    }

    @ParameterizedTest
    @CsvSource({"10,DONE", "40,FAILED"})
    void withNoRunToGoByItsStopCarriesOnForThirtySeconds(int outage, Progress expected) {
        CommandReply stop = world.ask("stop");
        world.linkDownFor(outage);

        assertThat(world.outcomeOf(stop).status()).isEqualTo(expected);
        assertThat(world.pass(10).writes()).hasSize(expected == Progress.DONE ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource({
        "'inlet, value: 1','inlet, value: 2',tank.example",
        "address: 11,address: 21,tank.example",
        "x,x,other.example",
        "x,x,'tank.example, site: borealis'"
    })
    void aReloadThatAltersTheSequenceEndsIt(String before, String after, String host) throws IOException {
        CommandReply fill = world.ask("fill");
        world.pass(1).unit = tank(PROFILE.replace(before, after), host);

        assertThat(world.outcomeOf(fill).reason()).contains("changed");
        assertThat(world.pass(10).writes()).containsExactly("horn=1", "horn=0");
    }

    @Test
    void aReloadThatLeavesItAloneDoesNot() throws IOException {
        world.ask("fill");
        world.pass(1).unit = tank(PROFILE.replace("type: int16}", "type: int16, label: Level}"), "tank.example");

        assertThat(world.pass(5).writes()).contains("inlet=1");
    }
}
