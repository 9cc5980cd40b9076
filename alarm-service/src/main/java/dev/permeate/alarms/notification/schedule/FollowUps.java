package dev.permeate.alarms.notification.schedule;

import dev.permeate.alarms.notification.message.Destination;
import dev.permeate.alarms.notification.message.Notice;
import dev.permeate.alarms.notification.message.Notification;
import dev.permeate.contracts.fleet.NotificationTarget.Schedule;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.EventDetails.AlarmChange;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Follows one target's alarms through the journal, and puts what {@code after}, {@code repeat} and {@code on_clear} ask for in its backlog. */
final class FollowUps {
    private final Map<String, FollowedAlarm> followed = new LinkedHashMap<>();
    private final NotificationQueue queue;

    FollowUps(NotificationQueue queue) {
        this.queue = queue;
    }

    /**
     * An alarm has been raised, or has come out of shelving or suppression unacknowledged.
     *
     * @param written when its event was journalled
     * @param stored the destination's checkpoint in that partition when this replica took it on
     */
    void raise(
            Notice notice,
            List<Schedule> schedules,
            EventPosition position,
            Instant written,
            DestinationCheckpoint stored,
            Instant now) {
        boolean atOnce = isToldAtOnce(schedules);
        boolean replayed = position.offset() < stored.next();
        FollowedAlarm earlier = followed.remove(notice.condition());
        int toldBefore = earlier == null || notice.change() == AlarmChange.Change.ACTIVATED ? 0 : earlier.timesTold();
        Instant since = earlier != null && earlier.waitGoesOn(schedules, written)
                ? earlier.progress().since()
                : written;
        DestinationCheckpoint.FollowUpProgress progress = stored.progressAt(position.offset())
                .orElse(
                        atOnce && replayed
                                ? new DestinationCheckpoint.FollowUpProgress(
                                        position.offset(), written, toldBefore + 1, Duration.ZERO)
                                : new DestinationCheckpoint.FollowUpProgress(
                                        position.offset(), since, toldBefore, null));
        FollowedAlarm alarm = new FollowedAlarm(notice, position, progress, now);
        if (atOnce && !replayed && alarm.untold()) {
            queue.add(notice, position, now);
        }
        if (schedules.stream()
                .anyMatch(schedule -> !schedule.after().isZero() || schedule.repeat() != null || schedule.onClear())) {
            followed.put(notice.condition(), alarm);
        }
    }

    /** Any other live event of an alarm. */
    void change(
            Notice notice,
            AlarmState state,
            Destination destination,
            EventPosition position,
            boolean replayed,
            Instant written,
            Instant now) {
        FollowedAlarm alarm = followed.get(notice.condition());
        if (alarm == null || alarm.clearedBy != null) {
            return;
        }
        List<Schedule> schedules = destination.schedulesFor(alarm.notice);
        // The wait goes on across a short clear. Otherwise an alarm that comes and goes would never reach a target with
        // {@code after}.
        if (notice.allClear() && alarm.callsForAttention && alarm.untold() && !isToldAtOnce(schedules)) {
            alarm.clearedUntoldAt = written.isAfter(now) ? now : written;
        } else if (state.acked() || !state.enabled() || Notice.isHidden(state)) {
            alarm.clearedUntoldAt = null;
        }
        boolean over = !state.active() || !state.enabled();
        if (alarm.callsForAttention && (over || !Notice.callsForAttention(state))) {
            alarm.callsForAttention = false;
            queue.withdraw(alarm.notice, !isToldAtOnce(schedules));
        }
        // Clearing ends a one-shot shelf, so the state before it decides whether the all-clear is hidden.
        boolean allClear = notice.allClear()
                && !alarm.hidden
                && schedules.stream().anyMatch(Schedule::onClear)
                && (alarm.timesTold() > 0 || isToldAtOnce(schedules));
        alarm.hidden = Notice.isHidden(state);
        if (allClear && !replayed) {
            alarm.clearedBy = notice.eventId();
            queue.add(notice, position, now);
        } else if (over && alarm.clearedUntoldAt == null) {
            followed.remove(notice.condition());
        }
    }

    /** Queues what has fallen due, unless a notification of the same alarm is still waiting to be sent. */
    void tick(Destination destination, Instant now) {
        if (followed.isEmpty()) {
            return;
        }
        Set<String> waiting = queue.eventIds();
        followed.values().removeIf(alarm -> isFinished(alarm, destination.schedulesFor(alarm.notice), waiting, now));
        List<Notification.Reminder> reminders = new ArrayList<>();
        for (FollowedAlarm alarm : followed.values()) {
            Instant due = alarm.due(destination.schedulesFor(alarm.notice)).orElse(Instant.MAX);
            if (due.isAfter(now) || waiting.contains(alarm.notice.eventId()) || !queue.hasRoom()) {
                continue;
            }
            if (alarm.untold()) {
                queue.add(alarm.notice, null, now);
            } else if (reminders.size() < NoticeList.MAX_LISTED) {
                reminders.add(new Notification.Reminder(alarm.notice, alarm.timesTold()));
            }
        }
        if (reminders.size() > FloodControl.THRESHOLD) {
            queue.add(new Notification.Reminders(reminders), List.of());
        } else {
            reminders.forEach(reminder -> queue.add(reminder, List.of()));
        }
    }

    /** It was delivered, or given up. */
    void done(Notification notification, Instant now) {
        if (notification instanceof Notification.Away) {
            return;
        }
        for (Notice notice : notification.notices()) {
            FollowedAlarm alarm = followed.get(notice.condition());
            if (alarm != null && alarm.notice.equals(notice)) {
                alarm.told(now);
            } else if (alarm != null && Objects.equals(alarm.clearedBy, notice.eventId())) {
                followed.remove(notice.condition());
            }
        }
    }

    List<DestinationCheckpoint.FollowUpProgress> progressIn(int partition) {
        return followed.values().stream()
                .filter(alarm -> alarm.position.partition() == partition)
                .map(FollowedAlarm::progress)
                .toList();
    }

    private static boolean isFinished(FollowedAlarm alarm, List<Schedule> schedules, Set<String> waiting, Instant now) {
        if (alarm.clearedUntoldAt != null) {
            return !alarm.waitGoesOn(schedules, now);
        }
        if (alarm.clearedBy != null) {
            return !waiting.contains(alarm.clearedBy);
        }
        return alarm.due(schedules).isEmpty() && schedules.stream().noneMatch(Schedule::onClear);
    }

    private static boolean isToldAtOnce(List<Schedule> schedules) {
        return schedules.stream().anyMatch(schedule -> schedule.after().isZero());
    }
}
