package dev.permeate.orchestrator.goal;

import dev.permeate.contracts.message.RunTarget;
import dev.permeate.orchestrator.context.Cause;
import dev.permeate.orchestrator.context.CommandRef;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How one run is to end. It is kept until that run has reached its flush or ended.
 *
 * @param start the command that is bringing, or has brought, the run about; null if the run came first
 * @param run null while it is awaited
 * @param user who set {@code until}
 */
public record RunGoal(
        @Nullable CommandRef start,
        @Nullable String run,
        Awaiting awaiting,
        @Nullable RunTarget until,
        @Nullable String user,
        @Nullable OwedStop owed) {
    /**
     * What is known while the run has yet to show.
     *
     * @param startEnded null while the start's sequence is running. The wait counts from it, so an outage moves it on
     * @param mayRun a write that sets the machine going may have reached the PLC
     */
    public record Awaiting(Instant since, @Nullable Instant startEnded, boolean mayRun) {}

    /**
     * @param tries how many stop commands have been sent for it
     * @param nextTry null while one of them is under way
     */
    public record OwedStop(Cause cause, int tries, @Nullable Instant nextTry) {}

    static RunGoal ofRun(String run, Instant now) {
        return new RunGoal(null, run, new Awaiting(now, now, true), null, null, null);
    }

    boolean scheduled() {
        return start != null && start.cause() != null;
    }

    boolean owes(String cause) {
        return owed != null && owed.cause().code().equals(cause);
    }

    RunGoal boundTo(String runId) {
        return new RunGoal(start, runId, awaiting, until, user, owed);
    }

    RunGoal awaitingRun(Awaiting how) {
        return new RunGoal(start, null, how, until, user, owed);
    }

    RunGoal withTarget(@Nullable RunTarget target, String setBy) {
        return new RunGoal(start, run, awaiting, target, target == null ? null : setBy, null);
    }

    RunGoal owing(OwedStop stop) {
        return new RunGoal(start, run, awaiting, until, user, stop);
    }
}
