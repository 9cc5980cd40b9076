package dev.permeate.history.packing;

import dev.permeate.contracts.message.Status;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot as it is stored.
 *
 * @param time in milliseconds since 1970
 * @param outOfOrder whether it came after a later scan of its unit, on the same topic
 */
public record StoredScan(long time, ScanLayout layout, Cells cells, boolean outOfOrder) {
    /** A value or a {@link Status}; null if the scan did not have this tag. */
    public @Nullable Object get(String tag) {
        int index = layout.indexOf(tag);
        return index < 0 ? null : cells.get(index);
    }
}
