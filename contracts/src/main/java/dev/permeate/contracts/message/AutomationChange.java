package dev.permeate.contracts.message;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.PropertyNamingStrategies.SnakeCaseStrategy;
import org.jspecify.annotations.Nullable;

/** A change to a unit's {@link Automation}. It travels in a {@link Command}, writes nothing and needs no link. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = AutomationChange.SetTarget.class, name = "set_target"),
    @JsonSubTypes.Type(value = AutomationChange.SetService.class, name = "set_service"),
    @JsonSubTypes.Type(value = AutomationChange.SaveSchedule.class, name = "save_schedule"),
    @JsonSubTypes.Type(value = AutomationChange.DeleteSchedule.class, name = "delete_schedule"),
    @JsonSubTypes.Type(value = AutomationChange.SkipSchedule.class, name = "skip_schedule"),
    @JsonSubTypes.Type(value = AutomationChange.ResumeSchedules.class, name = "resume_schedules")
})
public sealed interface AutomationChange {
    /** The name of the command that carries it, which is also its {@code type}. */
    default String commandName() {
        return new SnakeCaseStrategy().translate(getClass().getSimpleName());
    }

    /** @param until null to take the target of the run under way back */
    record SetTarget(@Nullable RunTarget until) implements AutomationChange {}

    record SetService(ServiceStatus.State state, @Nullable String reason) implements AutomationChange {}

    record SaveSchedule(Schedule schedule) implements AutomationChange {}

    record DeleteSchedule(String id) implements AutomationChange {}

    /** Ends the hold that restoring a backup has put on the schedules. */
    record ResumeSchedules() implements AutomationChange {}

    /** @param skip false to take a skip back */
    record SkipSchedule(String id, boolean skip) implements AutomationChange {}
}
