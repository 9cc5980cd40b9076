package dev.permeate.contracts.message;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.sequence.RunStep;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a unit is doing. It is written when it changes, not on every scan: a step's progress comes from the snapshot,
 * through {@link RunStep#progress}.
 *
 * @param mode as last seen; null for a profile without runs
 * @param run the run under way, or else the last one
 * @param activity what was last asked for or noticed; null until something has been
 * @param commands the most recent accepted commands, oldest first
 * @param externalChanges the last ten mode changes made at the panel, oldest first
 * @param stopWaiting an accepted stop cannot be carried out yet
 * @param commandFailed the last command failed, or its outcome is unknown
 * @param memory whatever else the orchestrator needs to carry on; no one else reads it
 * @param automation null if it would be {@link Automation#NONE}
 */
public record Operation(
        int v,
        String unit,
        Instant time,
        @Nullable Integer mode,
        @Nullable Instant modeSince,
        @Nullable Run run,
        @Nullable Activity activity,
        List<CommandState> commands,
        List<EventDetails.ModeChange> externalChanges,
        boolean stopWaiting,
        boolean commandFailed,
        @Nullable JsonNode memory,
        @Nullable Automation automation)
        implements UnitMessage {
    public Operation(
            int v,
            String unit,
            Instant time,
            @Nullable Integer mode,
            @Nullable Instant modeSince,
            @Nullable Run run,
            @Nullable Activity activity,
            List<CommandState> commands,
            List<EventDetails.ModeChange> externalChanges,
            boolean stopWaiting,
            boolean commandFailed,
            @Nullable JsonNode memory) {
        this(
                v,
                unit,
                time,
                mode,
                modeSince,
                run,
                activity,
                commands,
                externalChanges,
                stopWaiting,
                commandFailed,
                memory,
                null);
    }

    /** The key in {@code memory} with which the launcher marks a state that it has taken from a backup. */
    public static final String FROM_BACKUP = "from_backup";

    public Automation automationOrNone() {
        return automation == null ? Automation.NONE : automation;
    }

    public enum Origin implements Named {
        API,
        EXTERNAL
    }

    /**
     * @param step the name of the {@link RunStep} that it is in, or was last in
     * @param endReason such as {@code stopped by command}, {@code stopped at the panel} or {@code completed}; null while it is
     *     under way. With {@code its end was not seen}, the run ends when it was last seen
     * @param stoppedBy the user whose command stopped it, or {@code panel}; null unless someone is known to have
     * @param startCause one of {@link Causes}, if Permeate started it by itself
     * @param stopCause one of {@link Causes}, once it has been stopped or has ended
     */
    public record Run(
            String id,
            Origin initiatedBy,
            String user,
            Instant started,
            String step,
            Instant stepStarted,
            @Nullable Instant ended,
            @Nullable String endReason,
            @Nullable String stoppedBy,
            @Nullable String startCause,
            @Nullable String stopCause) {
        public Run(
                String id,
                Origin initiatedBy,
                String user,
                Instant started,
                String step,
                Instant stepStarted,
                @Nullable Instant ended,
                @Nullable String endReason,
                @Nullable String stoppedBy) {
            this(id, initiatedBy, user, started, step, stepStarted, ended, endReason, stoppedBy, null, null);
        }

        public Run(
                String id,
                Origin initiatedBy,
                String user,
                Instant started,
                String step,
                Instant stepStarted,
                @Nullable Instant ended,
                @Nullable String endReason) {
            this(id, initiatedBy, user, started, step, stepStarted, ended, endReason, null);
        }
    }

    /**
     * A command and the run that it leads to or changes. It stays running until the unit is back in standby.
     *
     * @param command the command's name; null for a run that was started at the panel
     * @param step the sequence's current step; null once its writes are done
     * @param externalStop the run was ended at the panel
     */
    public record Activity(
            String id,
            @Nullable String command,
            Phase status,
            Origin initiatedBy,
            Instant started,
            @Nullable Instant ended,
            @Nullable String step,
            List<String> stepsCompleted,
            @Nullable Integer targetMode,
            @Nullable String error,
            @Nullable Instant errorTime,
            @Nullable String note,
            boolean externalStop) {
        public enum Phase implements Named {
            RUNNING,
            COMPLETED,
            FAILED,
            CANCELLED
        }
    }
}
