package dev.permeate.orchestrator.sequence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.message.Operation.Origin;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.orchestrator.model.ModelPoller.WriteFault;
import dev.permeate.orchestrator.model.World;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class StartAndSkipTest {
    private static final List<String> WHOLE_START = List.of("mode=34", "command=256", "command=0", "mode=5");

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 9, 31, 32, 33, 65535})
    void startRequestsPressesAndPrimes(int screen) {
        World world = World.in(2);
        world.plc.show(screen);

        CommandState start = world.outcomeOf(world.ask("start"));

        assertThat(start.status()).isEqualTo(Progress.DONE);
        assertThat(world.writes()).isEqualTo(WHOLE_START);
        assertThat(world.gapAfter(0)).isBetween(Duration.ofSeconds(2), Duration.ofMillis(2200));
        assertThat(world.gapAfter(1)).isEqualTo(Duration.ofSeconds(2));
        assertThat(world.gapAfter(2))
                .as("the rest of the valve timer")
                .isBetween(Duration.ofSeconds(13), Duration.ofMillis(13_500));
    }

    @Test
    void theFirstWriteLeavesWithTheAcceptance() {
        World world = World.in(2);

        CommandReply reply = world.ask("start");

        assertThat(world.published(PlcRequest.class).get(0).action()).isInstanceOf(PlcAction.Read.class);
        assertThat(world.published(PlcRequest.class).get(1).time()).isEqualTo(reply.time());
        assertThat(reply.operation().activity().step()).isEqualTo("request");
        assertThat(reply.operation().activity().targetMode()).isEqualTo(5);
    }

    @Test
    void theRequestIsLeftOutInMode34() {
        World world = World.in(34);
        world.outcomeOf(world.ask("start"));
        assertThat(world.writes()).containsExactly("command=256", "command=0", "mode=5");
    }

    @Test
    void theLastWriteIsLeftOutIfThePlcPrimesByItself() {
        World world = World.in(2);
        world.plc.eager = true;

        assertThat(world.outcomeOf(world.ask("start")).status()).isEqualTo(Progress.DONE);

        assertThat(world.writes()).containsExactly("mode=34", "command=256", "command=0");
        assertThat(world.operation().run().initiatedBy()).isEqualTo(Origin.API);
        assertThat(world.panelChanges()).isEmpty();
    }

    @Test
    void aStuckValveTimerIsGivenFifteenSeconds() {
        World world = World.in(2);
        world.plc.valveStuck = true;

        world.outcomeOf(world.ask("start"));

        assertThat(world.writes()).isEqualTo(WHOLE_START);
        assertThat(world.gapAfter(2)).isBetween(Duration.ofSeconds(15), Duration.ofMillis(15_200));
    }

    @ParameterizedTest
    @CsvSource({
        "start,5",
        "start,6",
        "start,7",
        "start,8",
        "start,15",
        "start,18",
        "start,99",
        "skip,2",
        "skip,7",
        "skip,8",
        "skip,34",
        "stop,2",
        "stop,34",
        "stop,16"
    })
    void aCommandOutsideTheTableIsRefusedByModeAndIsNoFailure(String command, int mode) {
        World world = World.in(mode);

        CommandReply reply = world.ask(command);

        assertThat(reply.refusal()).isEqualTo(Refusal.WRONG_STATE);
        assertThat(reply.reason()).contains("mode " + mode);
        assertThat(world.pass(5).writes()).isEmpty();
        assertThat(world.operation().commandFailed()).isFalse();
    }

    @Test
    void startIsRefusedWhileAPumpRunsOrCannotBeRead() {
        World world = World.in(2);
        world.plc.pumpStuck = true;
        assertThat(world.ask("start").reason()).contains("a pump is running");

        world.plc.pumpStuck = false;
        world.plc.unreadable.add("flush_solenoid");
        assertThat(world.ask("start").reason()).contains("could not be read");
    }

    @Test
    void startIsRefusedWhileARunIsBehindAnotherScreen() {
        World world = World.in(5);
        world.plc.show(9);
        assertThat(world.ask("start").reason()).contains("a run is under way", "mode 9 (Settings)");
    }

    @Test
    void theFreshReadDecidesNotTheLastScan() {
        World world = World.in(2).pass(0.1).panel(7);
        assertThat(world.operation().mode()).isEqualTo(2);
        assertThat(world.ask("start").reason()).contains("mode 7");
    }

    @Test
    void aSecondCommandIsRefusedWhileOneIsDecidedOrRuns() {
        World world = World.in(2);
        world.send("start");
        assertThat(world.ask("start").refusal()).isEqualTo(Refusal.BUSY);
        assertThat(world.pass(1).ask("skip").refusal()).isEqualTo(Refusal.BUSY);
    }

    @Test
    void aPanelChangeEndsTheStartWithoutFurtherWritesAndTheNextGoodCommandClearsTheFailure() {
        World world = World.in(2);
        CommandReply reply = world.ask("start");
        world.pass(1).panel(2);

        CommandState start = world.outcomeOf(reply);

        assertThat(start.status()).isEqualTo(Progress.FAILED);
        assertThat(start.reason()).contains("press_start", "mode 2 (Home)");
        assertThat(world.pass(30).writes()).containsExactly("mode=34");
        assertThat(world.panelChanges()).containsExactly("34>2 Process_Stop");
        assertThat(world.operation().activity().error()).isEqualTo(start.reason());
        assertThat(world.operation().commandFailed()).isTrue();

        world.outcomeOf(world.ask("start"));
        assertThat(world.operation().commandFailed()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.2, 1.5, 2.3, 3.9, 8})
    void aStartSurvivesAShortInterruptionButNotALongOne(double after) {
        World brief = World.in(2);
        CommandReply survivor = brief.ask("start");
        brief.pass(after).orchestratorAwayFor(4);
        assertThat(brief.outcomeOf(survivor).status()).isEqualTo(Progress.DONE);
        assertThat(brief.writes()).isEqualTo(WHOLE_START);

        World lengthy = World.in(2);
        CommandReply victim = lengthy.ask("start");
        lengthy.pass(after).orchestratorAwayFor(5.2);
        assertThat(lengthy.outcomeOf(victim).status()).isEqualTo(Progress.FAILED);
        assertThat(lengthy.pass(60).writes()).doesNotContain("mode=5");
        assertThat(lengthy.plc.command).isZero();
        assertThat(lengthy.operation().run())
                .as("an abandoned start leaves no run")
                .isNull();
    }

    @Test
    void aStartFailsIfTheLinkIsAwayForMoreThanFiveSeconds() {
        World world = World.in(2);
        CommandReply reply = world.ask("start");
        world.passUntilWritten("command=0").linkDownFor(6);

        assertThat(world.outcomeOf(reply).reason()).contains("interrupted");
        assertThat(world.pass(60).writes()).doesNotContain("mode=5");
    }

    @ParameterizedTest
    @EnumSource(names = {"APPLIED_WITHOUT_REPLY", "LOST"})
    void aWriteOfUnknownOutcomeIsReportedAndNotSentAgain(WriteFault fault) {
        World world = World.in(2);
        world.poller.faults.add(fault);

        assertThat(world.outcomeOf(world.ask("start")).reason())
                .contains("unknown", "mode last read " + world.plc.mode());

        assertThat(world.pass(60).writes()).containsExactly("mode=34");
        assertThat(world.operation().commandFailed()).isTrue();
    }

    @Test
    void aSuccessorReleasesThePulseOfALostPollerAndNothingStartsMeanwhile() {
        World world = World.in(2);
        CommandReply reply = world.ask("start");
        world.passUntilWritten("command=256").poller.lose();
        world.orchestratorAwayFor(1).pass(20);
        assertThat(world.state().pulseOpen()).isTrue();

        world.poller.alive = true;
        world.pass(0.2);

        assertThat(world.writes()).containsExactly("mode=34", "command=256", "command=0");
        assertThat(world.state().pulseOpen()).isFalse();
        assertThat(world.command(reply.id()).reason()).contains("unknown");
    }

    @Test
    void skipInPrimingIsDoneWhenThePlcMovesOn() {
        World world = World.in(5);

        assertThat(world.outcomeOf(world.ask("skip")).status()).isEqualTo(Progress.DONE);

        assertThat(world.writes()).containsExactly("skip=32841");
        assertThat(world.pass(2).panelChanges()).isEmpty();
    }

    @Test
    void skipInPrimingFailsAfterTenSeconds() {
        World world = World.in(5);
        world.plc.ignoresSkip = true;

        CommandState skip = world.outcomeOf(world.ask("skip"));

        assertThat(skip.status()).isEqualTo(Progress.FAILED);
        assertThat(Duration.between(skip.accepted(), skip.ended()))
                .isBetween(Duration.ofSeconds(10), Duration.ofMillis(10_300));
    }

    @Test
    void skipInInitialisationWritesTheModeUnlessThePlcIsThere() {
        World world = World.in(6);
        world.outcomeOf(world.ask("skip"));
        assertThat(world.writes()).containsExactly("skip=32968", "mode=7");
        assertThat(world.gapAfter(0)).isGreaterThanOrEqualTo(Duration.ofSeconds(1));

        World eager = World.in(6);
        eager.plc.eager = true;
        assertThat(eager.outcomeOf(eager.ask("skip")).status()).isEqualTo(Progress.DONE);
        assertThat(eager.writes()).containsExactly("skip=32968");
    }
}
