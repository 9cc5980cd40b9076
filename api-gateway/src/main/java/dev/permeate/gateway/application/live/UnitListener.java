package dev.permeate.gateway.application.live;

import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Operation;
import org.jspecify.annotations.Nullable;

/** Hears of a unit's changes in the order that they happen. It is called under the unit's lock, so it must be quick. */
public interface UnitListener {
    /** A new scan, the last one turning stale, or a change to the unit's configuration. */
    default void onReading(LiveUnit unit, UnitReading previous, UnitReading reading) {}

    default void onOperation(LiveUnit unit, @Nullable Operation previous, Operation operation) {}

    default void onAlarm(LiveUnit unit, @Nullable AlarmState previous, AlarmState alarm) {}

    /** The unit has left the fleet. */
    default void onRemoved(LiveUnit unit) {}
}
