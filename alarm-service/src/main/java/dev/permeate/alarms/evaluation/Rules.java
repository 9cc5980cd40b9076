package dev.permeate.alarms.evaluation;

import dev.permeate.alarms.observation.AutomationFacts;
import dev.permeate.contracts.expression.CelExpression;
import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.profile.AlarmRule;
import dev.permeate.contracts.profile.Delay;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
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
 * @param all the rules of its profile, and then those of {@link AutomationRules}. These, and the rule for a low disk,
 *     are left out until they are needed. A lay-up leaves out the rules that it silences
 * @param watched the tags that any rule passes to {@code seconds_unchanged}
 * @param diskLow Permeate's own disk is low, and this is the unit that carries the alarm for it
 * @param parameters the unit's parameters, and the facts that the rules read
 * @param keptWhileOpen the rules that are no longer needed, but whose alarms have not been dealt with
 * @param keptWhileDisabled the rules that a lay-up would leave out, if that did not forget that they are disabled
 */
record Rules(
        Unit unit,
        List<AlarmRule> all,
        Set<String> watched,
        boolean diskLow,
        AutomationFacts automation,
        boolean reminderDue,
        Map<String, Object> parameters,
        List<String> keptWhileOpen,
        List<String> keptWhileDisabled) {

    static Rules of(Unit unit, boolean diskLow, MonitoredUnit monitored, Instant now) {
        List<Alarm> alarms = monitored.live.alarms();
        AutomationFacts automation = monitored.automation;
        List<AlarmRule> all = new ArrayList<>();
        Map<String, Object> facts = new HashMap<>();
        List<String> open = new ArrayList<>();
        List<String> disabled = new ArrayList<>();
        for (AlarmRule rule : unit.profile().alarms()) {
            if (automation.laidUp() && AutomationRules.SILENCED_BY_LAY_UP.contains(rule.id())) {
                if (isDisabled(rule.id(), alarms)) {
                    all.add(rule);
                    disabled.add(rule.id());
                }
            } else if (!isOfDisk(rule)) {
                all.add(rule);
            } else if (diskLow || isOpen(rule.id(), alarms)) {
                all.add(rule);
                facts.put(AlarmRule.DISK_LOW, diskLow);
                if (!diskLow) {
                    open.add(rule.id());
                }
            }
        }
        Set<String> needed = AutomationRules.needed(unit, automation, now);
        for (String id : AutomationRules.IDS) {
            if ((needed.contains(id) || isOpen(id, alarms)) && !inProfile(unit, id)) {
                all.add(AutomationRules.rule(id, unit, automation));
                facts.put(AutomationRules.neededParameter(id), needed.contains(id));
                if (!needed.contains(id)) {
                    open.add(id);
                }
            }
        }
        Map<String, Object> parameters = unit.parameters();
        if (!facts.isEmpty()) {
            parameters = new HashMap<>(parameters);
            parameters.putAll(facts);
        }
        Set<String> watched = all.stream()
                .flatMap(Rules::expressions)
                .flatMap(expression -> expression.watched().stream())
                .collect(Collectors.toUnmodifiableSet());
        boolean reminderDue = needed.contains(AutomationRules.LAID_UP_REMINDER);
        return new Rules(
                unit,
                List.copyOf(all),
                watched,
                diskLow,
                automation,
                reminderDue,
                parameters,
                List.copyOf(open),
                List.copyOf(disabled));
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
    boolean stillApply(Unit current, boolean diskLowNow, MonitoredUnit monitored, Instant now) {
        List<Alarm> alarms = monitored.live.alarms();
        return unit == current
                && diskLow == diskLowNow
                && automation.equals(monitored.automation)
                && reminderDue == AutomationRules.reminderDue(unit, automation, now)
                && (keptWhileOpen.isEmpty() || keptWhileOpen.stream().allMatch(id -> isOpen(id, alarms)))
                && (keptWhileDisabled.isEmpty() || keptWhileDisabled.stream().allMatch(id -> isDisabled(id, alarms)));
    }

    /** The same rules in the same order, for scans that may date from a lay-up that has ended since. */
    Rules forBackfill() {
        AutomationFacts.LayUp layUp = automation.layUp();
        if (layUp == null || automation.laidUp()) {
            return this;
        }
        List<AlarmRule> past = all.stream()
                .map(rule -> AutomationRules.SILENCED_BY_LAY_UP.contains(rule.id())
                        ? AutomationRules.silentDuring(layUp, rule)
                        : rule)
                .toList();
        return new Rules(
                unit, past, watched, diskLow, automation, reminderDue, parameters, keptWhileOpen, keptWhileDisabled);
    }

    /** Whether the unit can have a rule of that id, which is not among these. */
    boolean leavesOut(String id) {
        return (inProfile(unit, id) || AutomationRules.IDS.contains(id))
                && all.stream().noneMatch(rule -> rule.id().equals(id));
    }

    /** The on delay of the rule at that index, or its off delay if its alarm is active. */
    Duration delay(int index, Alarm alarm) {
        AlarmRule rule = all.get(index);
        return (alarm.state().active() ? rule.offDelay() : rule.onDelay()).of(parameters);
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

    private static boolean inProfile(Unit unit, String id) {
        return unit.profile().alarms().stream().anyMatch(rule -> rule.id().equals(id));
    }

    private static boolean isOpen(String id, List<Alarm> alarms) {
        return alarms.stream().anyMatch(alarm -> alarm.state().id().equals(id) && !alarm.atRest());
    }

    private static boolean isDisabled(String id, List<Alarm> alarms) {
        return alarms.stream()
                .anyMatch(
                        alarm -> alarm.state().id().equals(id) && !alarm.state().enabled());
    }
}
