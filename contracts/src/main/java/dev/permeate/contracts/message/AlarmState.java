package dev.permeate.contracts.message;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One OPC UA Part 9 condition.
 *
 * @param eventId the id of its latest event
 * @param quality Good, or the status of the input that keeps it from being evaluated
 * @param activeSince when it last became active
 * @param user who last acted on it
 * @param comment the latest; a new activation has none, unless the alarm is shelved
 * @param commentBy who wrote it; null, as is its time, for a comment that release 0.1.0 stored
 */
public record AlarmState(
        String id,
        String unit,
        @Nullable String eventId,
        boolean enabled,
        boolean active,
        boolean acked,
        boolean confirmed,
        Shelving shelving,
        @Nullable Instant shelvedUntil,
        boolean suppressed,
        boolean retain,
        Status quality,
        int severity,
        String message,
        String advice,
        @Nullable Instant activeSince,
        @Nullable Instant changed,
        @Nullable String user,
        @Nullable String comment,
        @Nullable String commentBy,
        @Nullable Instant commentAt) {

    /** With a comment whose author and time are not known. */
    public AlarmState(
            String id,
            String unit,
            @Nullable String eventId,
            boolean enabled,
            boolean active,
            boolean acked,
            boolean confirmed,
            Shelving shelving,
            @Nullable Instant shelvedUntil,
            boolean suppressed,
            boolean retain,
            Status quality,
            int severity,
            String message,
            String advice,
            @Nullable Instant activeSince,
            @Nullable Instant changed,
            @Nullable String user,
            @Nullable String comment) {
        this(
                id,
                unit,
                eventId,
                enabled,
                active,
                acked,
                confirmed,
                shelving,
                shelvedUntil,
                suppressed,
                retain,
                quality,
                severity,
                message,
                advice,
                activeSince,
                changed,
                user,
                comment,
                null,
                null);
    }

    public enum Shelving implements Named {
        UNSHELVED,
        ONE_SHOT,
        TIMED
    }
}
