package dev.permeate.alarms.evaluation;

import dev.permeate.alarms.condition.Stimulus;
import dev.permeate.alarms.observation.RunStatus;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.profile.AlarmRule;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** What the journal is told when a unit leaves the fleet file. Its conditions are kept, in case it comes back. */
public final class RemovedUnit {
    /** The id of the alarm that says that a running unit was removed. */
    public static final String ALARM = "unit_removed";

    private static final AlarmRule RULE = Rules.builtIn(
            ALARM,
            "The unit was removed from the fleet file while it was running or had a stop waiting. Its pump may still be on",
            "Permeate can no longer watch or stop it. Use the panel, or put the unit back in the fleet file.");

    private RemovedUnit() {}

    public static Transition<MonitoredUnit> of(String unit, MonitoredUnit monitored, Instant now) {
        if (monitored.runStatus == RunStatus.REMOVED) {
            return Transition.quiet(monitored);
        }
        List<Alarm> alarms = new ArrayList<>(monitored.live.alarms());
        int own = alarms.size();
        alarms.add(Alarm.initial(unit, RULE, RULE.message()));
        AlarmChanges changes = new AlarmChanges(alarms, false);
        if (monitored.runStatus == RunStatus.RUNNING) {
            changes.apply(own, RULE, Stimulus.Signal.ACTIVATE, Alarm.Cause.process(now), MessageText.NO_VALUES);
        }
        // Nobody will see these clear, so they end here in the journal, or its statistics would count them for ever.
        for (int index = 0; index <= own; index++) {
            if (changes.get(index).state().active()
                    && changes.get(index).state().enabled()) {
                changes.withdraw(index, now);
            }
        }
        if (changes.events().isEmpty()) {
            return Transition.quiet(monitored);
        }
        EvaluatedAlarms kept = new EvaluatedAlarms(
                monitored.live.observation(), List.copyOf(changes.alarms().subList(0, own)));
        return new Transition<>(monitored.removed(kept), true, changes.events());
    }
}
