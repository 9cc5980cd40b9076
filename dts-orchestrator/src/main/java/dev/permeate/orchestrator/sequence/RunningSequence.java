package dev.permeate.orchestrator.sequence;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.plc.PendingRequest;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A sequence under way.
 *
 * @param fingerprint that of the profile's sequence when it began
 * @param attempt how many sequences its command has begun before; only a stop begins more than one
 * @param step the index of its current step
 * @param stepBegan null while that step has yet to begin
 * @param request the one that the step awaits
 * @param due when a wait ends, the next read is due, or the request is expected to be over
 * @param onScheduleAt when it was last known to be on schedule. An interruption is measured from then
 */
public record RunningSequence(
        CommandRef command,
        String fingerprint,
        int attempt,
        int step,
        @Nullable Instant stepBegan,
        @Nullable PendingRequest request,
        Instant due,
        Instant onScheduleAt) {
    static final Duration MAX_INTERRUPTION = Duration.ofSeconds(5);

    public boolean interrupted(Instant now) {
        return now.isAfter(onScheduleAt.plus(MAX_INTERRUPTION));
    }

    int stepsBegun() {
        return stepBegan == null ? step : step + 1;
    }

    RunningSequence beginningStep(Instant now) {
        return new RunningSequence(command, fingerprint, attempt, step, now, null, now, now);
    }

    RunningSequence awaiting(@Nullable PendingRequest pending, Instant until) {
        return new RunningSequence(command, fingerprint, attempt, step, stepBegan, pending, until, onScheduleAt);
    }

    RunningSequence onSchedule(Instant time) {
        return new RunningSequence(command, fingerprint, attempt, step, stepBegan, request, due, time);
    }

    RunningSequence nextStep() {
        return new RunningSequence(command, fingerprint, attempt, step + 1, null, null, due, onScheduleAt);
    }

    /** The same on any replica, so that the poller can tell a write that it has already been asked for. */
    String writeId(Unit unit) {
        return command.idFor(unit, "write-" + attempt + "-" + step);
    }
}
