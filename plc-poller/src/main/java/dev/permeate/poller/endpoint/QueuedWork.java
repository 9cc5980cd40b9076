package dev.permeate.poller.endpoint;

import dev.permeate.poller.driver.ConnectionTurn;

/** Work that waits for a connection, and then has it to itself for one turn at a time. */
@FunctionalInterface
public interface QueuedWork {
    /** Must not block, and must see to it that the turn is finished. */
    void take(ConnectionTurn turn);

    /** Called at the end of the work's last turn, unless that threw. */
    default void finished() {}
}
