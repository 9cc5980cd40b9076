package dev.permeate.alarms.notification.message;

import dev.permeate.contracts.fleet.NotificationTarget;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.AlarmChange;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;

/** An alarm that someone should be told of. */
public record Notice(
        String eventId,
        String unit,
        String unitName,
        String alarm,
        AlarmChange.Change change,
        int severity,
        Instant time,
        String message,
        String advice) {
    /** From this severity on, a notice goes ahead of the others and is never put in a digest. */
    public static final int URGENT = 900;

    public static Notice of(Event event, AlarmChange details, String unitName) {
        AlarmState state = details.state();
        return new Notice(
                event.id(),
                event.unit(),
                unitName,
                details.alarm(),
                details.change(),
                state.severity(),
                event.time(),
                state.message(),
                state.advice());
    }

    /** Whether the event raises an alarm, or unshelves or unsuppresses one that nobody has acknowledged. */
    public static boolean isNews(AlarmChange details) {
        return switch (details.change()) {
            case ACTIVATED, UNSHELVED, UNSUPPRESSED -> callsForAttention(details.state());
            default -> false;
        };
    }

    public static boolean callsForAttention(AlarmState state) {
        return state.active() && !state.acked() && !isHidden(state);
    }

    public static boolean isHidden(AlarmState state) {
        return state.suppressed() || state.shelving() != AlarmState.Shelving.UNSHELVED;
    }

    public static List<Notice> worstFirst(List<Notice> notices) {
        return notices.stream()
                .sorted(Comparator.comparingInt(Notice::severity).reversed())
                .toList();
    }

    boolean isFor(NotificationTarget target) {
        return severity >= target.minSeverity()
                && (target.units().isEmpty() || target.units().contains(unit));
    }

    public boolean allClear() {
        return change == AlarmChange.Change.CLEARED;
    }

    /** Its severity, or 0 for an all-clear. */
    public int urgency() {
        return allClear() ? 0 : severity;
    }

    /** The same for every event of one alarm of one unit. */
    public String condition() {
        return unit + "/" + alarm;
    }

    public String headline() {
        return (allClear() ? "Cleared: " : "") + unitName + ": " + message + " (" + alarm + ", severity " + severity
                + ")";
    }
}
