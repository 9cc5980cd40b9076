package dev.permeate.poller.modbus;

import dev.permeate.poller.modbus.ModbusReply.Failed;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Frames Modbus requests and carries them to one endpoint, for one caller at a time. It sends each request once, and
 * never connects by itself. After a {@link Failed} reply it is closed, so that a late reply cannot pass for the next one.
 */
interface ModbusTransport {
    /** Returns null once connected. */
    @Nullable
    Failed connect(Duration timeout);

    /** Whether it has connected more than once. */
    boolean hasReconnected();

    /** Whether it is connected. If the peer has hung up, or has sent what nobody asked for, it is closed first. */
    boolean checkOpen();

    /** Waits for the reply on the caller's thread, and so never behind other units' scans. */
    ModbusReply exchange(int unitId, ModbusQuery query, Duration timeout);

    /** Returns at once. Call it only on the {@link #scanThread}, on which {@code then} gets the reply. */
    void exchange(int unitId, ModbusQuery query, Duration timeout, Consumer<ModbusReply> then);

    Executor scanThread();

    /** Discards whatever has not been sent. */
    void close();
}
