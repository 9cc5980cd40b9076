package dev.permeate.poller.driver;

import java.util.function.BooleanSupplier;

/**
 * The sole use of a connection, until one of these methods is called, once. A step returns whether the work needs
 * another turn.
 */
public interface ConnectionTurn {
    /** Runs the step on this thread. */
    void finish(BooleanSupplier step);

    /** Runs the step on a borrowed thread, where it may block. */
    void finishOnThread(BooleanSupplier step);

    /** Drops the work after a fault in the program, and closes the connection, whose state is no longer known. */
    void fail(RuntimeException fault);
}
