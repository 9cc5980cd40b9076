package dev.permeate.poller.driver;

import dev.permeate.poller.time.Moment;

/** How one try at a write ended. {@code sent} is when it went to the socket, and each reason is for a person. */
public sealed interface WriteResult {
    /** The PLC confirmed it. */
    record Done(Moment sent) implements WriteResult {}

    /** @param busy the device was too busy for a read that the write depends on */
    record NotSent(String reason, boolean busy) implements WriteResult {}

    /** The device could not take it just now, and did not carry it out. */
    record Busy(Moment sent, String reason) implements WriteResult {}

    /** @param mayHaveApplied the device failed part of the way through, perhaps after it took the value */
    record Refused(Moment sent, String reason, boolean mayHaveApplied) implements WriteResult {}

    /** No reply says whether it was carried out. */
    record Unknown(Moment sent, String reason) implements WriteResult {}
}
