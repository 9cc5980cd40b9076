package dev.permeate.poller.peers;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Diagnostics;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.poller.Rig;
import dev.permeate.poller.control.RequestExecutor;
import dev.permeate.poller.driver.WriteResult;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What every driver must do, against a peer that we did not write and through a proxy that spoils the link. The peer's
 * pressure is 111, its level 222 and its mode 7. It has no tag "missing", and "command" and "setpoint" can be written.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class DriverContract {
    /** Only where a timeout is meant to pass. */
    static final String BRIEF = "1s";

    static final String PATIENT = "30s";

    PeerProcess peer;
    FaultProxy proxy;
    Rig rig;
    Path folder;
    private int writesBefore;

    abstract PeerProcess startPeer(Path peerFolder);

    /** The unit's keys for a PLC at that port. */
    abstract String keys(int port);

    /** The profile's keys. */
    abstract String profile();

    boolean isSerialBehindTheProxy() {
        return false;
    }

    int dropsToSurvive() {
        return 100;
    }

    @BeforeAll
    void startOnce(@TempDir Path peerFolder) {
        peer = startPeer(peerFolder);
    }

    @BeforeEach
    void start(@TempDir Path own) throws IOException {
        folder = own;
        proxy = new FaultProxy(peer.port(), isSerialBehindTheProxy());
        rig = new Rig();
        writesBefore = peer.writes().size();
    }

    @AfterEach
    void stop() throws Exception {
        rig.close();
        proxy.close();
    }

    @AfterAll
    void stopOnce() {
        Optional.ofNullable(peer).ifPresent(PeerProcess::close);
    }

    Unit unit(String timeout, String profile) {
        return Rig.unitOf(keys(proxy.port()) + ", scan: 50ms, timeout: " + timeout, profile);
    }

    DirectDriver connected(String timeout) {
        DirectDriver plc = new DirectDriver(rig, unit(timeout, profile()));
        assertThat(plc.good("pressure")).isEqualTo(111L);
        return plc;
    }

    /** The peer reports a write a moment after it, so a last one is made and waited for, and not counted. */
    int writesCarriedOut(DirectDriver plc) {
        plc.good("level");
        int before = peer.writes().size();
        long mark = ThreadLocalRandom.current().nextLong(1000, 30_000);
        assertThat(plc.write("setpoint", mark)).isInstanceOf(WriteResult.Done.class);
        Rig.until(() -> peer.writes().stream().skip(before).anyMatch(line -> line.contains(asReported(mark))));
        return peer.writes().size() - writesBefore - 1;
    }

    String asReported(long value) {
        return Long.toString(value);
    }

    @Test
    void oneUnknownTagSparesTheRest() {
        Snapshot read = connected(PATIENT).read();

        assertThat(read.values()).containsAllEntriesOf(Map.of("pressure", 111L, "level", 222L, "mode", 7L));
        assertThat(read.bad()).containsOnlyKeys("missing").doesNotContainValue(Status.BAD_COMMUNICATION_ERROR);
    }

    @ParameterizedTest
    @ValueSource(strings = {"LOSE_REPLY", "CUT_AT_REPLY", "LATE_REPLY"})
    void aWriteWithNoReplyIsSentOnceAndItsOutcomeIsUnknown(FaultProxy.Fault fault) {
        DirectDriver plc = connected(BRIEF);
        long value = 10 + fault.ordinal();

        WriteResult result = plc.write("setpoint", value, () -> {
            proxy.inject(fault);
            return true;
        });

        assertThat(result).isInstanceOf(WriteResult.Unknown.class);
        assertThat(plc.good("setpoint")).isEqualTo(value);
        assertThat(writesCarriedOut(plc)).isOne();
    }

    @Test
    void theLastCheckComesAfterConnectingAndCanHoldTheWriteBack() {
        DirectDriver plc = connected(PATIENT);
        plc.driver.disconnect();
        long reconnects = plc.counters.diagnostics("a", "", Link.UP, 0, 0).reconnects();

        WriteResult result = plc.write("setpoint", 1L, () -> {
            assertThat(plc.counters.diagnostics("a", "", Link.UP, 0, 0).reconnects())
                    .isEqualTo(reconnects + 1);
            return false;
        });

        assertThat(result).isEqualTo(new WriteResult.NotSent("its last check failed", false));
        assertThat(writesCarriedOut(plc)).isZero();
    }

    @Test
    void aLateReplyIsNeverAnotherTagsValue() {
        DirectDriver plc = connected(BRIEF);
        proxy.inject(FaultProxy.Fault.LATE_REPLY);

        assertThat(plc.read("pressure").status("pressure")).isEqualTo(Status.BAD_COMMUNICATION_ERROR);
        assertThat(plc.good("level")).isEqualTo(222L);
        assertThat(plc.good("mode")).isEqualTo(7L);
    }

    @Test
    void aSilentPeerIsDownAfterTwoRequestsAtMostAndIsFoundAgain() {
        rig.scan(List.of(unit(BRIEF, profile())));
        rig.next("a", snapshot -> snapshot.values().containsKey("mode"));
        int seen = rig.all(Diagnostics.class).size();
        proxy.inject(FaultProxy.Fault.SILENCE);

        rig.next("a", snapshot -> snapshot.link() == Link.DOWN);
        rig.letScansPass("a", 10);
        assertThat(rig.next("a", snapshot -> true).values()).isEmpty();
        assertThat(rig.all(Diagnostics.class).stream()
                        .skip(seen)
                        .filter(each -> each.link() == Link.DOWN)
                        .findFirst())
                .hasValueSatisfying(down -> assertThat(down.lastError()).contains("no reply within 1000 ms"));

        proxy.inject(FaultProxy.Fault.NONE);
        assertThat(rig.next("a", snapshot -> snapshot.values().containsKey("level"))
                        .values())
                .containsEntry("level", 222L);
    }

    @Test
    void aSilentPeerCostsAReadNoMoreThanTwoTimeouts() {
        DirectDriver plc = connected(BRIEF);
        long requests = plc.counters.requests();
        proxy.inject(FaultProxy.Fault.SILENCE);

        assertThat(plc.read().values()).isEmpty();
        assertThat(plc.counters.requests() - requests).isBetween(1L, 2L);
    }

    @Test
    void droppedConnectionsLeakNoThreadOrSocket() {
        DirectDriver plc = connected(PATIENT);
        long files = openFiles();
        long threads = threads();

        for (int drops = 0; drops < dropsToSurvive(); drops++) {
            proxy.inject(FaultProxy.Fault.CUT_AT_REPLY);
            assertThat(plc.good("level")).isEqualTo(222L);
        }

        Rig.until(() -> proxy.connections() == 1);
        assertThat(openFiles()).isLessThan(files + dropsToSurvive() / 2);
        assertThat(threads()).isLessThan(threads + dropsToSurvive() / 2);
    }

    @Test
    void aGuardedPulseIsReleasedFromItsNoteAloneAfterAKill() throws Exception {
        rig.scan(List.of(unit(PATIENT, profile())));
        rig.next("a", snapshot -> snapshot.values().containsKey("mode"));
        RequestExecutor executor = rig.executor(folder.resolve("first"));
        PlcRequest wrongMode = rig.request("a", new PlcAction.Pulse("command", 256L, 0L, 600_000, "mode == 0"));
        executor.accept(wrongMode);
        assertThat(rig.reply(wrongMode).outcome()).isEqualTo(PlcReply.Outcome.GUARD_FAILED);
        executor.accept(rig.request("a", new PlcAction.Pulse("command", 256L, 0L, 600_000, "mode == 7")));
        assertThat(rig.journal(2)).endsWith("pulse done");
        rig.next("a", snapshot -> Objects.equals(snapshot.values().get("command"), 256L));

        Path left = Rig.copy(folder.resolve("first"), folder.resolve("second"));
        rig.scan(List.of());
        assertThat(rig.executor(left).problems()).isEmpty();

        assertThat(rig.journal(4)).contains("release done");
        rig.scan(List.of(unit(PATIENT, profile())));
        rig.next("a", snapshot -> Objects.equals(snapshot.values().get("command"), 0L));
        executor.shutDown(Rig.PATIENT);
    }

    private static long openFiles() {
        return ((UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getOpenFileDescriptorCount();
    }

    private static long threads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !thread.getName().equals("proxy"))
                .count();
    }
}
