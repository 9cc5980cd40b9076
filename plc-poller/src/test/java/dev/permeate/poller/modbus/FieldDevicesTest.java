package dev.permeate.poller.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.poller.Rig;
import dev.permeate.poller.control.RequestExecutor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each device is first met with no setting, where the error must name the cure, and then with that cure. */
class FieldDevicesTest {
    private static final String TWO_BLOCKS = """
            tags: [{name: near, table: holding, address: 11}, {name: far, table: holding, address: 500, write: tune},
            {name: lamp, table: coil, address: 1, write: operate, scan: false}]
            """;

    @AutoClose
    private final OddDevice device = new OddDevice();

    @AutoClose
    private final Rig rig = new Rig();

    @TempDir
    private Path folder;

    FieldDevicesTest() throws IOException {}

    private void scan(String keys, String profile) {
        rig.scan(List.of(Rig.unitOf(device.keys() + ", scan: 100ms, " + keys, profile)));
    }

    private void awaitError(String text) {
        rig.next("a", snapshot -> String.valueOf(snapshot.error()).contains(text));
    }

    private void awaitAllGood() {
        rig.next("a", snapshot -> snapshot.bad().isEmpty());
    }

    private PlcReply write(String tag, Object value, String guard) {
        PlcRequest request = rig.request("a", new PlcAction.Write(tag, value, guard));
        rig.executor(folder).accept(request);
        return rig.reply(request);
    }

    @Test
    void oneThatNeedsAPauseGetsItBeforeEveryRequest() {
        device.deafAfterReply = Duration.ofMillis(50);
        scan("timeout: 700ms", TWO_BLOCKS);
        awaitError("set request_gap");

        scan("timeout: 30s, request_gap: 80ms", TWO_BLOCKS);
        awaitAllGood();
        int ignored = device.ignored.get();
        assertThat(write("far", 9L, "near == 11").values()).containsEntry("far", 9L);
        rig.letScansPass("a", 3);
        assertThat(device.ignored).hasValue(ignored);
    }

    @Test
    void oneThatAnswersItsProbesAndNoScanStillGivesASnapshotEachPeriod() {
        device.deafAfterReply = Duration.ofMillis(400);
        scan("timeout: 2s", "tags: [{name: near, table: holding, address: 11}]");
        rig.next("a", snapshot -> snapshot.link() == Link.DOWN);
        int seen = rig.snapshots("a").size();
        int ignored = device.ignored.get();

        // The next request that is ignored is the scan after a good probe, which then waits for twenty periods.
        Rig.until(() -> device.ignored.get() > ignored + 1);
        assertThat(rig.snapshots("a").size() - seen).isGreaterThan(8);
    }

    @Test
    void oneThatIsSlowToWakeIsLeftAloneAfterConnecting() {
        device.deafAfterConnecting = Duration.ofMillis(500);
        scan("timeout: 300ms", TWO_BLOCKS);
        awaitError("set connect_delay");

        scan("timeout: 1s", "connect_delay: 700ms, " + TWO_BLOCKS);
        awaitAllGood();
    }

    @Test
    void aPauseThatIsLongerThanTwoTimeoutsDoesNotPassForSilence() {
        scan("timeout: 1s, connect_delay: 2500ms", TWO_BLOCKS);

        assertThat(rig.first(Snapshot.class, snapshot -> true).bad()).isEmpty();
    }

    @Test
    void oneWithNoSingleWritesIsWrittenWithFunctions15And16() {
        device.hasSingleWrites = false;
        scan("timeout: 30s", TWO_BLOCKS);
        awaitAllGood();
        assertThat(write("far", 9L, null).reason()).contains("exception 01", "write_function: 16");
        assertThat(write("lamp", true, null).reason()).contains("write_function: 15");

        scan("timeout: 30s, write_function: 16", TWO_BLOCKS);
        awaitAllGood();
        assertThat(write("far", 9L, null).values()).containsEntry("far", 9L);
        assertThat(write("lamp", true, null).outcome()).isEqualTo(PlcReply.Outcome.DONE);
        assertThat(device.writeFunctions).containsExactly(16, 15);
    }

    @ParameterizedTest
    @CsvSource({"unit_id,unit_id", "transaction_id,transaction_id", "counted padding,length", "trailing padding,length"
    })
    void eachWrongPartOfAReplyIsToleratedOnlyByItsOwnName(String fault, String part) {
        device.spoil = reply -> switch (fault) {
            case "unit_id" -> ByteBuffer.wrap(reply).put(6, (byte) 1).array();
            case "transaction_id" -> ByteBuffer.wrap(reply).putChar(0, (char) 0).array();
            default ->
                ByteBuffer.allocate(reply.length + 1)
                        .put(reply)
                        .put((byte) 0x5F)
                        .put(5, (byte) (reply[5] + (fault.startsWith("counted") ? 1 : 0)))
                        .array();
        };
        String others = Stream.of("unit_id", "transaction_id", "length")
                .filter(other -> !other.equals(part))
                .collect(Collectors.joining(", "));
        scan("unit_id: 5, timeout: 30s, tolerate: [" + others + "]", TWO_BLOCKS);
        awaitError("set tolerate: [" + part + "]");
        assertThat(rig.snapshots("a")).allMatch(snapshot -> snapshot.values().isEmpty());

        scan("unit_id: 5, timeout: 30s, tolerate: [" + part + "]", TWO_BLOCKS);
        assertThat(rig.next("a", snapshot -> snapshot.bad().isEmpty()).values())
                .isEqualTo(Map.of("near", 11L, "far", 500L));
        assertThat(write("far", 9L, null).outcome()).isEqualTo(PlcReply.Outcome.DONE);
    }

    @Test
    void oneThatIgnoresItsOnlyBlockHasItSplit() {
        device.missingRegister = 101;
        scan(
                "timeout: 500ms",
                "tags: [{name: one, table: holding, address: 100}, {name: two, table: holding, address: 102, write: tune}]");
        awaitAllGood();

        assertThat(write("two", 9L, "one == 100 && two == 102").outcome()).isEqualTo(PlcReply.Outcome.DONE);
    }

    @Test
    void aValueThatMeansNoSensorIsBadAndAScaleMayLieInARegister() {
        device.registers.putAll(Map.of(1, 0x8000, 2, 702, 3, 0xFFFF));
        scan("timeout: 30s", """
                tags: [{name: absent, table: holding, address: 1, type: int16, scale: 0.1, invalid: [-32768]},
                {name: digits, table: holding, address: 2, type: int16, invalid: [-32768]}, {name: factor, table: holding, address: 3, type: int16},
                {name: scaled, expression: 'digits * pow(10, factor)'}, {name: flagged, expression: 'bit(digits, 1)'}, {name: twice, expression: absent * 2}]
                """);
        Snapshot read = rig.first(Snapshot.class, snapshot -> true);

        assertThat(read.bad())
                .isEqualTo(Map.of("absent", Status.BAD_SENSOR_FAILURE, "twice", Status.BAD_SENSOR_FAILURE));
        assertThat(read.values()).containsEntry("scaled", 70.2).containsEntry("flagged", true);
    }

    @Test
    void aDeadUnitThatHoldsTheBusIsSeldomProbedButACommandReachesItAtOnce() {
        device.holdsBus = Duration.ofSeconds(2);
        device.deadUnit = 1;
        rig.scan(List.copyOf(FleetLoader.parse("""
                units: [{id: a, profile: own, scan: 100ms, %1$s}, {id: neighbour, unit_id: 2, profile: own, scan: 100ms, timeout: 30s, %1$s}]
                profiles: [{id: own, %2$s}]
                """.formatted(device.keys(), TWO_BLOCKS.replace('\n', ' ')))
                .units()
                .values()));
        rig.next("a", snapshot -> Boolean.TRUE.equals(snapshot.probedSeldom()));
        int probes = device.ignored.get();
        rig.letScansPass("neighbour", 30);
        assertThat(device.ignored).hasValue(probes);

        device.deadUnit = -1;
        RequestExecutor executor = rig.executor(folder);
        PlcRequest onDemand = rig.onDemand("a", new PlcAction.Read(List.of("near")));
        executor.accept(onDemand);
        assertThat(rig.reply(onDemand).reason()).startsWith("the link is down");
        PlcRequest forStop = rig.request("a", new PlcAction.Read(List.of("near")));
        executor.accept(forStop);
        assertThat(rig.reply(forStop).values()).containsEntry("near", 11L);
        assertThat(write("far", 9L, "near == 11").outcome()).isEqualTo(PlcReply.Outcome.DONE);
    }
}
