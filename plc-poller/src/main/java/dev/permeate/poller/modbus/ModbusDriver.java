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
import dev.permeate.poller.time.Moment;
import java.time.Duration;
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
    private final ModbusTransport transport;
    private final int unitId;
    private final Duration timeout;
    private final LinkCounters counters;
    private final Supplier<Moment> clock;

    ModbusDriver(
            ModbusTransport transport, int unitId, Duration timeout, LinkCounters counters, Supplier<Moment> clock) {
        this.transport = transport;
        this.unitId = unitId;
        this.timeout = timeout;
        this.counters = counters;
        this.clock = clock;
    }

    @Override
    public TagGroup prepareRead(Profile profile, List<Tag> tags) {
        return new LearningReadPlan(this, ReadPlan.of(tags, profile.maxRead(), profile.maxGap()));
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
        // A write cannot be repeated, so a connection that the peer has closed must be noticed beforehand.
        long began = System.nanoTime();
        Failed unreachable = transport.checkOpen() ? null : connect(timeout);
        if (unreachable != null) {
            return new WriteResult.NotSent(counted(unreachable, began).reason(), false);
        }
        ModbusQuery query = ModbusQuery.write(value.table(), value.address(), words);
        return lastCheck.getAsBoolean() ? send(query) : new WriteResult.NotSent("its last check failed", false);
    }

    private WriteResult send(ModbusQuery write) {
        Moment sent = now();
        long began = System.nanoTime();
        ModbusReply reply = counted(transport.exchange(unitId, write, timeout), began);
        if (reply instanceof ModbusReply.Done) {
            return new WriteResult.Done(sent);
        }
        if (reply instanceof ModbusReply.Refused refused && !refused.leavesDoubt()) {
            return refused.busy()
                    ? new WriteResult.Busy(sent, reply.reason())
                    : new WriteResult.Refused(sent, reply.reason(), refused.status() == Status.BAD_DEVICE_FAILURE);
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
        long began = System.nanoTime();
        ModbusReply reply = transport.exchange(unitId, query, wait);
        return needsNewConnection(reply) ? reconnectAndRead(query, wait) : counted(reply, began);
    }

    /** Makes one read with no thread waiting for it, and finishes the turn by passing the reply to {@code then}. */
    void readForScan(ModbusQuery query, Duration wait, ConnectionTurn turn, Predicate<ModbusReply> then) {
        transport.scanThread().execute(() -> {
            long began = System.nanoTime();
            try {
                transport.exchange(unitId, query, wait, reply -> {
                    if (needsNewConnection(reply)) {
                        turn.finishOnThread(() -> then.test(reconnectAndRead(query, wait)));
                    } else {
                        turn.finish(() -> then.test(counted(reply, began)));
                    }
                });
            } catch (RuntimeException e) {
                turn.fail(e);
            }
        });
    }

    /** Many devices close a connection that has been idle. A read, unlike a write, can safely be asked again. */
    private static boolean needsNewConnection(ModbusReply reply) {
        return reply.failedAs(ModbusReply.Cause.UNREACHABLE) || reply.failedAs(ModbusReply.Cause.DROPPED);
    }

    private ModbusReply reconnectAndRead(ModbusQuery query, Duration wait) {
        long began = System.nanoTime();
        ModbusReply reply = connect(wait);
        if (reply == null) {
            began = System.nanoTime();
            reply = transport.exchange(unitId, query, wait);
        }
        return counted(reply, began);
    }

    private @Nullable Failed connect(Duration wait) {
        Failed failed = transport.connect(wait);
        if (failed == null && transport.hasReconnected()) {
            counters.reconnected();
        }
        return failed;
    }

    private ModbusReply counted(ModbusReply reply, long began) {
        counters.count(began, reply.answered(), reply instanceof ModbusReply.Done ? null : reply.reason());
        return reply;
    }
}
