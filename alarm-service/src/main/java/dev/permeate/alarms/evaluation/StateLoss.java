package dev.permeate.alarms.evaluation;

import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.contracts.profile.AlarmRule;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * What happens when a unit's stored alarms cannot be read. Every alarm starts again from its initial condition, so
 * none stays hidden, and the journal and the notification targets are told.
 */
public final class StateLoss {
    /** The id of the alarm that says so. */
    public static final String ALARM = "alarm_state_lost";

    private static final AlarmRule RULE = Rules.builtIn(
            ALARM,
            "The stored alarms of the unit could not be read, so acknowledgements and shelving were lost",
            "An alarm whose cause is still there will be raised again. Acknowledge, shelve or disable it again as needed.");

    private StateLoss() {}

    public static Transition<MonitoredUnit> of(String unit, byte[] stored, Instant now) {
        // The journal's active alarms are ended, or their reminders would go on with nothing left to acknowledge.
        AlarmChanges changes = new AlarmChanges(activeAlarms(unit, stored), false);
        for (int index = 0; index < changes.alarms().size(); index++) {
            changes.reset(index, now);
        }
        List<Message> events = new ArrayList<>(changes.events());
        events.addAll(AlarmChanges.announce(unit, RULE, now));
        return new Transition<>(MonitoredUnit.begin(changes.alarms(), now), true, events);
    }

    private static List<Alarm> activeAlarms(String unit, byte[] stored) {
        try {
            return Topic.ALARMS.read(stored).alarms().stream()
                    .filter(state -> state.unit().equals(unit))
                    .filter(AlarmState::active)
                    .filter(AlarmState::enabled)
                    .map(state -> new Alarm(state, null, null))
                    .toList();
        } catch (UnreadableMessageException e) {
            return List.of();
        }
    }
}
