package dev.permeate.poller.driver;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.profile.Tag;
import java.time.Duration;

/** A way of talking to PLCs: it makes the drivers, and does the part of their work that needs no connection. */
public interface Protocol extends AutoCloseable {
    DeviceAddress addressOf(Unit unit);

    /** Drivers whose addresses have the same endpoint must share one connection. Nothing is sent yet. */
    Driver open(DeviceAddress address, Duration timeout, LinkCounters counters);

    /** @throws IllegalArgumentException with a reason for a person, if the tag cannot take that value */
    EncodedValue encode(Tag tag, Object value);

    WriteTarget targetOf(Tag tag);

    /** The record that {@link #addressOf} gives. Pulse notes store it as JSON, so it must stay readable. */
    Class<? extends DeviceAddress> addressType();

    /** The record that {@link #encode} gives. Pulse notes store it too. */
    Class<? extends EncodedValue> valueType();

    /** False if a thread that the drivers depend on has died. */
    boolean alive();

    @Override
    void close();
}
