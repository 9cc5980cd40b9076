package dev.permeate.orchestrator.stop;

import dev.permeate.orchestrator.plc.PendingRequest;
import java.time.Instant;

/** Where an accepted stop stands. {@link StopProcedure} shows how it gets from one phase to the next. */
public sealed interface StopPhase {
    /** It waits for its next read to fall due, for a start to finish, or for a pulse to be released. */
    record Waiting() implements StopPhase {}

    /** It awaits the fresh read by which it will choose what to write. */
    record Choosing(PendingRequest read) implements AwaitsRead {}

    /** One of its sequences is running. */
    record Writing() implements StopPhase {}

    /** It has nothing left to write, and waits until it reads the pump again. */
    record WatchingPump(Instant deadline) implements Confirming {}

    /** It has nothing left to write, and awaits a read of the pump. */
    record ReadingPump(Instant deadline, PendingRequest read) implements Confirming, AwaitsRead {}

    sealed interface AwaitsRead extends StopPhase {
        PendingRequest read();
    }

    sealed interface Confirming extends StopPhase {
        /** The pump must read off by then. */
        Instant deadline();
    }
}
