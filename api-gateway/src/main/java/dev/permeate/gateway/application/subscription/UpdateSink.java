package dev.permeate.gateway.application.subscription;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A door's connection to one subscriber. Its other methods are called only from tasks given to {@link #execute}. */
public interface UpdateSink {
    /** Runs the task later, on the connection's own thread. */
    void execute(Runnable task);

    /** The client is not keeping up; nothing more should be written until it has drained. */
    boolean full();

    /**
     * Sends the first update, and as many more as suit one write.
     *
     * @param more gives null when none is waiting
     * @return whether it stopped while more might be waiting
     */
    boolean write(LiveUpdate first, Supplier<@Nullable LiveUpdate> more);

    void close();
}
