package dev.permeate.poller.modbus;

import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Table;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.register.ReadPlan;
import dev.permeate.poller.driver.ConnectionTurn;
import dev.permeate.poller.driver.Driver;
import dev.permeate.poller.driver.EncodedValue;
import dev.permeate.poller.driver.LinkCounters;
import dev.permeate.poller.driver.RegisterAccess;
import dev.permeate.poller.driver.StepwiseRead;
import dev.permeate.poller.driver.TagGroup;
import dev.permeate.poller.driver.WriteResult;
import dev.permeate.poller.modbus.ModbusReply.Failed;
import dev.permeate.poller.plan.FailureCause;
import dev.permeate.poller.plan.ReadBatch;
import dev.permeate.poller.plan.ReadPlanner;
import dev.permeate.poller.time.Moment;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Talks Modbus to one unit, over a transport that it may share with others. A read is repeated if the connection turns
 * out to be closed. A write never is.
 */
final class ModbusDriver implements Driver, RegisterAccess {
    private static final Duration MARKER_BEFORE_WRITE = Duration.ofMillis(500);

    private final ModbusTransport transport;
    private final Recipient unit;
    private final Pacing pacing;
    private final ReadPlanner planner;
    private final Duration timeout;
    private final LinkCounters counters;
    private final Supplier<Moment> clock;
    private long requestBegan;

    ModbusDriver(
            ModbusTransport transport,
            Pacing.LineHistory history,
            Recipient unit,
            Duration timeout,
            LinkCounters counters,
            Supplier<Moment> clock) {
        this.transport = transport;
        this.unit = unit;
        this.pacing = new Pacing(history, unit.quirks());
        this.planner = new ReadPlanner(clock);
        this.timeout = timeout;
        this.counters = counters;
        this.clock = clock;
    }

    @Override
    public TagGroup prepareRead(Profile profile, List<Tag> tags) {
        return planner.plan(
                tags,
                some -> ReadPlan.of(some, profile.maxRead(), profile.maxGap()).stream()
                        .<ReadBatch>map(block -> new RegisterBatch(this, block))
                        .toList());
    }

    @Override
    public WriteResult write(EncodedValue encoded, BooleanSupplier lastCheck) {
        RegisterValue value = (RegisterValue) encoded;
        List<Integer> words = value.words();
        Integer bit = value.bit();
        if (bit != null) {
            // Only whole registers are written, so the other bits must be read first.
            ModbusReply register = read(value.readQuery(), timeout);
            if (!(register instanceof ModbusReply.Done done)) {
                return new WriteResult.NotSent(
                        "the bit's register could not be read: " + register.reason(), register.busy());
            }
            words = List.of((done.words()[0] & ~(1 << bit)) | (words.get(0) << bit));
        }
        ModbusQuery.Write query = ModbusQuery.write(value.table(), value.address(), words, unit.quirks());
        Failed unreachable = connectIfClosed();
        if (unreachable == null && transport.markerBefore(unit, query) != null) {
            // If this goes unanswered the write is still sent, as a release must be, and its outcome is then unknown.
            var unused = clearLateReplies(query, Collections.min(List.of(timeout, MARKER_BEFORE_WRITE)));
            unreachable = connectIfClosed();
        }
        if (unreachable != null) {
            return new WriteResult.NotSent(counted(unreachable).reason(), false);
        }
        pacing.await(counters);
        return lastCheck.getAsBoolean() ? send(query) : new WriteResult.NotSent("its last check failed", false);
    }

    /** A write cannot be repeated, so a connection that the peer has closed must be noticed beforehand. */
    private @Nullable Failed connectIfClosed() {
        pacing.await(counters);
        return transport.checkOpen() ? null : connect(timeout);
    }

    private WriteResult send(ModbusQuery.Write write) {
        Moment sent = now();
        ModbusReply reply = counted(exchange(write, timeout));
        if (reply instanceof ModbusReply.Done) {
            return new WriteResult.Done(sent);
        }
        if (reply instanceof ModbusReply.Refused refused && !refused.leavesDoubt()) {
            String cure = refused.status() == Status.BAD_NOT_SUPPORTED ? write.otherFunction() : null;
            return refused.busy()
                    ? new WriteResult.Busy(sent, reply.reason())
                    : new WriteResult.Refused(
                            sent,
                            reply.reason() + (cure == null ? "" : "; " + cure),
                            refused.status() == Status.BAD_DEVICE_FAILURE);
        }
        // The device, or its gateway, may yet answer this write, and that must not pass for the next request's reply.
        transport.close();
        return new WriteResult.Unknown(sent, reply.reason());
    }

    @Override
    public boolean holdsOtherThan(List<EncodedValue> values, Duration wait) {
        return read(((RegisterValue) values.get(0)).readQuery(), wait) instanceof ModbusReply.Done done
                && values.stream().noneMatch(value -> ((RegisterValue) value).matches(done.words()));
    }

    @Override
    public Optional<RegisterAccess> registers() {
        return Optional.of(this);
    }

    @Override
    public StepwiseRead read(PlcAction.ReadRegisters read, Consumer<PlcReply.Registers> into) {
        return new RangeRead(read.ranges(), query -> read(query, timeout), into);
    }

    @Override
    public EncodedValue encode(PlcAction.WriteRegister write) {
        return RegisterValue.ofHoldingRegister(write.address(), write.value());
    }

    @Override
    public PlcReply.Registers readBack(PlcAction.WriteRegister write, Duration wait) {
        return read(ModbusQuery.read(Table.HOLDING, write.address(), 1), wait)
                .asRegisters(Table.HOLDING, write.address());
    }

    @Override
    public void disconnect() {
        transport.close();
    }

    Moment now() {
        return clock.get();
    }

    /** Makes one read, and waits for its reply. */
    ModbusReply read(ModbusQuery query, Duration wait) {
        ModbusReply reply = readOnce(query, wait);
        return needsNewConnection(reply) ? reconnectAndRead(query, wait) : counted(reply);
    }

    private ModbusReply readOnce(ModbusQuery query, Duration wait) {
        ModbusReply stillInDoubt = clearLateReplies(query, wait);
        return stillInDoubt == null ? exchange(query, wait) : stillInDoubt;
    }

    /** Returns null once no late reply could be taken for this query's. */
    private @Nullable ModbusReply clearLateReplies(ModbusQuery query, Duration wait) {
        ModbusQuery marker = transport.markerBefore(unit, query);
        while (marker != null) {
            ModbusReply reply = exchange(marker, wait);
            marker = transport.markerBefore(unit, query);
            if (marker != null && !reply.answered()) {
                return reply;
            }
        }
        return null;
    }

    private ModbusReply exchange(ModbusQuery query, Duration wait) {
        pacing.await(counters);
        requestBegan = System.nanoTime();
        return pacing.ended(transport.exchange(unit, query, wait), requestBegan);
    }

    /** Makes one read, if possible with no thread waiting for it, and finishes the turn by passing the reply to {@code then}. */
    void readForScan(ModbusQuery query, Duration wait, ConnectionTurn turn, Predicate<ModbusReply> then) {
        if (!(transport instanceof ModbusTransport.NonBlocking shared) || pacing.pauses()) {
            turn.finishOnThread(() -> then.test(read(query, wait)));
            return;
        }
        shared.scanThread().execute(() -> {
            requestBegan = System.nanoTime();
            try {
                shared.exchange(unit, query, wait, received -> {
                    ModbusReply reply = pacing.ended(received, requestBegan);
                    if (needsNewConnection(reply)) {
                        turn.finishOnThread(() -> then.test(reconnectAndRead(query, wait)));
                    } else {
                        turn.finish(() -> then.test(counted(reply)));
                    }
                });
            } catch (RuntimeException e) {
                turn.fail(e);
            }
        });
    }

    /** Many devices close a connection that has been idle. A read, unlike a write, can safely be asked again. */
    private static boolean needsNewConnection(ModbusReply reply) {
        return reply.failedAs(FailureCause.UNREACHABLE) || reply.failedAs(FailureCause.DROPPED);
    }

    private ModbusReply reconnectAndRead(ModbusQuery query, Duration wait) {
        ModbusReply unreachable = connect(wait);
        return counted(unreachable == null ? readOnce(query, wait) : unreachable);
    }

    private @Nullable Failed connect(Duration wait) {
        requestBegan = System.nanoTime();
        Failed failed = transport.connect(wait);
        if (failed == null) {
            pacing.connected();
            if (transport.hasReconnected()) {
                counters.reconnected();
            }
        }
        return failed;
    }

    private ModbusReply counted(ModbusReply reply) {
        counters.count(requestBegan, reply.answered(), reply instanceof ModbusReply.Done ? null : reply.reason());
        return reply;
    }
}
