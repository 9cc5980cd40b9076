package dev.permeate.gateway.application.live;

import dev.permeate.contracts.message.Schedule;
import dev.permeate.contracts.message.ScheduleStatus;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A schedule and where it stands.
 *
 * @param command start or flush
 * @param at the local time; null for a flush after idle time
 * @param days null for every day
 * @param idle how long after the end of the last run
 * @param when a condition on the latest scan; unless it holds, nothing starts
 * @param user who last saved it
 * @param next its next time that is not skipped; null for a flush after idle time, while a run is under way
 * @param skipped a coming time that is to be left out
 * @param last what became of its latest time
 */
public record ScheduleView(
        String id,
        String command,
        @Nullable String at,
        @Nullable List<Schedule.Day> days,
        @Nullable String zone,
        @Nullable String idle,
        @Nullable Until until,
        @Nullable String when,
        String user,
        Instant saved,
        @Nullable Instant next,
        @Nullable Instant skipped,
        ScheduleStatus.@Nullable Occurrence last) {

    static ScheduleView of(ScheduleStatus status) {
        Schedule schedule = status.schedule();
        return new ScheduleView(
                schedule.id(),
                schedule.command(),
                schedule.at(),
                schedule.days(),
                schedule.zone(),
                Until.text(schedule.idleMillis()),
                Until.of(schedule.until()),
                schedule.when(),
                status.user(),
                status.saved(),
                status.next(),
                status.skipped(),
                status.last());
    }
}
