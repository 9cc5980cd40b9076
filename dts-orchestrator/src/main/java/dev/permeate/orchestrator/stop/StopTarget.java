package dev.permeate.orchestrator.stop;

import dev.permeate.contracts.message.Operation.Run;
import org.jspecify.annotations.Nullable;

/** The run that a stop is meant for. It never ends any other. */
public sealed interface StopTarget {
    record KnownRun(String id) implements StopTarget {}

    /** No run has shown itself yet, but a start may bring one about, or one may be behind another screen. */
    record AwaitedRun() implements StopTarget {}

    /** The unit went back to standby instead, so any run that follows is someone else's. */
    record NoRun() implements StopTarget {}

    static StopTarget of(@Nullable Run underWay) {
        return underWay == null ? new AwaitedRun() : new KnownRun(underWay.id());
    }
}
