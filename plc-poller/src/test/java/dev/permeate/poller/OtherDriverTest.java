package dev.permeate.poller;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.poller.control.RequestExecutor;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Scans, guards, pulses and the journal work with a driver that is not Modbus. */
class OtherDriverTest {
    private final MapProtocol protocol = new MapProtocol();

    @AutoClose
    private final Rig rig = new Rig(protocol);

    @TempDir
    private Path folder;

    private RequestExecutor executor;

    @BeforeEach
    void start() {
        protocol.plc.putAll(Map.of("level", 10L, "mode", 7L));
        executor = rig.executor(folder.resolve("first"));
        rig.scan(List.of(new Unit(
                "a",
                "a",
                "tank.example",
                0,
                0,
                Rig.PROFILE,
                "default",
                Duration.ofDays(1),
                Rig.PATIENT,
                Rig.PROFILE.parameters())));
        rig.first(Snapshot.class, snapshot -> true);
        protocol.requests.clear();
    }

    private PlcRequest submit(PlcAction action) {
        PlcRequest request = rig.request("a", action);
        executor.accept(request);
        return request;
    }

    private List<String> writes() {
        return protocol.requests.stream()
                .filter(request -> request.startsWith("write"))
                .toList();
    }

    @Test
    void aScanHasTheDriversValuesAndStatusesAndTheDerivedTags() {
        Snapshot snapshot = rig.snapshots("a").get(0);

        assertThat(snapshot.link()).isEqualTo(Link.UP);
        assertThat(snapshot.values()).isEqualTo(Map.of("level", 10L, "mode", 7L, "litres", 120L));
        assertThat(snapshot.status("pressure")).isEqualTo(Status.BAD_NOT_SUPPORTED);
    }

    @Test
    void aWriteFollowsItsGuardAndIsReadBack() {
        PlcReply done = rig.reply(submit(new PlcAction.Write("setpoint", 5L, "mode == wanted")));
        PlcReply refused = rig.reply(submit(new PlcAction.Write("setpoint", 6L, "mode == 0")));

        assertThat(done.values()).isEqualTo(Map.of("mode", 7L, "setpoint", 5L));
        assertThat(refused.outcome()).isEqualTo(Outcome.GUARD_FAILED);
        assertThat(protocol.requests).startsWith("read mode", "write setpoint=5", "read setpoint");
        assertThat(writes()).hasSize(1);
        assertThat(rig.journal(2)).containsExactly("write done", "write guard_failed");
    }

    @Test
    void theLastCheckStopsAWriteThatExpiredInsideTheDriver() {
        protocol.beforeLastCheck = () -> rig.clock.move(Duration.ofHours(1));

        assertThat(rig.reply(submit(new PlcAction.Write("setpoint", 5L, null))).outcome())
                .isEqualTo(Outcome.EXPIRED);
        assertThat(writes()).isEmpty();
    }

    @Test
    void aPulseIsHeldAndReleased() {
        PlcReply reply = rig.reply(submit(new PlcAction.Pulse("command", 256L, 0L, 10, "mode == 7")));

        assertThat(reply.released()).isTrue();
        assertThat(writes()).containsExactly("write command=256", "write command=0");
        assertThat(rig.journal(2)).containsExactly("pulse done", "release done");
    }

    @Test
    void aRestartedPollerReleasesFromANoteInTheDriversOwnTerms() throws IOException, InterruptedException {
        PlcRequest pulse = submit(new PlcAction.Pulse("command", 256L, 0L, 600_000, null));
        rig.journal(1);

        try (Rig restarted = new Rig(protocol)) {
            restarted.executor(Rig.copy(folder.resolve("first"), folder.resolve("second")));

            assertThat(restarted.reply(pulse).released()).isTrue();
            assertThat(writes()).containsExactly("write command=256", "write command=0");
        } finally {
            executor.shutDown(Rig.PATIENT);
        }
    }

    @Test
    void rawRegistersAreRefused() {
        PlcReply reply = rig.reply(submit(new PlcAction.WriteRegister(500, 1)));

        assertThat(reply.outcome()).isEqualTo(Outcome.INVALID);
        assertThat(reply.reason()).contains("no registers");
        assertThat(protocol.requests).isEmpty();
    }
}
