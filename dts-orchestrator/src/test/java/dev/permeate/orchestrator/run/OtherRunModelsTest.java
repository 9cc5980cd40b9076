package dev.permeate.orchestrator.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.orchestrator.control.Orchestrator;
import dev.permeate.orchestrator.model.World;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Watermakers whose last step is not the flush, or whose timers do not count tenths of a second. */
class OtherRunModelsTest {
    private static final String FLUSH = "  flush: flush\n";

    @TempDir
    private Path folder;

    /** The built-in watermaker with one piece of its profile replaced, seen in that mode for a moment. */
    private World watermaker(String regex, String replacement, int mode) throws IOException {
        try (InputStream builtIn = Profile.class.getResourceAsStream("/profiles/dts-watermaker.yaml")) {
            String profile = new String(builtIn.readAllBytes(), StandardCharsets.UTF_8);
            assertThat(profile).containsPattern(regex);
            Files.writeString(
                    folder.resolve("other.yaml"),
                    profile.replaceFirst("id: dts-watermaker", "id: other").replaceAll(regex, replacement));
        }
        Path fleet = Files.writeString(
                folder.resolve("fleet.yaml"),
                "profiles: [other.yaml]\nunits: [{id: wm, host: plc.example, profile: other}]");
        return new World(FleetLoader.load(fleet).unit("wm").orElseThrow(), new Orchestrator()).panel(mode);
    }

    private World drainingAfterTheFlush() throws IOException {
        return watermaker(FLUSH, "    - {name: drain, mode: 40}\n" + FLUSH, 7).pass(2);
    }

    private World countingSeconds(int mode) throws IOException {
        World world = watermaker("0, timer_unit: 100ms", ", timer_unit: 1s", mode);
        world.plc.millisPerCount = 1000;
        return world;
    }

    @Test
    void aStopIsDoneAtAFlushThatIsNotTheLastStepAndIsRememberedToTheEnd() throws IOException {
        World world = drainingAfterTheFlush();

        assertThat(world.outcomeOf(world.ask("stop")).status()).isEqualTo(Progress.DONE);
        world.pass(5).panel(40).pass(5).panel(2).pass(2);

        assertThat(world.writes()).isEqualTo(World.STOP_OF_PRODUCTION);
        assertThat(world.runLog()).endsWith("step flush", "step drain", "ended drain");
        assertThat(world.operation().run().stoppedBy()).isEqualTo("skipper");
    }

    @Test
    void aWaitingStopIsDoneOnceTheRunIsPastTheFlush() throws IOException {
        World world = drainingAfterTheFlush();
        world.plc.show(31);
        CommandReply stop = world.ask("stop");

        world.panel(40).pass(2);

        assertThat(world.command(stop.id()).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEmpty();
    }

    @Test
    void withNoFlushAStopIsNotDoneUntilTheRunHasEnded() throws IOException {
        World world = watermaker(FLUSH, "  flush: none\n", 7).pass(2);
        CommandReply stop = world.ask("stop");

        assertThat(world.passUntilWritten("mode=8").pass(5).command(stop.id()).ended())
                .isNull();

        assertThat(world.panel(2).outcomeOf(stop).status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEqualTo(World.STOP_OF_PRODUCTION);
    }

    @Test
    void timersInSecondsExplainThePlcsOwnAdvanceButNotThePanels() throws IOException {
        assertThat(countingSeconds(5).pass(250).panelChanges()).isEmpty();
        assertThat(countingSeconds(5).pass(2).linkDownFor(300).pass(2).panelChanges())
                .isEmpty();
        assertThat(countingSeconds(5).pass(170).panel(6).pass(2).panelChanges()).containsExactly("5>6 Mode_Change");
    }

    @ParameterizedTest
    @CsvSource({"200,false", "400,true"})
    void timersInSecondsSayHowLongARunMayBeOutOfSight(int outage, boolean ended) throws IOException {
        World world = countingSeconds(7);
        world.plc.gallonsAMinute = 0;

        world.pass(5).linkDownFor(outage).pass(2);

        assertThat(world.runLog().contains("ended production")).isEqualTo(ended);
    }
}
