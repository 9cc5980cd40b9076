package dev.permeate.history.keyscans;

import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.sequence.RunModel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;

/** Chooses the key scans: so few that days of them are quick to read, and yet they give the same run log as all would. */
public final class Thinning {
    /** Enough on either side of a change to judge the counter's readings there. */
    private static final int MARGIN = GallonCounter.LOOK_AHEAD + 2;

    private Thinning() {}

    /** @param scans those of one hour, in order of time */
    public static List<KeyScan> thin(List<KeyScan> scans) {
        BitSet needed = new BitSet();
        for (int i = 0; i <= scans.size(); i++) {
            if (i == 0 || i == scans.size() || changes(scans.get(i - 1), scans.get(i))) {
                needed.set(Math.max(0, i - MARGIN), i + MARGIN);
            }
        }
        List<KeyScan> kept = new ArrayList<>();
        int skipped = 0;
        for (int i = 0; i < scans.size(); i++) {
            KeyScan scan = scans.get(i);
            if (needed.get(i) || marksMinute(kept.get(kept.size() - 1), scan)) {
                kept.add(scan.skipping(skipped));
                skipped = 0;
            } else {
                skipped += scan.skipped() + 1;
            }
        }
        return kept;
    }

    /** A time, well away from any change, at which the unit was idle and its counter stood still. */
    public static OptionalLong atRest(List<KeyScan> thinned, RunModel model) {
        for (int i = 1; i < thinned.size(); i++) {
            KeyScan scan = thinned.get(i);
            if (scan.skipped() > 0
                    && scan.idle(model)
                    && scan.gallons() != null
                    && scan.gallons().equals(thinned.get(i - 1).gallons())) {
                return OptionalLong.of(scan.time());
            }
        }
        return OptionalLong.empty();
    }

    private static boolean changes(KeyScan before, KeyScan scan) {
        if (!scan.follows(before)
                || !Objects.equals(before.mode(), scan.mode())
                || !Objects.equals(before.pump(), scan.pump())
                || (before.gallons() == null) != (scan.gallons() == null)) {
            return true;
        }
        if (Objects.equals(before.gallons(), scan.gallons())) {
            return false;
        }
        // Without a mode, any scan may be the edge of a run.
        return scan.mode() == null || !GallonCounter.plausible(before, scan);
    }

    /** Keeps a scan for each minute in which the counter rose, since an event may start or end a run where no scan shows it. */
    private static boolean marksMinute(KeyScan lastKept, KeyScan scan) {
        return scan.time() - lastKept.time() >= Span.MINUTE && !Objects.equals(lastKept.gallons(), scan.gallons());
    }
}
