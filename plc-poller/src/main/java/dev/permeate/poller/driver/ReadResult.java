package dev.permeate.poller.driver;

import org.jspecify.annotations.Nullable;

/** How a read ended as a whole. Each tag has its own status besides. */
public sealed interface ReadResult {
    /** The last thing that went wrong, as part of a sentence for a person; null if nothing did. */
    @Nullable
    String error();

    /** Whether something was not read because the device was busy. */
    boolean busy();

    /** The PLC answered, though it may have refused some tags. */
    record Answered(@Nullable String error, boolean busy) implements ReadResult {}

    /** The PLC is not answering, so its link counts as down. */
    record Unanswered(String error, boolean busy) implements ReadResult {}
}
