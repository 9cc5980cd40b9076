package dev.permeate.alarms.evaluation;

import dev.permeate.alarms.observation.AutomationFacts;
import dev.permeate.alarms.observation.AutomationFacts.LayUp;
import dev.permeate.alarms.observation.UnitObservation;
import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.expression.Scope;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.profile.AlarmRule;
import dev.permeate.contracts.profile.Delay;
import dev.permeate.contracts.sequence.RunModel;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The rules for missed schedules and for lay-up. They are in no profile, and their conditions are code, so that they
 * take no name from a profile's tags and parameters.
 */
final class AutomationRules {
    static final String SCHEDULE_MISSED = "schedule_missed";
    static final String LAID_UP_RUN = "laid_up_run";
    static final String LAID_UP_REMINDER = "laid_up_reminder";
    static final List<String> IDS = List.of(SCHEDULE_MISSED, LAID_UP_RUN, LAID_UP_REMINDER);

    /** The alarms that say nothing of a unit that is stored and switched off, whoever wrote their rules. */
    static final Set<String> SILENCED_BY_LAY_UP = Set.of("link_lost", "flush_overdue");

    private static final String REMIND_AFTER = "lay_up_reminder";
    private static final Duration DEFAULT_REMIND_AFTER = Duration.ofDays(180);
    private static final Delay NO_DELAY = new Delay.Fixed(Duration.ZERO);

    private record CodedCondition(
            String source, Set<String> names, Set<String> watched, Function<Scope, @Nullable Object> code)
            implements Expression {
        @Override
        public @Nullable Object evaluate(Scope scope) {
            return code.apply(scope);
        }
    }

    private AutomationRules() {}

    /** The ids of the rules that the unit needs now. */
    static Set<String> needed(Unit unit, AutomationFacts facts, Instant now) {
        Set<String> ids = new HashSet<>();
        if (facts.scheduleMissed() != null) {
            ids.add(SCHEDULE_MISSED);
        }
        if (facts.laidUp() && unit.profile().runs() != null) {
            ids.add(LAID_UP_RUN);
        }
        if (reminderDue(unit, facts, now)) {
            ids.add(LAID_UP_REMINDER);
        }
        return ids;
    }

    static boolean reminderDue(Unit unit, AutomationFacts facts, Instant now) {
        LayUp layUp = facts.layUp();
        return layUp != null && facts.laidUp() && !now.isBefore(layUp.from().plus(remindAfter(unit)));
    }

    /** The parameter that says whether a rule is needed. No profile can have a name with a space in it. */
    static String neededParameter(String id) {
        return id + " needed";
    }

    static AlarmRule rule(String id, Unit unit, AutomationFacts facts) {
        return switch (id) {
            case SCHEDULE_MISSED ->
                rule(
                        id,
                        whileNeeded(id),
                        500,
                        // Braces in a message stand for a value.
                        Objects.requireNonNullElse(facts.scheduleMissed(), "A schedule missed its time")
                                .replace('{', '(')
                                .replace('}', ')'),
                        "It will not be run late. Start or flush the unit yourself if that is still needed.");
            case LAID_UP_RUN ->
                rule(
                        id,
                        runsWhileLaidUp(unit.profile().runs(), facts.layUp()),
                        900,
                        "The unit is running while it is laid up",
                        "Stop it, and keep its product out of the tank: the membrane may be full of preservative.");
            default ->
                rule(
                        id,
                        whileNeeded(id),
                        250,
                        "The unit has been laid up for " + Durations.format(remindAfter(unit)),
                        "Renew the preservative and lay the unit up afresh, or rinse it and return it to service.");
        };
    }

    /** The rule as backfill needs it: its condition is false for the scans of that lay-up. */
    static AlarmRule silentDuring(LayUp layUp, AlarmRule rule) {
        Expression when = rule.when();
        Set<String> names = new HashSet<>(when.names());
        names.add(UnitObservation.SCAN_TIME);
        Expression outside = new CodedCondition(
                when.source(),
                names,
                when.watched(),
                scope -> scannedIn(layUp, scope) ? false : when.evaluate(scope));
        return new AlarmRule(
                rule.id(),
                outside,
                rule.clearWhen(),
                rule.suppressWhen(),
                rule.onDelay(),
                rule.offDelay(),
                rule.severity(),
                rule.confirm(),
                rule.maxShelve(),
                rule.message(),
                rule.advice());
    }

    private static Duration remindAfter(Unit unit) {
        return unit.parameters().get(REMIND_AFTER) instanceof Duration own ? own : DEFAULT_REMIND_AFTER;
    }

    /** It has no answer in backfill, which sees only the unit's own parameters. */
    private static Expression whileNeeded(String id) {
        String name = neededParameter(id);
        return new CodedCondition(name, Set.of(name), Set.of(), scope -> scope.value(name));
    }

    /**
     * Either the pump or the mode is enough, so one bad tag hides nothing. The time of the scan counts because the scans
     * of the last run may be read after the news of the lay-up.
     */
    private static Expression runsWhileLaidUp(@Nullable RunModel runs, @Nullable LayUp layUp) {
        if (runs == null || layUp == null || layUp.until() != null) {
            return new CodedCondition("false", Set.of(), Set.of(), scope -> false);
        }
        Set<String> names = new HashSet<>(List.of(runs.pump(), runs.mode(), UnitObservation.SCAN_TIME));
        return new CodedCondition("runs while laid up", names, Set.of(), scope -> {
            Object pump = scope.value(runs.pump());
            Object mode = scope.value(runs.mode());
            if (Boolean.TRUE.equals(pump)
                    || (mode instanceof Number number
                            && runs.step(number.intValue()).isPresent())) {
                return scannedIn(layUp, scope);
            }
            return (pump == null || mode == null) ? null : false;
        });
    }

    private static boolean scannedIn(LayUp layUp, Scope scope) {
        return scope.value(UnitObservation.SCAN_TIME) instanceof Instant scanned && layUp.covers(scanned);
    }

    private static AlarmRule rule(String id, Expression when, int severity, String message, String advice) {
        return new AlarmRule(
                id, when, null, null, NO_DELAY, NO_DELAY, severity, true, Duration.ofHours(24), message, advice);
    }
}
