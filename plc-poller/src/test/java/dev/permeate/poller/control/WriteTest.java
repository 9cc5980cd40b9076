package dev.permeate.poller.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.contracts.profile.Table;
import dev.permeate.poller.Rig;
import dev.permeate.poller.endpoint.RequestPriority;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.LinkFault;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WriteTest extends ControlScenario {
    WriteTest() {
        super(ONCE);
    }

    @Test
    void aWriteIsReadBackJournalledAndSoonScanned() throws UnreadableMessageException {
        plc.set(Area.HOLDING, Rig.MODE, 7);

        PlcReply reply = ask(new PlcAction.Write("setpoint", -5L, "mode == wanted"));

        assertThat(reply.outcome()).isEqualTo(Outcome.DONE);
        assertThat(reply.values()).isEqualTo(Map.of("mode", 7L, "setpoint", -5L));
        assertThat(Rig.written(plc)).containsExactly(65_531);
        Event event = rig.first(Event.class, next -> next.kind() == Event.Kind.WRITE);
        assertThat(event.user()).isEqualTo("skipper");
        assertThat(event.detailsAs(EventDetails.Write.class))
                .isEqualTo(new EventDetails.Write(
                        reply.id(),
                        "command-1",
                        "write",
                        "setpoint",
                        "holding",
                        Rig.SETPOINT,
                        -5L,
                        Outcome.DONE,
                        null,
                        -5L));
        rig.first(Snapshot.class, snapshot -> Objects.equals(snapshot.values().get("setpoint"), -5L));
    }

    @Test
    void theGuardIsReadFromThePlcNotFromTheLastScan() {
        plc.set(Area.HOLDING, Rig.MODE, 8);

        PlcReply reply = ask(new PlcAction.Write("setpoint", 1L, "mode == 0"));

        assertThat(reply.outcome()).isEqualTo(Outcome.GUARD_FAILED);
        assertThat(reply.values()).isEqualTo(Map.of("mode", 8L));
        assertThat(plc.writes()).isEmpty();
        assertThat(rig.journal(1)).containsExactly("write guard_failed");
    }

    @Test
    void aGuardThatCannotBeReadAllowsNothing() {
        plc.inject(LinkFault.refuse(0x04).at(Area.HOLDING, Rig.MODE));

        assertThat(ask(new PlcAction.Write("setpoint", 1L, "mode != 7")).outcome())
                .isEqualTo(Outcome.NOT_SENT);
        assertThat(plc.writes()).isEmpty();
    }

    @Test
    void aGuardIsAsOldAsItsFirstBlock() {
        AtomicInteger reads = new AtomicInteger();
        plc.inject(LinkFault.delay(Duration.ofMillis(1100)).when(read -> reads.incrementAndGet() == 2));

        PlcReply reply = ask(new PlcAction.Write("setpoint", 1L, "pressure == 111 && mode == 0"));

        assertThat(reply.reason()).contains("no longer fresh");
        assertThat(plc.writes()).isEmpty();
    }

    private void whileTheGuardIsRead(Runnable change) {
        plc.inject(LinkFault.delay(Duration.ofMillis(1)).when(request -> {
            change.run();
            return true;
        }));
    }

    @Test
    void theDeadlineIsCheckedAfterTheGuard() {
        whileTheGuardIsRead(() -> rig.clock.move(Duration.ofHours(1)));

        assertThat(ask(new PlcAction.Write("setpoint", 1L, "mode == 0")).outcome())
                .isEqualTo(Outcome.EXPIRED);
        assertThat(plc.writes()).isEmpty();
        assertThat(rig.journal(1)).containsExactly("write expired");
    }

    @Test
    void theLeaseIsCheckedAfterTheGuard() {
        whileTheGuardIsRead(() -> rig.holdsUnits = false);

        assertThat(ask(new PlcAction.Write("setpoint", 1L, "mode == 0")).outcome())
                .isEqualTo(Outcome.NOT_SENT);
        assertThat(plc.writes()).isEmpty();
    }

    @Test
    void aWriteThatIsAppliedAndNotAnsweredIsSentOnceAndReadBack() {
        plc.inject(LinkFault.dropAfterApplying().onWrites());

        PlcReply reply = ask(new PlcAction.Write("setpoint", 9L, null));

        assertThat(reply.outcome()).isEqualTo(Outcome.UNKNOWN);
        assertThat(reply.values()).containsEntry("setpoint", 9L);
        rig.first(Snapshot.class, snapshot -> Objects.equals(snapshot.values().get("setpoint"), 9L));
        assertThat(Rig.written(plc)).containsExactly(9);
        assertThat(rig.journal(1)).containsExactly("write unknown");
    }

    @ParameterizedTest
    @CsvSource({"2,REFUSED", "6,REFUSED", "10,REFUSED", "5,UNKNOWN", "11,UNKNOWN"})
    void anExceptionIsARefusalUnlessItLeavesDoubt(int code, Outcome outcome) {
        plc.inject(LinkFault.refuse(code).onWrites());

        PlcReply reply = ask(new PlcAction.WriteRegister(500, 1));

        assertThat(reply.outcome()).isEqualTo(outcome);
        assertThat(reply.registers())
                .containsExactly(new PlcReply.Registers(Table.HOLDING, 500, Status.GOOD, List.of(0)));
        assertThat(plc.writes()).hasSize(1);
    }

    @Test
    void aConnectionThatWasClosedWhileIdleIsNoticedBeforeTheWrite() {
        plc.cutLink();
        Rig.until(() -> plc.connections().current() == 0);

        assertThat(ask(new PlcAction.WriteRegister(500, 1)).outcome()).isEqualTo(Outcome.DONE);
        assertThat(Rig.written(plc)).containsExactly(1);
    }

    @Test
    void aBitKeepsTheRestOfItsRegister() {
        plc.set(Area.HOLDING, 112, 0x8001);

        ask(new PlcAction.Write("lamp", true, null));
        ask(new PlcAction.Write("lamp", false, null));

        assertThat(Rig.written(plc)).containsExactly(0x8009, 0x8001);
    }

    @Test
    void whatMakesNoSenseIsRefusedBeforeTheWire() {
        long requests = plc.requests();

        assertThat(Stream.of(
                        new PlcAction.Write("level", 1L, null),
                        new PlcAction.Write("litres", 1L, null),
                        new PlcAction.Write("nothing", 1L, null),
                        new PlcAction.Write("setpoint", 51L, null),
                        new PlcAction.Write("mode", 70_000L, null),
                        new PlcAction.Write("mode", "seven", null),
                        new PlcAction.Write("mode", 1L, "nothing == 1"),
                        new PlcAction.WriteRegister(1, 70_000),
                        new PlcAction.WriteRegister(-1, 1),
                        new PlcAction.Pulse("command", 1L, -1L, 10, null),
                        new PlcAction.Pulse("command", 1L, 0L, -1, null),
                        new PlcAction.Release("pulse", "level", 0L),
                        new PlcAction.Read(List.of("nothing")),
                        new PlcAction.ReadRegisters(List.of(new PlcAction.Range(Table.INPUT, 0, 126))),
                        new PlcAction.ReadRegisters(List.of(new PlcAction.Range(Table.INPUT, 65_535, 2)))))
                .allSatisfy(action -> assertThat(ask(action).outcome()).isEqualTo(Outcome.INVALID));
        assertThat(plc.requests()).isEqualTo(requests);
    }

    @Test
    void withTheLinkDownTheAnswerComesBeforeAcceptReturns() {
        plc.powerOff();
        rig.scanners.of("a").scanSoon();
        rig.first(Event.class, event -> event.message().contains("down"));

        submit(new PlcAction.Write("setpoint", 1L, null));

        assertThat(rig.all(PlcReply.class)).extracting(PlcReply::outcome).containsExactly(Outcome.NOT_SENT);
    }

    @Test
    void aFloodOfReadsOnDemandIsCutOffAndACommandGoesAheadOfIt() throws InterruptedException {
        CountDownLatch busy = new CountDownLatch(1);
        CompletableFuture<Boolean> gate = new CompletableFuture<>();
        rig.scanners.of("a").device().submit(RequestPriority.SCAN, () -> {
            busy.countDown();
            return gate.join();
        });
        busy.await();
        for (int i = 0; i < 100; i++) {
            executor.accept(rig.onDemand("a", new PlcAction.Read(List.of("setpoint"))));
        }
        PlcRequest read = submit(new PlcAction.Read(List.of("setpoint")));
        PlcRequest write = submit(new PlcAction.Write("setpoint", 9L, null));
        gate.complete(false);

        Rig.until(() -> rig.all(PlcReply.class).size() == 102);
        assertThat(rig.all(PlcReply.class).subList(0, 36)).allMatch(reply -> reply.outcome() == Outcome.NOT_SENT);
        assertThat(rig.all(PlcReply.class).subList(36, 38))
                .extracting(PlcReply::id)
                .containsExactly(write.id(), read.id());
        assertThat(rig.all(PlcReply.class).subList(36, 102))
                .allMatch(reply -> reply.values().equals(Map.of("setpoint", 9L)));
    }

    @Test
    void readsReachDerivedUnscannedAndUnnamedRegisters() {
        plc.set(Area.HOLDING, Rig.COMMAND, 4);
        plc.inject(LinkFault.refuse(0x02).at(Area.INPUT, 900));

        assertThat(ask(new PlcAction.Read(List.of("litres", "command"))).values())
                .isEqualTo(Map.of("litres", 2664L, "command", 4L));
        assertThat(ask(new PlcAction.ReadRegisters(List.of(
                                new PlcAction.Range(Table.INPUT, 900, 1), new PlcAction.Range(Table.INPUT, 4, 2))))
                        .registers())
                .containsExactly(
                        new PlcReply.Registers(Table.INPUT, 900, Status.BAD_OUT_OF_RANGE, List.of()),
                        new PlcReply.Registers(Table.INPUT, 4, Status.GOOD, List.of(0, 111)));
    }
}
