package dev.permeate.poller.modbus;

import dev.permeate.poller.modbus.ModbusReply.Failed;
import dev.permeate.poller.plan.FailureCause;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A PLC behind no socket. It replies at once, on the caller's thread, and lists all that it was asked to do. */
final class FakeTransport implements ModbusTransport.NonBlocking {
    /** Such as {@code connect}, {@code read input 5+1} and {@code write holding 111 [9]}. */
    final List<String> calls = new ArrayList<>();

    /** The peer has hung up, and the next look at the connection will find that out. */
    boolean peerClosed;

    boolean unreachable;

    private record Fault(String place, ModbusReply reply, AtomicInteger left) {}

    private final Map<String, Integer> words = new HashMap<>();
    private final List<Fault> faults = new ArrayList<>();
    private boolean open;
    private int opened;

    void set(String table, int address, int word) {
        words.put(table + " " + address, word);
    }

    /** The next so many requests that touch the place get this reply. Returns how many such replies are left. */
    AtomicInteger replyAt(String table, int address, ModbusReply reply, int times) {
        faults.add(new Fault(table + " " + address, reply, new AtomicInteger(times)));
        return faults.get(faults.size() - 1).left;
    }

    void clearFaults() {
        faults.clear();
    }

    @Override
    public @Nullable Failed connect(Duration timeout) {
        calls.add("connect");
        if (unreachable) {
            return new Failed(FailureCause.UNREACHABLE, "cannot connect");
        }
        open = true;
        peerClosed = false;
        opened++;
        return null;
    }

    @Override
    public boolean hasReconnected() {
        return opened > 1;
    }

    @Override
    public boolean checkOpen() {
        open &= !peerClosed;
        return open;
    }

    @Override
    public ModbusReply exchange(Recipient unit, ModbusQuery query, Duration timeout) {
        if (!open) {
            return new Failed(FailureCause.UNREACHABLE, "not connected");
        }
        ModbusReply reply = peerClosed ? new Failed(FailureCause.DROPPED, "dropped") : serve(query);
        open = !(reply instanceof Failed);
        return reply;
    }

    private ModbusReply serve(ModbusQuery query) {
        int function = query.request().getFunctionCode();
        String table = switch (function) {
            case 1, 5 -> "coil";
            case 2 -> "discrete";
            case 4 -> "input";
            default -> "holding";
        };
        ByteBuffer data = ByteBuffer.wrap(query.request().getMessage());
        int address = data.getChar();
        int countOrValue = data.getChar();
        boolean read = query instanceof ModbusQuery.Read;
        calls.add((read ? "read %s %d+%d" : "write %s %d [%d]").formatted(table, address, countOrValue));
        List<String> places = IntStream.range(address, address + (read ? countOrValue : 1))
                .mapToObj(next -> table + " " + next)
                .toList();
        for (Fault fault : faults) {
            if (places.contains(fault.place) && fault.left.get() > 0) {
                fault.left.decrementAndGet();
                return fault.reply;
            }
        }
        if (!read) {
            set(table, address, countOrValue);
            return new ModbusReply.Done(new int[0]);
        }
        return new ModbusReply.Done(
                places.stream().mapToInt(place -> words.getOrDefault(place, 0)).toArray());
    }

    @Override
    public void exchange(Recipient unit, ModbusQuery query, Duration timeout, Consumer<ModbusReply> then) {
        then.accept(exchange(unit, query, timeout));
    }

    @Override
    public Executor scanThread() {
        return Runnable::run;
    }

    @Override
    public void close() {
        open = false;
    }
}
