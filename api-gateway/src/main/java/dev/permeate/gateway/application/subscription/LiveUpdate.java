package dev.permeate.gateway.application.subscription;

import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One message to subscribers. It is encoded when the first of them is ready for it, and those bytes serve the rest. */
public final class LiveUpdate {
    private final String event;
    private final Supplier<Record> data;
    private @Nullable Function<LiveUpdate, byte[]> encodedBy;
    private byte @Nullable [] encoded;

    LiveUpdate(String event, Supplier<Record> data) {
        this.event = event;
        this.data = data;
    }

    /** One of snapshot, operation, alarm, removed, ready and ping. */
    public String event() {
        return event;
    }

    public Record data() {
        return data.get();
    }

    /** @param encoder the same instance for all of a door's subscribers; the bytes must not be changed */
    public synchronized byte[] encoded(Function<LiveUpdate, byte[]> encoder) {
        if (encoded == null || !encoder.equals(encodedBy)) {
            encoded = encoder.apply(this);
            encodedBy = encoder;
        }
        return encoded;
    }
}
