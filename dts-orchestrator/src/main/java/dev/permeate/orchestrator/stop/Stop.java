package dev.permeate.orchestrator.stop;

import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.ImmutableLists;
import dev.permeate.orchestrator.plc.PendingRequest;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An accepted stop that is not over yet. It outlives its sequences: when one is cut short, it reads and chooses again.
 *
 * @param ofFlush it was asked for during the flush, so it is the flush that it stops
 * @param targetSeen when its run, or a sign of it, was last seen. It is renewed only twice a minute, to store less
 * @param attempts how far it got in each sequence that it has begun, oldest first
 * @param sequencesBegun counts each time that it began one, so that every write has an id of its own
 * @param nextRead when it reads again, unless it is busy with something else then
 */
public record Stop(
        CommandRef command,
        Instant accepted,
        boolean ofFlush,
        StopTarget target,
        Instant targetSeen,
        List<Attempt> attempts,
        int sequencesBegun,
        StopPhase phase,
        Instant nextRead) {
    /**
     * @param nextStep the first step of the sequence that is known not to have been carried out
     * @param unanswered the id of the write before that step, if no reply to it has come
     */
    public record Attempt(
            String fingerprint, int nextStep, @Nullable String unanswered) {}

    boolean awaitsRun() {
        return target instanceof StopTarget.AwaitedRun;
    }

    Stop aimedAt(StopTarget run, Instant seen) {
        return new Stop(command, accepted, ofFlush, run, seen, attempts, sequencesBegun, phase, nextRead);
    }

    Stop after(Attempt attempt) {
        List<Attempt> others =
                ImmutableLists.without(attempts, old -> old.fingerprint().equals(attempt.fingerprint()));
        List<Attempt> all = ImmutableLists.with(others, attempt);
        return new Stop(command, accepted, ofFlush, target, targetSeen, all, sequencesBegun, phase, nextRead);
    }

    Stop in(StopPhase next) {
        int begun = sequencesBegun + (next instanceof StopPhase.Writing ? 1 : 0);
        return new Stop(command, accepted, ofFlush, target, targetSeen, attempts, begun, next, nextRead);
    }

    Stop awaiting(PendingRequest read) {
        return in(
                phase instanceof StopPhase.Confirming confirming
                        ? new StopPhase.ReadingPump(confirming.deadline(), read)
                        : new StopPhase.Choosing(read));
    }

    /** Gives up the read that it awaits, if there is one. */
    Stop readingAgainAt(Instant time) {
        StopPhase next = phase;
        if (phase instanceof StopPhase.ReadingPump reading) {
            next = new StopPhase.WatchingPump(reading.deadline());
        } else if (phase instanceof StopPhase.Choosing) {
            next = new StopPhase.Waiting();
        }
        return new Stop(command, accepted, ofFlush, target, targetSeen, attempts, sequencesBegun, next, time);
    }
}
