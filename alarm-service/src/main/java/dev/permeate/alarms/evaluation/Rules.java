package dev.permeate.alarms.evaluation;

import dev.permeate.contracts.expression.CelExpression;
import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.profile.AlarmRule;
import dev.permeate.contracts.profile.Delay;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A unit's configuration as the alarms need it.
 *
 * @param all the rules of its profile. The rule for a low disk is left out unless this unit has that alarm
 * @param watched the tags that any rule passes to {@code seconds_unchanged}
 * @param diskLow Permeate's own disk is low, and this is the unit that carries the alarm for it
 * @param parameters the unit's parameters, and {@code diskLow} if a rule reads it
 */
record Rules(Unit unit, List<AlarmRule> all, Set<String> watched, boolean diskLow, Map<String, Object> parameters) {

    /** @param alarms the unit's present alarms. The rule for a low disk stays until its alarm has been dealt with */
    static Rules of(Unit unit, boolean diskLow, List<Alarm> alarms) {
        List<AlarmRule> all = unit.profile().alarms().stream()
                .filter(rule -> !isOfDisk(rule) || diskLow || isOpen(rule, alarms))
                .toList();
        Map<String, Object> parameters = unit.parameters();
        if (all.stream().anyMatch(Rules::isOfDisk)) {
            parameters = new HashMap<>(parameters);
            parameters.put(AlarmRule.DISK_LOW, diskLow);
        }
        Set<String> watched = all.stream()
                .flatMap(Rules::expressions)
                .flatMap(expression -> expression.watched().stream())
                .collect(Collectors.toUnmodifiableSet());
        return new Rules(unit, all, watched, diskLow, parameters);
    }

    /** The rule of an alarm that the service raises by itself, whatever the profile says. */
    static AlarmRule builtIn(String id, String message, String advice) {
        Delay none = new Delay.Fixed(Duration.ZERO);
        return new AlarmRule(
                id, CelExpression.parse("true"), null, null, none, none, 900, false, Duration.ZERO, message, advice);
    }

    /** Whether {@link #of} would give these rules again. */
    // A reload makes a new Unit, and comparing whole profiles on every scan would be slow.
    @SuppressWarnings("ReferenceEquality")
    boolean stillApply(Unit current, boolean diskLowNow, List<Alarm> alarms) {
        return unit == current
                && diskLow == diskLowNow
                && (diskLow
                        || !parameters.containsKey(AlarmRule.DISK_LOW)
                        || all.stream().filter(Rules::isOfDisk).allMatch(rule -> isOpen(rule, alarms)));
    }

    /** Whether the profile has a rule of that id which is not among these. */
    boolean leavesOut(String id) {
        return unit.profile().alarms().stream().anyMatch(rule -> rule.id().equals(id) && !all.contains(rule));
    }

    static boolean reads(AlarmRule rule, String name) {
        return expressions(rule).anyMatch(expression -> expression.names().contains(name));
    }

    private static Stream<Expression> expressions(AlarmRule rule) {
        return Stream.of(rule.when(), rule.clearWhen(), rule.suppressWhen()).filter(Objects::nonNull);
    }

    private static boolean isOfDisk(AlarmRule rule) {
        return rule.when().names().contains(AlarmRule.DISK_LOW);
    }

    private static boolean isOpen(AlarmRule rule, List<Alarm> alarms) {
        return alarms.stream().anyMatch(alarm -> alarm.state().id().equals(rule.id()) && !alarm.atRest());
    }
}
