package dev.permeate.poller.modbus;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Frames Modbus requests and carries them to one endpoint, for one caller at a time. It sends each request once, never
 * connects by itself, and sees to it that a late reply cannot pass for the next one.
 */
interface ModbusTransport {
    /** Returns null once connected. */
    ModbusReply.@Nullable Failed connect(Duration timeout);

    /** Whether it has connected more than once. */
    boolean hasReconnected();

    /** Whether it is connected, and clear of what nobody asked for. If the peer has hung up, it is closed first. */
    boolean checkOpen();

    /** Waits for the reply on the caller's thread, and so never behind other units' scans. */
    ModbusReply exchange(Recipient unit, ModbusQuery query, Duration timeout);

    /** A read to make first, if a late reply could otherwise be taken for this query's. Its words are of no use. */
    default @Nullable ModbusQuery markerBefore(Recipient unit, ModbusQuery query) {
        return null;
    }

    /** Discards whatever has not been sent. */
    void close();

    /** One that can wait for the replies of many endpoints on one thread. */
    interface NonBlocking extends ModbusTransport {
        /** Returns at once. Call it only on the {@link #scanThread}, on which {@code then} gets the reply. */
        void exchange(Recipient unit, ModbusQuery query, Duration timeout, Consumer<ModbusReply> then);

        Executor scanThread();
    }
}
