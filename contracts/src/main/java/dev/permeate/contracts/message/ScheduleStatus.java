package dev.permeate.contracts.message;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A schedule and where it stands.
 *
 * @param user who last saved it
 * @param next its next time that is not skipped; null for a flush after idle time, while a run is under way
 * @param skipped a coming time that is to be left out
 * @param last what became of its latest time
 */
public record ScheduleStatus(
        Schedule schedule,
        String user,
        Instant saved,
        @Nullable Instant next,
        @Nullable Instant skipped,
        @Nullable Occurrence last) {
    /** @param commandId the command that it sent, if it sent one */
    public record Occurrence(
            Instant due,
            Result result,
            String reason,
            @Nullable String commandId) {}

    public enum Result implements Named {
        /** Its command was sent. If that is refused, the result becomes {@link #MISSED}. */
        STARTED,
        /** Someone asked for it to be left out. */
        SKIPPED,
        /** Its condition was false, its target was met already, or a run was under way. */
        NOT_NEEDED,
        /** The unit was out of service, a protective alarm stood, or the fleet file no longer allows schedules. */
        HELD,
        /** It should have run, and did not. */
        MISSED
    }
}
