package dev.permeate.alarms.notification.schedule;

import dev.permeate.alarms.notification.message.Notice;
import dev.permeate.contracts.fleet.NotificationTarget.Schedule;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An alarm that a target may have to be told of later: for the first time, again, or that it has cleared. */
final class FollowedAlarm {
    final Notice notice;
    final EventPosition position;
    private final Instant since;
    private int told;
    private @Nullable Duration toldAfter;

    /** It is active, unacknowledged, unshelved and unsuppressed. */
    boolean callsForAttention = true;

    boolean hidden;

    /** The id of the event that cleared it, while that all-clear waits to be delivered. */
    @Nullable
    String clearedBy;

    /** When it cleared, if nobody had acknowledged it and the target had yet to be told. */
    @Nullable
    Instant clearedUntoldAt;

    FollowedAlarm(Notice notice, EventPosition position, DestinationCheckpoint.FollowUpProgress progress, Instant now) {
        this.notice = notice;
        this.position = position;
        this.told = progress.told();
        this.toldAfter = progress.toldAfter();
        // If the clock was set back while the service was down, the wait starts again. Otherwise it would grow by the
        // step.
        Instant latest = toldAfter == null ? now : now.minus(toldAfter);
        this.since = progress.since().isAfter(latest) ? latest : progress.since();
    }

    DestinationCheckpoint.FollowUpProgress progress() {
        return new DestinationCheckpoint.FollowUpProgress(position.offset(), since, told, toldAfter);
    }

    int timesTold() {
        return told;
    }

    /** Whether the target has not been told since the alarm was last raised or uncovered. */
    boolean untold() {
        return toldAfter == null;
    }

    /**
     * Whether an activation at that time continues this one's wait, because the alarm was clear for less than the wait.
     */
    boolean waitGoesOn(List<Schedule> schedules, Instant at) {
        Instant cleared = clearedUntoldAt;
        return cleared != null && schedules.stream().anyMatch(schedule -> at.isBefore(cleared.plus(schedule.after())));
    }

    void told(Instant now) {
        told++;
        toldAfter = Duration.between(since, now);
    }

    /** When the target is next to be told, under the schedules of all its entries that want this alarm. */
    Optional<Instant> due(List<Schedule> schedules) {
        if (!callsForAttention) {
            return Optional.empty();
        }
        return schedules.stream()
                .flatMap(schedule -> nextAfter(schedule).stream())
                .min(Comparator.naturalOrder())
                .map(since::plus);
    }

    private Optional<Duration> nextAfter(Schedule schedule) {
        Duration last = toldAfter;
        return last == null || last.compareTo(schedule.after()) < 0
                ? Optional.of(schedule.after())
                : Optional.ofNullable(schedule.repeat()).map(last::plus);
    }
}
