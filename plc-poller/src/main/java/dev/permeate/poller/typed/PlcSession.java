package dev.permeate.poller.typed;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The one connection to an endpoint, for one caller at a time. It never opens itself, and sends nothing unasked. */
public interface PlcSession {
    /** Connects and logs in. The timeout is for each request that this takes. */
    void open(Duration timeout) throws RequestFailure;

    /** Whether a request could be sent now. If the peer has hung up, it is closed first. */
    boolean checkOpen();

    /** The endpoint in use, if it can have several and is open. */
    default @Nullable String endpoint() {
        return null;
    }

    /** Closes it at once after a failure, and discards whatever it has not sent. */
    void abort();

    /** The same for one that is sound, which may take leave of its peer first. */
    default void close() {
        abort();
    }
}
