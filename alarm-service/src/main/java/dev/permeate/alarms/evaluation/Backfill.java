package dev.permeate.alarms.evaluation;

import dev.permeate.alarms.observation.ExpressionScope;
import dev.permeate.alarms.observation.UnitObservation;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Transition;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Evaluates the scans that a poller had to hold back, apart from the live alarms. Its events are marked historical. */
final class Backfill {
    /** Progress is stored once for each minute of scans, so after a restart there may seem to be a gap that long. */
    private static final long CHECKPOINT_SECONDS = 60;

    private Backfill() {}

    static Transition<BackfillPeriod> scan(
            Rules rules, @Nullable BackfillPeriod current, EvaluatedAlarms live, Snapshot snapshot) {
        Instant at = snapshot.time();
        if (current != null && !at.isBefore(current.from()) && !at.isAfter(last(current))) {
            return Transition.quiet(current);
        }
        BackfillPeriod period = current != null && continues(rules, current, at) ? current : begin(live, at);
        RuleEvaluation evaluation = new RuleEvaluation(rules, period.evaluated(), true);
        evaluation.scan(snapshot, at, true);
        boolean checkpoint =
                at.getEpochSecond() / CHECKPOINT_SECONDS != last(period).getEpochSecond() / CHECKPOINT_SECONDS;
        return new Transition<>(
                new BackfillPeriod(period.from(), evaluation.evaluated()),
                checkpoint || evaluation.mustStore(),
                evaluation.events());
    }

    /** The period under rules that may have been edited. Its next scan evaluates them all. */
    static BackfillPeriod under(Rules rules, BackfillPeriod period) {
        UnitObservation before = period.evaluated().observation();
        UnitObservation awaited = UnitObservation.awaited(before.scanned(), null, before.unchanged());
        AlarmChanges changes = new AlarmChanges(period.evaluated().alarms(), true);
        changes.align(rules, new ExpressionScope(awaited, rules.unit().parameters()), last(period));
        return new BackfillPeriod(period.from(), new EvaluatedAlarms(awaited, changes.alarms()));
    }

    private static boolean continues(Rules rules, BackfillPeriod period, Instant at) {
        boolean resumed = period.evaluated().observation().phase() == UnitObservation.Phase.AWAITED;
        Instant limit = last(period).plus(rules.unit().staleAfter()).plusSeconds(resumed ? CHECKPOINT_SECONDS : 0);
        return at.isAfter(period.from()) && !at.isAfter(limit);
    }

    private static BackfillPeriod begin(EvaluatedAlarms live, Instant at) {
        List<Alarm> alarms = live.alarms().stream().map(alarm -> alarm.asOf(at)).toList();
        return new BackfillPeriod(at, new EvaluatedAlarms(UnitObservation.awaited(null, null, Map.of()), alarms));
    }

    private static Instant last(BackfillPeriod period) {
        return Objects.requireNonNullElse(period.evaluated().observation().scanned(), period.from());
    }
}
