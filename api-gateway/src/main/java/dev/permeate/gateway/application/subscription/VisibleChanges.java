package dev.permeate.gateway.application.subscription;

import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Operation;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.UnitListener;
import dev.permeate.gateway.application.live.UnitReading;
import org.jspecify.annotations.Nullable;

/** Passes on the changes of the units that a caller may read. */
final class VisibleChanges implements UnitListener {
    private final Caller caller;
    private final UnitListener listener;

    VisibleChanges(Caller caller, UnitListener listener) {
        this.caller = caller;
        this.listener = listener;
    }

    @Override
    public void onReading(LiveUnit unit, UnitReading previous, UnitReading reading) {
        if (caller.sees(unit.id())) {
            listener.onReading(unit, previous, reading);
        }
    }

    @Override
    public void onOperation(LiveUnit unit, @Nullable Operation previous, Operation operation) {
        if (caller.sees(unit.id())) {
            listener.onOperation(unit, previous, operation);
        }
    }

    @Override
    public void onAlarm(LiveUnit unit, @Nullable AlarmState previous, AlarmState alarm) {
        if (caller.sees(unit.id())) {
            listener.onAlarm(unit, previous, alarm);
        }
    }

    @Override
    public void onRemoved(LiveUnit unit) {
        if (caller.sees(unit.id())) {
            listener.onRemoved(unit);
        }
    }
}
