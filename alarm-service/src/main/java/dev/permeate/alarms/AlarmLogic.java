package dev.permeate.alarms;

import dev.permeate.alarms.evaluation.Evaluator;
import dev.permeate.alarms.evaluation.MonitoredUnit;
import dev.permeate.alarms.evaluation.RemovedUnit;
import dev.permeate.alarms.evaluation.StateLoss;
import dev.permeate.alarms.evaluation.StoredAlarms;
import dev.permeate.bus.units.UnitLogic;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.AlarmAction;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnitAlarms;
import dev.permeate.contracts.message.UnitMessage;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Hands the bus's inputs to the evaluator. */
final class AlarmLogic implements UnitLogic<MonitoredUnit, UnitAlarms> {
    private final Predicate<Unit> saysDiskIsLow;

    AlarmLogic(Predicate<Unit> saysDiskIsLow) {
        this.saysDiskIsLow = saysDiskIsLow;
    }

    @Override
    public MonitoredUnit restore(Unit unit, @Nullable UnitAlarms stored, Instant now) {
        return stored == null ? MonitoredUnit.begin(now) : StoredAlarms.read(stored, now);
    }

    @Override
    public Transition<MonitoredUnit> onUnreadable(Unit unit, byte[] stored, String reason, Instant now) {
        return StateLoss.of(unit.id(), stored, now);
    }

    @Override
    public Transition<MonitoredUnit> onMessage(
            Unit unit, MonitoredUnit monitored, Topic<?> topic, UnitMessage message, Instant now) {
        Evaluator evaluator = new Evaluator(unit, monitored, saysDiskIsLow.test(unit), now);
        if (message instanceof Snapshot snapshot) {
            return topic.equals(Topic.BACKFILL) ? evaluator.backfill(snapshot) : evaluator.snapshot(snapshot);
        }
        if (message instanceof Operation operation) {
            return evaluator.operation(operation);
        }
        return evaluator.action((AlarmAction) message);
    }

    @Override
    public Transition<MonitoredUnit> onTick(Unit unit, MonitoredUnit monitored, Instant now) {
        return new Evaluator(unit, monitored, saysDiskIsLow.test(unit), now).tick();
    }

    @Override
    public Instant restsUntil(Unit unit, MonitoredUnit monitored) {
        return Evaluator.restsUntil(unit, monitored);
    }

    @Override
    public MonitoredUnit onClockStep(Unit unit, MonitoredUnit monitored, Duration step, Instant now) {
        return monitored.movedBy(step, now);
    }

    @Override
    public Transition<UnitAlarms> onRemoved(UnitAlarms stored, Instant now) {
        Transition<MonitoredUnit> removal = RemovedUnit.of(stored.unit(), StoredAlarms.read(stored, now), now);
        return removal.store()
                ? new Transition<>(StoredAlarms.write(stored.unit(), removal.state(), now), true, removal.outputs())
                : Transition.quiet(stored);
    }

    @Override
    public UnitAlarms store(Unit unit, MonitoredUnit monitored, Instant now) {
        return StoredAlarms.write(unit.id(), monitored, now);
    }
}
