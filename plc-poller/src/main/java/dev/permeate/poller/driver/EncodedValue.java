package dev.permeate.poller.driver;

/** A value and its place in the PLC, in a protocol's own terms. It can be written without the unit's profile. */
public interface EncodedValue {
    /** Whether writing one of the two to a PLC could change the other. */
    boolean overlaps(EncodedValue other);

    WriteTarget target();
}
