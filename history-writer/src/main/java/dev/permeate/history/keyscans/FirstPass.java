package dev.permeate.history.keyscans;

import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.history.packing.StoredScan;
import java.util.ArrayList;
import java.util.List;

/**
 * Keeps the scans that came first where a step back of the clock had a stretch of time scanned twice. With both passes
 * in order of time, the unit would seem to flip between two states, and each flip would count as a run.
 */
final class FirstPass {
    private final RunModel model;
    private final List<KeyScan> scans = new ArrayList<>();
    private int inOrder;
    private boolean repeated;

    FirstPass(RunModel model) {
        this.model = model;
    }

    /** Leaves out a scan that has neither mode nor counter, and those that came out of order for a time already scanned. */
    void add(StoredScan stored) {
        KeyScan scan = KeyScan.of(stored, model);
        if (scan.mode() == null && scan.gallons() == null) {
            return;
        }
        if (!stored.outOfOrder() && inOrder > 0 && scan.follows(scans.get(inOrder - 1))) {
            repeated |= scans.size() > inOrder;
            scans.subList(inOrder, scans.size()).clear();
        }
        scans.add(scan);
        if (!stored.outOfOrder()) {
            inOrder = scans.size();
        }
    }

    List<KeyScan> scans() {
        return scans;
    }

    /** Whether any scan was left out because its time was scanned twice. */
    boolean repeated() {
        return repeated;
    }
}
