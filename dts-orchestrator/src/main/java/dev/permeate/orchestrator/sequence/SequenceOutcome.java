package dev.permeate.orchestrator.sequence;

import org.jspecify.annotations.Nullable;

/** What an input did to a sequence. A stop may try again; any other command fails unless its sequence is done. */
public sealed interface SequenceOutcome {
    /** No sequence ended: it carries on, or there is none. */
    record NotEnded() implements SequenceOutcome {}

    sealed interface Ended extends SequenceOutcome {
        RunningSequence sequence();

        /** The first step that is known not to have been carried out. */
        default int resumeAt() {
            return sequence().step() + (this instanceof InDoubt ? 1 : 0);
        }
    }

    record Done(RunningSequence sequence) implements Ended {}

    sealed interface CutShort extends Ended {
        String reason();
    }

    /** A guard found the unit in another state. */
    record Diverted(RunningSequence sequence, String reason) implements CutShort {}

    /** The link, the poller or this service was away, or the device was busy. The step was not carried out. */
    record Interrupted(RunningSequence sequence, String reason) implements CutShort {}

    /**
     * The step may have been written, so it is never sent again.
     *
     * @param unanswered the id of its request, if no reply has come
     */
    record InDoubt(
            RunningSequence sequence,
            String reason,
            @Nullable String unanswered) implements CutShort {}

    /** Trying again would not help. */
    record Failed(RunningSequence sequence, String reason) implements CutShort {}
}
