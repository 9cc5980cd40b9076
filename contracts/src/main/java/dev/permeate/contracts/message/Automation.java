package dev.permeate.contracts.message;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What Permeate will do for a unit by itself, and what keeps it from starting.
 *
 * @param service null if it has never been set, which means in service
 * @param protectiveAlarms the alarms of the unit's {@code stop_on} that are active, and so refuse starts
 * @param schedulesHeld why no schedule would run just now; null if they would, or if there are none
 * @param scheduleMissed which time was missed and why, until the next start or flush or a change of the schedules
 * @param awaitsResume true from the restoring of a backup until someone resumes the schedules; otherwise null
 */
public record Automation(
        @Nullable TargetStatus target,
        @Nullable ServiceStatus service,
        List<String> protectiveAlarms,
        List<ScheduleStatus> schedules,
        @Nullable String schedulesHeld,
        @Nullable String scheduleMissed,
        @Nullable Boolean awaitsResume) {
    public static final Automation NONE = new Automation(null, null, List.of(), List.of(), null, null);

    public Automation(
            @Nullable TargetStatus target,
            @Nullable ServiceStatus service,
            List<String> protectiveAlarms,
            List<ScheduleStatus> schedules,
            @Nullable String schedulesHeld,
            @Nullable String scheduleMissed) {
        this(target, service, protectiveAlarms, schedules, schedulesHeld, scheduleMissed, null);
    }

    public ServiceStatus.State serviceState() {
        return service == null ? ServiceStatus.State.IN_SERVICE : service.state();
    }
}
