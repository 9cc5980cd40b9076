package dev.permeate.poller.driver;

/** A read that is made one request at a time, so that a write can go between any two of them. */
public interface StepwiseRead {
    /** Makes the next request, waits for its reply, and returns whether another is needed. */
    boolean step();

    /**
     * Makes a scan's next request, and must not block. By default a thread is borrowed to wait for the reply. A driver
     * that can wait for many replies on one thread overrides this.
     */
    default void scanStep(ConnectionTurn turn) {
        turn.finishOnThread(this::step);
    }

    /** How it ended. Ask only after the last step. */
    ReadResult result();
}
