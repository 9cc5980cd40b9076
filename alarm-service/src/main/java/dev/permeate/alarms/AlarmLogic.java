package dev.permeate.alarms;

import dev.permeate.alarms.evaluation.Evaluator;
import dev.permeate.alarms.evaluation.Storage;
import dev.permeate.alarms.evaluation.Watch;
import dev.permeate.bus.units.UnitLogic;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.AlarmAction;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnitAlarms;
import dev.permeate.contracts.message.UnitMessage;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Hands the bus's inputs to the evaluator. */
final class AlarmLogic implements UnitLogic<Watch, UnitAlarms> {

    @Override
    public Watch restore(Unit unit, @Nullable UnitAlarms stored, Instant now) {
        try {
            return stored == null ? Watch.begin(now) : Storage.read(stored, now);
        } catch (UnreadableMessageException e) {
            throw new IllegalArgumentException("Its memory is unreadable: " + e.getMessage(), e);
        }
    }

    @Override
    public Transition<Watch> onMessage(Unit unit, Watch watch, Topic<?> topic, UnitMessage message, Instant now) {
        if (message instanceof Snapshot snapshot) {
            return topic.equals(Topic.BACKFILL)
                    ? Evaluator.backfill(unit, watch, snapshot, now)
                    : Evaluator.snapshot(unit, watch, snapshot, now);
        }
        if (message instanceof Operation operation) {
            return Evaluator.operation(unit, watch, operation, now);
        }
        return Evaluator.action(unit, watch, (AlarmAction) message, now);
    }

    @Override
    public Transition<Watch> onTick(Unit unit, Watch watch, Instant now) {
        return Evaluator.tick(unit, watch, now);
    }

    @Override
    public Instant restsUntil(Unit unit, Watch watch) {
        return Evaluator.restsUntil(unit, watch);
    }

    @Override
    public UnitAlarms store(Unit unit, Watch watch, Instant now) {
        return Storage.write(unit.id(), watch, now);
    }
}
