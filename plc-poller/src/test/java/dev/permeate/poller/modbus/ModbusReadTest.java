package dev.permeate.poller.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.message.Diagnostics;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.poller.Rig;
import dev.permeate.poller.driver.DataValues;
import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.StepwiseRead;
import dev.permeate.poller.plan.FailureCause;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Scans of devices that answer with Modbus exceptions, or not at all. */
class ModbusReadTest extends DriverScenario {
    /** Refuses every read of that holding register, and gives the number of refusals so far. */
    private IntSupplier refuse(int address, int code) {
        AtomicInteger left = plc.replyAt("holding", address, new ModbusReply.Refused(code), ALWAYS);
        return () -> ALWAYS - left.get();
    }

    @Test
    void aMissingBridgedAddressSplitsThePlanOnce() {
        IntSupplier refusals = refuse(105, 0x02);

        assertThat(scans(6)).allMatch(snapshot -> snapshot.bad().isEmpty() && snapshot.error() == null);
        assertThat(refusals.getAsInt()).isOne();
    }

    @ParameterizedTest
    @CsvSource({"1,BAD_NOT_SUPPORTED", "2,BAD_OUT_OF_RANGE", "3,BAD_OUT_OF_RANGE", "4,BAD_DEVICE_FAILURE"})
    void aRefusedTagAloneIsBadAndIsTriedAgain(int code, Status status) {
        refuse(100, code);

        Snapshot narrowed = scans(3).stream()
                .filter(snapshot -> snapshot.values().containsKey("flow"))
                .findFirst()
                .orElseThrow();

        assertThat(narrowed.link()).isEqualTo(Link.UP);
        assertThat(narrowed.bad()).isEqualTo(Map.of("level", status, "litres", status));
        plc.clearFaults();
        assertThat(scans(41).get(40).bad()).isEmpty();
    }

    @Test
    void aRefusedTagIsNotAskedForInEveryScan() {
        IntSupplier refusals = refuse(100, 0x02);

        scans(20);

        assertThat(refusals.getAsInt()).isLessThan(12);
    }

    @Test
    void aTagThatWasRefusedForLongIsBackWithinFifteenSecondsAndItsBlockMergesAgain() {
        refuse(100, 0x02);
        scans(2000);
        plc.clearFaults();

        assertThat(scans(301).get(300).bad()).isEmpty();

        plc.calls.clear();
        scan();
        assertThat(plc.calls).containsExactly("read input 5+1", "read holding 100+13");
    }

    @Test
    void aDeviceThatStaysBusyIsAskedTwiceInEachScan() {
        plc.replyAt("holding", 100, new ModbusReply.Refused(0x06), 10);

        assertThat(scans(5)).allMatch(snapshot -> snapshot.status("mode") == Status.BAD_DEVICE_FAILURE);
        assertThat(scan().bad()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"6,input,5", "10,input,5", "6,holding,100", "10,holding,100"})
    void oneBusyAnswerLeavesNoMarkOnAScan(int code, String table, int address) {
        AtomicInteger left = plc.replyAt(table, address, new ModbusReply.Refused(code), 1);

        Snapshot snapshot = scan();

        assertThat(left).hasValue(0);
        assertThat(snapshot.link()).isEqualTo(Link.UP);
        assertThat(snapshot.bad()).isEmpty();
    }

    @Test
    void aGatewayThatStaysWithoutAPathMeansThatTheLinkIsDown() {
        plc.replyAt("input", 5, new ModbusReply.Refused(0x0A), ALWAYS);

        assertThat(scan().link()).isEqualTo(Link.DOWN);
    }

    @Test
    void aBlockThatIsNeverAnsweredDoesNotTakeTheOthersWithIt() {
        plc.replyAt("input", 5, SILENCE, ALWAYS);

        assertThat(scan().link()).isEqualTo(Link.DOWN);
        assertThat(scanned.probe(Rig.BRIEF)).isInstanceOf(ReadResult.Answered.class);
        Snapshot snapshot = scan();

        assertThat(snapshot.link()).isEqualTo(Link.UP);
        assertThat(snapshot.bad()).containsOnlyKeys("pressure");
    }

    static Stream<ModbusReply> failures() {
        return Stream.of(
                SILENCE,
                new ModbusReply.Failed(FailureCause.GARBLED, "garbled"),
                new ModbusReply.Failed(FailureCause.DROPPED, "dropped"),
                new ModbusReply.Refused(0x0B),
                new ModbusReply.Refused(0x06),
                new ModbusReply.Refused(0x05),
                new ModbusReply.Refused(0x04));
    }

    @ParameterizedTest
    @MethodSource("failures")
    void aBlockThatKeepsFailingInAnyWayIsSplitForGuardsToo(ModbusReply failure) {
        plc.replyAt("holding", 105, failure, ALWAYS);
        scans(25);
        assertThat(scans(20)).allMatch(snapshot -> snapshot.bad().isEmpty());

        DataValues guard = new DataValues();
        StepwiseRead read = driver.prepareRead(
                        Rig.PROFILE,
                        List.of(
                                Rig.PROFILE.tags().get("level"),
                                Rig.PROFILE.tags().get("mode")))
                .read(guard, Rig.BRIEF);
        assertThat(read.step()).isTrue();
        assertThat(read.step()).isFalse();
        assertThat(read.result().error()).isNull();
    }

    @Test
    void aSecondTimeoutEndsAReadEvenWithAnAnswerBetween() {
        Profile profile = ProfileLoader.parse(IntStream.range(0, 6)
                .mapToObj(i -> "{name: t%d, table: holding, address: %d}".formatted(i, 100 * i))
                .collect(Collectors.joining(", ", "{id: six, tags: [", "]}")));
        plc.replyAt("holding", 100, SILENCE, ALWAYS);
        plc.replyAt("holding", 300, SILENCE, ALWAYS);
        StepwiseRead read = driver.prepareRead(profile, profile.scanned()).read(new DataValues(), Rig.BRIEF);

        assertThat(Stream.generate(read::step).takeWhile(more -> more)).hasSize(3);
        assertThat(read.result()).isInstanceOf(ReadResult.Unanswered.class);
    }

    @Test
    void aDeadUnitsBlocksAreNotSplit() {
        scan();
        plc.replyAt("input", 5, SILENCE, ALWAYS);
        plc.replyAt("holding", 100, SILENCE, ALWAYS);
        assertThat(scans(20)).allMatch(snapshot -> snapshot.link() == Link.DOWN);

        plc.clearFaults();
        scan();
        plc.calls.clear();
        scan();
        assertThat(plc.calls).containsExactlyInAnyOrder("read input 5+1", "read holding 100+13");
    }

    @Test
    void aBlockThatWasSplitForSilenceIsTriedWholeAgainWithNoTagSpoilt() {
        AtomicInteger left = plc.replyAt("holding", 105, SILENCE, 4);
        scans(5);

        assertThat(scans(8000)).allMatch(snapshot -> snapshot.bad().isEmpty() && snapshot.error() == null);
        assertThat(left).hasValue(0);
        plc.calls.clear();
        scan();
        assertThat(plc.calls).containsExactlyInAnyOrder("read input 5+1", "read holding 100+13");
    }

    @Test
    void tagsThatAreNeverAnsweredAreLeftOutAndTheLinkStaysUp() {
        plc.replyAt("holding", 101, SILENCE, ALWAYS);
        plc.replyAt("holding", 111, SILENCE, ALWAYS);
        scans(30);
        plc.calls.clear();

        assertThat(scans(200)).allSatisfy(snapshot -> {
            assertThat(snapshot.link()).isEqualTo(Link.UP);
            assertThat(snapshot.bad()).containsOnlyKeys("flow", "setpoint");
        });
        assertThat(plc.calls).filteredOn("read holding 101+1"::equals).hasSizeBetween(1, 5);
    }

    @Test
    void aReadOnAConnectionThatThePeerHasClosedIsRepeatedAndCountsOnce() {
        scan();
        plc.peerClosed = true;

        assertThat(scan().bad()).isEmpty();

        Diagnostics diagnostics = counters.diagnostics("a", "poller", Link.UP, 0, 0);
        assertThat(diagnostics.reads()).isEqualTo(4);
        assertThat(diagnostics.reconnects()).isOne();
    }
}
