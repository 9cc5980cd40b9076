package dev.permeate.poller.typed;

import dev.permeate.poller.driver.WriteResult;
import dev.permeate.poller.time.Moment;
import java.time.Duration;
import java.util.List;

/** Builds one PLC's requests. Each is sent once, on a session that the caller has opened. */
public interface TypedRequests {
    PlcSession session();

    /** What a value takes up of a request or its reply, as a share of {@link #capacity}. */
    int size(TypedPlace place);

    int capacity();

    /** Nothing is sent yet. */
    PreparedRead prepareRead(List<TypedPlace> places);

    /** Makes whatever reads the write depends on. The write itself is not sent yet. */
    PreparedWrite prepareWrite(TypedValue value, Duration timeout) throws RequestFailure;

    @FunctionalInterface
    interface PreparedRead {
        /** Gives one reply for each place, in their order. */
        List<ItemReply> send(Duration timeout) throws RequestFailure;
    }

    @FunctionalInterface
    interface PreparedWrite {
        /** Sends it with no delay. */
        WriteResult send(Moment sent) throws RequestFailure;
    }
}
