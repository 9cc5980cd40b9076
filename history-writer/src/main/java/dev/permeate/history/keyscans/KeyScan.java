package dev.permeate.history.keyscans;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.history.packing.StoredScan;
import org.jspecify.annotations.Nullable;

/**
 * What the run log needs of one scan. A value that was not Good is null. It is stored as a JSON array, in this order.
 *
 * @param skipped how many scans just before this one were left out, because nothing changed in them but a steady rise of the counter
 * @param hasMode whether the scan had a mode tag at all, Good or not
 */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
@JsonPropertyOrder({"time", "holdMillis", "skipped", "hasMode", "mode", "pump", "gallons"})
public record KeyScan(
        long time,
        int holdMillis,
        int skipped,
        boolean hasMode,
        @Nullable Integer mode,
        @Nullable Boolean pump,
        @Nullable Double gallons) {

    static KeyScan of(StoredScan scan, RunModel model) {
        Object mode = scan.get(model.mode());
        return new KeyScan(
                scan.time(),
                scan.layout().holdMillis(),
                0,
                mode != null,
                mode instanceof Number number ? number.intValue() : null,
                scan.get(model.pump()) instanceof Boolean on ? on : null,
                scan.get(model.log().gallons()) instanceof Number number ? number.doubleValue() : null);
    }

    /** Whether the unit was scanned without a gap from that scan to this one. */
    public boolean follows(KeyScan previous) {
        return skipped > 0 || time - previous.time <= previous.holdMillis;
    }

    public boolean idle(RunModel model) {
        return mode != null && model.idle().contains(mode);
    }

    KeyScan skipping(int more) {
        return new KeyScan(time, holdMillis, skipped + more, hasMode, mode, pump, gallons);
    }
}
