package dev.permeate.alarms;

import dev.permeate.alarms.evaluation.Evaluator;
import dev.permeate.alarms.evaluation.Removal;
import dev.permeate.alarms.evaluation.StateLoss;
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
import java.time.Duration;
import java.time.Instant;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Hands the bus's inputs to the evaluator. */
final class AlarmLogic implements UnitLogic<Watch, UnitAlarms> {
    private final Predicate<Unit> saysDiskIsLow;

    AlarmLogic(Predicate<Unit> saysDiskIsLow) {
        this.saysDiskIsLow = saysDiskIsLow;
    }

    @Override
    public Watch restore(Unit unit, @Nullable UnitAlarms stored, Instant now) {
        return stored == null ? Watch.begin(now) : Storage.read(stored, now);
    }

    @Override
    public Transition<Watch> onUnreadable(Unit unit, byte[] stored, String reason, Instant now) {
        return StateLoss.of(unit.id(), stored, now);
    }

    @Override
    public Transition<Watch> onMessage(Unit unit, Watch watch, Topic<?> topic, UnitMessage message, Instant now) {
        Evaluator evaluator = new Evaluator(unit, watch, saysDiskIsLow.test(unit), now);
        if (message instanceof Snapshot snapshot) {
            return topic.equals(Topic.BACKFILL) ? evaluator.backfill(snapshot) : evaluator.snapshot(snapshot);
        }
        if (message instanceof Operation operation) {
            return evaluator.operation(operation);
        }
        return evaluator.action((AlarmAction) message);
    }

    @Override
    public Transition<Watch> onTick(Unit unit, Watch watch, Instant now) {
        return new Evaluator(unit, watch, saysDiskIsLow.test(unit), now).tick();
    }

    @Override
    public Instant restsUntil(Unit unit, Watch watch) {
        return Evaluator.restsUntil(unit, watch);
    }

    @Override
    public Watch onClockStep(Unit unit, Watch watch, Duration step, Instant now) {
        return watch.movedBy(step, now);
    }

    @Override
    public Transition<UnitAlarms> onRemoved(UnitAlarms stored, Instant now) {
        Transition<Watch> removal = Removal.of(stored.unit(), Storage.read(stored, now), now);
        return removal.store()
                ? new Transition<>(Storage.write(stored.unit(), removal.state(), now), true, removal.outputs())
                : Transition.quiet(stored);
    }

    @Override
    public UnitAlarms store(Unit unit, Watch watch, Instant now) {
        return Storage.write(unit.id(), watch, now);
    }
}
