package dev.permeate.bus.units;

/** A unit's stored state cannot be used. The message says why, and is shown in health and in the dead letter. */
public final class UnreadableStateException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UnreadableStateException(String reason) {
        super(reason);
    }
}
