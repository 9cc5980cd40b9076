package dev.permeate.alarms.evaluation;

import dev.permeate.alarms.condition.Condition;
import dev.permeate.alarms.condition.Outcome;
import dev.permeate.alarms.condition.StateMachine;
import dev.permeate.alarms.condition.Stimulus;
import dev.permeate.contracts.expression.Scope;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.AlarmChange;
import dev.permeate.contracts.message.EventDetails.AlarmChange.Change;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.profile.AlarmRule;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A unit's alarms while one input is processed, with the events that it has caused. The list that it starts from is
 * never changed. An alarm has the same index as its rule.
 */
final class AlarmChanges {
    private final boolean historical;
    private final List<Message> events = new ArrayList<>();
    private List<Alarm> alarms;
    private boolean changed;

    AlarmChanges(List<Alarm> alarms, boolean historical) {
        this.alarms = alarms;
        this.historical = historical;
    }

    List<Alarm> alarms() {
        return alarms;
    }

    List<Message> events() {
        return events;
    }

    boolean changed() {
        return changed;
    }

    Alarm get(int index) {
        return alarms.get(index);
    }

    void set(int index, Alarm alarm) {
        if (alarm.equals(alarms.get(index))) {
            return;
        }
        if (!changed) {
            alarms = new ArrayList<>(alarms);
            changed = true;
        }
        alarms.set(index, alarm);
    }

    Outcome apply(int index, AlarmRule rule, Stimulus stimulus, Alarm.Cause cause, MessageText text) {
        Alarm alarm = get(index);
        Outcome outcome = StateMachine.apply(alarm.condition(), stimulus, rule, cause.time());
        if (outcome instanceof Outcome.Changed change) {
            Alarm next = alarm.after(change, cause, historical);
            if (change.change() == Change.ACTIVATED) {
                next = next.filledIn(rule, text);
            }
            set(index, next);
            journal(next.state(), change.change(), cause);
        }
        return outcome;
    }

    /** Leaves one alarm for each rule, in the rules' order. */
    void align(Rules rules, Scope scope, Instant now) {
        Map<String, Alarm> old = new LinkedHashMap<>();
        alarms.forEach(alarm -> old.put(alarm.state().id(), alarm));
        List<Alarm> aligned = new ArrayList<>();
        MessageText text = new MessageText(scope, Map.of());
        for (AlarmRule rule : rules.all()) {
            Alarm alarm = old.remove(rule.id());
            String outline = text.outline(rule.message());
            aligned.add(alarm == null ? Alarm.initial(rules.unit().id(), rule, outline) : alarm.under(rule, outline));
        }
        for (Alarm gone : old.values()) {
            boolean over = gone.atRest() && rules.leavesOut(gone.state().id());
            if (gone.episode() != null && !historical && !over) {
                journalRemoval(gone, now);
            }
        }
        if (!aligned.equals(alarms)) {
            alarms = aligned;
            changed = true;
        }
    }

    /**
     * Journals the alarm as removed, which ends its reminders. If nobody has acknowledged or shelved it, it has to be
     * raised again once its unit is back; otherwise its condition stays as it is.
     */
    void withdraw(int index, Instant now) {
        Alarm alarm = get(index);
        Alarm kept = new Alarm(alarm.state(), journalRemoval(alarm, now).episode(), alarm.runningDelay());
        boolean dealtWith = alarm.state().acked() || alarm.state().shelving() != AlarmState.Shelving.UNSHELVED;
        set(index, dealtWith ? kept : kept.inactive());
    }

    /** Journals the alarm as removed, and returns it to its initial condition. */
    void reset(int index, Instant now) {
        set(index, journalRemoval(get(index), now));
    }

    /** Journals an alarm that no profile has as raised and at once removed, since nothing would ever clear it. */
    static List<Message> announce(String unit, AlarmRule rule, Instant now) {
        AlarmChanges changes = new AlarmChanges(List.of(Alarm.initial(unit, rule, rule.message())), false);
        changes.apply(0, rule, Stimulus.Signal.ACTIVATE, Alarm.Cause.process(now), MessageText.NO_VALUES);
        changes.reset(0, now);
        return changes.events();
    }

    private Alarm journalRemoval(Alarm alarm, Instant now) {
        Outcome.Changed removal = new Outcome.Changed(Condition.INITIAL, Change.REMOVED);
        Alarm.Cause cause = Alarm.Cause.process(now);
        Alarm removed = alarm.after(removal, cause, historical);
        journal(removed.state(), Change.REMOVED, cause);
        return removed;
    }

    private void journal(AlarmState state, Change change, Alarm.Cause cause) {
        events.add(Event.of(
                Objects.requireNonNull(state.eventId()),
                state.unit(),
                timeOf(change, state),
                Objects.requireNonNullElse(cause.operator(), Event.SYSTEM),
                "Alarm " + state.id() + " " + change.text() + ": " + state.message(),
                new AlarmChange(state.id(), change, state, cause.comment(), historical)));
    }

    /** The end of an activation never comes before it in the journal, even if the clock was set back between them. */
    private static Instant timeOf(Change change, AlarmState state) {
        Instant changed = Objects.requireNonNull(state.changed());
        Instant since = state.activeSince();
        boolean ends = change == Change.CLEARED || change == Change.DISABLED || change == Change.REMOVED;
        return ends && since != null && since.isAfter(changed) ? since : changed;
    }
}
