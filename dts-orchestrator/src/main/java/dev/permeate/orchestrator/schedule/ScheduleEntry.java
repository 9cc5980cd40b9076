package dev.permeate.orchestrator.schedule;

import dev.permeate.contracts.automation.ScheduleRules;
import dev.permeate.contracts.message.Schedule;
import dev.permeate.contracts.message.ScheduleStatus;
import dev.permeate.contracts.message.ScheduleStatus.Occurrence;
import dev.permeate.contracts.message.ScheduleStatus.Result;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One schedule and its next time.
 *
 * @param next the time that has yet to be dealt with, even if it is to be skipped
 * @param skip whether that time is to be left out
 * @param used the last time that was run or skipped. It is not run again if the clock is set back
 */
public record ScheduleEntry(
        Schedule schedule,
        String user,
        Instant saved,
        Instant next,
        boolean skip,
        @Nullable Instant used,
        @Nullable Occurrence last) {
    /** A time that was used further ahead than this was used by a wrong clock, and must not hold the schedule until then. */
    private static final Duration LONGEST_SET_BACK = Duration.ofDays(30);

    /** @param lastRunEnded null if no run is known */
    static ScheduleEntry of(Schedule schedule, String user, @Nullable Instant lastRunEnded, Instant now) {
        Instant next = after(schedule, now);
        if (schedule.idleMillis() != null
                && lastRunEnded != null
                && after(schedule, lastRunEnded).isAfter(now)) {
            next = after(schedule, lastRunEnded);
        }
        return new ScheduleEntry(schedule, user, now, next, false, null, null);
    }

    private static Instant after(Schedule schedule, Instant time) {
        return schedule.idleMillis() == null
                ? ScheduleRules.firstAfter(schedule, time)
                : time.plusMillis(schedule.idleMillis());
    }

    boolean afterIdle() {
        return schedule.idleMillis() != null;
    }

    /** An edit that leaves the times alone also leaves the next one, and a skip of it. */
    ScheduleEntry replacing(ScheduleEntry old) {
        Schedule was = old.schedule;
        boolean sameTimes = Objects.equals(was.at(), schedule.at())
                && Objects.equals(was.days(), schedule.days())
                && Objects.equals(was.zone(), schedule.zone())
                && Objects.equals(was.idleMillis(), schedule.idleMillis());
        return sameTimes
                ? new ScheduleEntry(schedule, user, saved, old.next, old.skip, old.used, old.last)
                : new ScheduleEntry(schedule, user, saved, next, false, null, old.last);
    }

    ScheduleEntry skipping(boolean leaveOut) {
        return new ScheduleEntry(schedule, user, saved, next, leaveOut, used, last);
    }

    /** Idle time begins anew with the end of each run. */
    ScheduleEntry afterRunEnded(Instant ended) {
        return afterIdle() && after(schedule, ended).isAfter(next)
                ? new ScheduleEntry(schedule, user, saved, after(schedule, ended), false, used, last)
                : this;
    }

    /** @param notBefore times up to this one are passed over, as one report covers them all */
    ScheduleEntry dealtWith(Occurrence how, Instant notBefore) {
        boolean usedUp = how.result() == Result.STARTED || how.result() == Result.SKIPPED;
        Instant following = after(schedule, notBefore.isAfter(next) ? notBefore : next);
        return new ScheduleEntry(schedule, user, saved, following, false, usedUp ? next : used, how);
    }

    ScheduleEntry withLast(Occurrence how) {
        return new ScheduleEntry(schedule, user, saved, next, skip, used, how);
    }

    /** Idle time moves with a step of the clock. A time of day stays, and a nearer one may have come to lie ahead. */
    public ScheduleEntry afterClockStep(Duration step, Instant now) {
        if (afterIdle()) {
            return new ScheduleEntry(schedule, user, saved, next.plus(step), skip, used, last);
        }
        boolean usedAhead = used != null && used.isAfter(now) && used.isBefore(now.plus(LONGEST_SET_BACK));
        Instant nearest = after(schedule, used != null && usedAhead ? used : now);
        return step.isNegative() && nearest.isBefore(next)
                ? new ScheduleEntry(schedule, user, saved, nearest, skip, used, last)
                : this;
    }

    ScheduleStatus status(boolean runUnderWay) {
        if (afterIdle() && runUnderWay) {
            return new ScheduleStatus(schedule, user, saved, null, null, last);
        }
        return new ScheduleStatus(schedule, user, saved, skip ? after(schedule, next) : next, skip ? next : null, last);
    }
}
