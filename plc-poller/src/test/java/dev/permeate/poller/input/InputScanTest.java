package dev.permeate.poller.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.message.InputValue;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.poller.control.RequestExecutor;
import dev.permeate.simulator.RegisterBank;
import dev.permeate.poller.Rig;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Inputs in the scans, reads and guards of a poller with a real socket. */
class InputScanTest {
    private static final Profile PROFILE = ProfileLoader.parse("""
            id: filler
            inputs: {tank_level: {unit: "%"}}
            tags:
              - {name: valve, table: holding, address: 0, type: uint16, write: sequence}
              - {name: room, expression: "100 - tank_level"}
              - {name: both, expression: "valve + tank_level"}
            """);

    private final Rig rig = new Rig();
    private final RegisterBank plc = rig.plc("wm");

    @BeforeEach
    void scan() {
        Unit unit = new Unit(
                "wm",
                "wm",
                "127.0.0.1",
                plc.port(),
                plc.unitId(),
                PROFILE,
                "default",
                Duration.ofMillis(50),
                Rig.PATIENT,
                Map.of());
        rig.scan(List.of(
                unit.withInputs(Map.of("tank_level", new Input("tank_level", "%", Duration.ofHours(1), null)))));
        rig.first(Snapshot.class, snapshot -> snapshot.link() == Link.UP);
    }

    @AfterEach
    void close() throws InterruptedException {
        rig.close();
    }

    private void send(double level) {
        rig.scanners
                .inputs()
                .handOver(new InputValue(1, "wm", "tank_level", rig.clock.instant(), level, null, "sender"));
    }

    @Test
    void anInputAndWhatIsDerivedFromItAreUnknownThenGoodThenStale() {
        assertThat(rig.snapshots("wm").get(0).bad())
                .containsEntry("tank_level", Status.BAD_WAITING_FOR_INITIAL_DATA)
                .containsEntry("room", Status.BAD_WAITING_FOR_INITIAL_DATA);

        send(62.5);
        assertThat(rig.next("wm", snapshot -> snapshot.bad().isEmpty()).values())
                .containsEntry("tank_level", 62.5)
                .containsEntry("room", 37.5);

        rig.clock.move(Duration.ofHours(2));
        Snapshot stale = rig.next("wm", snapshot -> !snapshot.bad().isEmpty());
        assertThat(stale.values()).containsOnlyKeys("valve");
        assertThat(stale.bad().values()).containsOnly(Status.UNCERTAIN_LAST_USABLE_VALUE);
    }

    @Test
    void anInputStaysGoodWhileTheLinkIsDown() {
        send(62.5);

        plc.refuseConnections();

        Snapshot down = rig.next("wm", snapshot -> snapshot.link() == Link.DOWN);
        assertThat(down.values()).containsOnlyKeys("tank_level", "room");
        assertThat(down.bad()).containsOnlyKeys("valve", "both").containsEntry("both", Status.BAD_COMMUNICATION_ERROR);
    }

    @Test
    void aGuardOnAnInputPassesOnlyWhileThatIsGoodAndTrue(@TempDir Path folder) {
        RequestExecutor executor = rig.executor(folder);
        Function<PlcAction, PlcReply> ask = action -> {
            PlcRequest request = rig.request("wm", action);
            executor.accept(request);
            return rig.reply(request);
        };
        PlcAction open = new PlcAction.Write("valve", 1L, "tank_level < 90");

        assertThat(ask.apply(open).reason()).contains("[tank_level] had no value");
        send(95);
        assertThat(ask.apply(open).outcome()).isEqualTo(PlcReply.Outcome.GUARD_FAILED);
        assertThat(ask.apply(new PlcAction.Read(List.of("tank_level"))).values())
                .isEqualTo(Map.of("tank_level", 95.0));
        send(50);
        assertThat(ask.apply(open).outcome()).isEqualTo(PlcReply.Outcome.DONE);
        rig.clock.move(Duration.ofHours(2));
        assertThat(ask.apply(open).reason()).contains("[tank_level] had no value");

        assertThat(Rig.written(plc)).containsExactly(1);
    }
}
