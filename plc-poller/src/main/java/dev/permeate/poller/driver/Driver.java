package dev.permeate.poller.driver;

import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Reads and writes the tags of one PLC. The poller calls it only while the unit has its turn at the connection, so a
 * driver needs no locks. It connects when it has to, and counts each request in the unit's {@link LinkCounters}.
 */
public interface Driver {
    /** Plans the requests that read these tags. Nothing is sent yet, so this alone may be called at any time. */
    TagGroup prepareRead(Profile profile, List<Tag> tags);

    /**
     * Sends a write at most once, and waits for the reply.
     *
     * @param lastCheck must be asked after everything that can take time, such as connecting, and immediately before
     *     the bytes go to the socket. If it gives false, nothing may be sent
     */
    WriteResult write(EncodedValue value, BooleanSupplier lastCheck);

    /** Makes one try at ending a pulse. A release never expires, so it has no last check. */
    default WriteResult release(EncodedValue value) {
        return write(value, () -> true);
    }

    /** Reads the place that these values are meant for. True only if it could be read and holds none of them. */
    boolean holdsOtherThan(List<EncodedValue> values, Duration timeout);

    /** Empty if the protocol has no numbered registers. */
    default Optional<RegisterAccess> registers() {
        return Optional.empty();
    }

    /** Closes the connection, and discards whatever it has not sent. The next request opens a new one. */
    void disconnect();
}
