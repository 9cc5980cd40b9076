package dev.permeate.orchestrator.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Operation.Activity.Phase;
import dev.permeate.contracts.message.Operation.Origin;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.orchestrator.control.Orchestrator;
import dev.permeate.orchestrator.model.World;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunTrackerTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 10, 25})
    void aWholeRunIsLoggedAndNothingIsPutDownToThePanel(int speed) {
        World world = World.in(2);
        world.plc.speed = speed;

        CommandState start = world.outcomeOf(world.ask("start"));
        world.passUntil(() -> world.operation().mode() == 7);
        assertThat(world.operation().activity().status()).isEqualTo(Phase.RUNNING);
        assertThat(world.operation().activity().id()).isEqualTo(start.id());
        assertThat(world.operation().activity().step()).isNull();
        assertThat(world.operation().activity().stepsCompleted()).hasSize(5);

        world.outcomeOf(world.ask("stop"));
        assertThat(world.operation().activity().status()).isEqualTo(Phase.RUNNING);
        world.pass(65);

        assertThat(world.operation().activity().status()).isEqualTo(Phase.COMPLETED);
        assertThat(world.operation().run().user()).isEqualTo("skipper");
        assertThat(world.operation().run().endReason()).isEqualTo("stopped by command");
        assertThat(world.operation().run().stoppedBy()).isEqualTo("skipper");
        assertThat(world.runLog())
                .containsExactly(
                        "started priming", "step priming", "step init", "step production", "step flush", "ended flush");
        assertThat(world.panelChanges()).isEmpty();
    }

    @Test
    void aPanelRunIsFollowedAndItsChangesClassed() {
        World world = World.in(2).panel(34).pass(2);
        assertThat(world.operation().activity()).as("mode 34 is idle").isNull();

        world.panel(5).pass(3).panel(7).pass(3).panel(8).pass(3).panel(2).pass(2);

        assertThat(world.panelChanges())
                .containsExactly(
                        "2>34 Process_Start",
                        "34>5 DTS_Start",
                        "5>7 Step_Skip",
                        "7>8 Step_Advance",
                        "8>2 Process_Stop");
        Operation.Activity activity = world.operation().activity();
        assertThat(activity.initiatedBy()).isEqualTo(Origin.EXTERNAL);
        assertThat(activity.status()).isEqualTo(Phase.COMPLETED);
        assertThat(activity.externalStop()).isTrue();
        assertThat(world.operation().run().endReason()).isEqualTo("stopped at the panel");
        assertThat(world.operation().run().stoppedBy()).isEqualTo("panel");
    }

    @Test
    void anAdvanceBeforeTheTimerHasRunOutIsThePanels() {
        assertThat(World.in(5).pass(170).panel(6).pass(2).panelChanges()).containsExactly("5>6 Mode_Change");
    }

    @Test
    void timersExplainWhatHappenedDuringAnOutage() {
        World world = World.in(5).linkDownFor(300).pass(2);
        assertThat(world.operation().mode()).isEqualTo(7);
        assertThat(world.panelChanges()).isEmpty();
    }

    @Test
    void aRunFoundUnderWayIsFollowedWithoutAModeChange() {
        World world = World.in(7);
        assertThat(world.runLog()).containsExactly("started production", "step production");
        assertThat(world.operation().run().initiatedBy()).isEqualTo(Origin.EXTERNAL);
        assertThat(world.panelChanges()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"31,true", "15,false"})
    void aRunningPumpShowsARunBehindAScreenButNotInService(int screen, boolean run) {
        World world = new World().panel(7);
        world.plc.show(screen);

        assertThat(world.pass(2).operation().run() != null).isEqualTo(run);
        assertThat(world.ask("stop").refusal() == null).isEqualTo(run);
    }

    @Test
    void otherScreensNeitherEndARunNorRepeatItsStep() {
        World world = World.in(7);
        for (int screen : List.of(3, 9, 34, 15, 0)) {
            world.plc.show(screen);
            world.pass(2);
        }
        assertThat(world.runLog()).containsExactly("started production", "step production");

        world.panel(65535).pass(2);
        assertThat(world.runLog()).endsWith("ended production");
    }

    @Test
    void aScanFromBeforeOurWriteIsNotThePanel() {
        World world = World.in(7);
        Snapshot old = scan(world, world.now.plusMillis(500));
        world.outcomeOf(world.ask("stop"));

        world.deliver(old);

        assertThat(world.operation().mode()).isEqualTo(8);
        assertThat(world.panelChanges()).isEmpty();
    }

    @Test
    void norIsAScannedModeThatTrailsItsRegister() {
        World world = World.in(2);
        Snapshot trailing = scan(world, world.now.plusMillis(400));
        world.ask("start");

        world.pass(0.3).deliver(trailing);

        assertThat(world.operation().mode()).isEqualTo(34);
        assertThat(world.panelChanges()).isEmpty();
    }

    @Test
    void norIsARawWriteToTheMode() {
        World world = World.in(2);
        world.ask("w", "write", new PlcAction.WriteRegister(1000, 9));

        assertThat(world.pass(2).operation().mode()).isEqualTo(9);
        assertThat(world.panelChanges()).isEmpty();
    }

    @Test
    void aScanFromAClockThatWasAheadDoesNotBlockLaterOnes() {
        World world = World.in(2);
        world.deliver(scan(world, world.now.plusSeconds(3600)));
        assertThat(world.panel(5).pass(2).operation().mode()).isEqualTo(5);
    }

    @Test
    void onlyTheLastTenPanelChangesAreKept() {
        World world = World.in(2);
        IntStream.range(0, 8).forEach(count -> world.panel(9).pass(2).panel(2).pass(2));
        assertThat(world.panelChanges()).hasSize(10);
    }

    @Test
    void scansAndTicksThatChangeNothingStoreNothing() {
        World world = World.in(2);
        int stores = world.stores;

        world.pass(60).linkDownFor(30).pass(30);

        assertThat(world.stores).isEqualTo(stores);
        assertThat(new Orchestrator()
                        .onTick(world.unit, world.state(), world.now)
                        .state())
                .isSameAs(world.state());
    }

    @Test
    void aRunIsStoredTwiceAMinute() {
        World world = World.in(7).pass(60);
        int stores = world.stores;

        assertThat(world.pass(600).stores - stores).isEqualTo(20);
    }

    private static Snapshot scan(World world, Instant time) {
        return new Snapshot(1, "wm", time, Link.UP, world.plc.values(), Map.of(), Map.of(), null);
    }
}
