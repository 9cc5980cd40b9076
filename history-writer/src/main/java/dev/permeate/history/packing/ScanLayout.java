package dev.permeate.history.packing;

import java.util.Collections;
import java.util.List;

/**
 * What the cells of a scan mean.
 *
 * @param tags sorted; one for each cell
 * @param holdMillis how long the values stand if no other scan follows
 */
public record ScanLayout(List<String> tags, int holdMillis) {
    /** No value holds longer, so nothing further back bears on an average. */
    public static final int MAX_HOLD_MILLIS = 3_600_000;

    /** Negative if the tag is not there. */
    public int indexOf(String tag) {
        return Collections.binarySearch(tags, tag);
    }
}
