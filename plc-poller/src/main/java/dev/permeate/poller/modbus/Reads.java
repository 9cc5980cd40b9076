package dev.permeate.poller.modbus;

import dev.permeate.contracts.register.ReadBlock;
import org.jspecify.annotations.Nullable;

/** A series of reads that keeps no thread waiting for the replies. Its methods are called in turn, and must not block. */
public interface Reads {
    /** What to read now; null ends the series. */
    @Nullable
    ReadBlock next();

    /** Takes the answer to what {@link #next} gave, and returns whether there is more to read. */
    boolean answered(Answer answer);
}
