package dev.permeate.history.samples;

import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.history.database.StorableText;
import dev.permeate.history.packing.Cells;
import dev.permeate.history.packing.ScanLayout;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/** Turns snapshots into rows. It must be given one snapshot at a time. */
public final class Packer {
    private static final int MAX_NAME_CHARS = 256;
    /** For a unit that the fleet file does not have: what the default scan and timeout give. */
    private static final Duration DEFAULT_HOLD = Duration.ofSeconds(6);

    private static final int RECENT_LAYOUTS = 32;

    private final Supplier<Fleet> fleet;

    /** A fleet has few layouts, so trying each is cheaper than sorting the names of every snapshot. */
    private final Deque<ScanLayout> recent = new ArrayDeque<>();

    public Packer(Supplier<Fleet> fleet) {
        this.fleet = fleet;
    }

    public static int holdMillis(Fleet fleet, String unit) {
        Duration hold = fleet.unit(unit).map(Unit::staleAfter).orElse(DEFAULT_HOLD);
        return (int) Math.min(hold.toMillis(), ScanLayout.MAX_HOLD_MILLIS);
    }

    /** @throws IllegalArgumentException if it cannot be stored as it is */
    public PackedSnapshot pack(Snapshot snapshot) {
        checkName("unit's id", snapshot.unit());
        int hold = holdMillis(fleet.get(), snapshot.unit());
        int size = snapshot.values().size() + snapshot.bad().size();
        for (ScanLayout layout : recent) {
            if (layout.holdMillis() == hold && layout.tags().size() == size) {
                Object[] cells = cells(snapshot, layout);
                if (cells.length == size) {
                    return packed(snapshot, layout, cells);
                }
            }
        }
        ScanLayout layout = layoutOf(snapshot, hold);
        recent.addFirst(layout);
        if (recent.size() > RECENT_LAYOUTS) {
            recent.removeLast();
        }
        return packed(snapshot, layout, cells(snapshot, layout));
    }

    private static PackedSnapshot packed(Snapshot snapshot, ScanLayout layout, Object[] cells) {
        return new PackedSnapshot(snapshot.unit(), snapshot.time().toEpochMilli(), layout, Cells.pack(cells));
    }

    /** Empty if the snapshot lacks one of the layout's tags. */
    private static Object[] cells(Snapshot snapshot, ScanLayout layout) {
        Object[] cells = new Object[layout.tags().size()];
        for (int i = 0; i < cells.length; i++) {
            String tag = layout.tags().get(i);
            Object value = snapshot.values().get(tag);
            Object cell = value != null ? value : snapshot.bad().get(tag);
            if (cell == null) {
                return new Object[0];
            }
            cells[i] = cell;
        }
        return cells;
    }

    private static ScanLayout layoutOf(Snapshot snapshot, int hold) {
        Set<String> tags = new TreeSet<>(snapshot.values().keySet());
        tags.addAll(snapshot.bad().keySet());
        tags.forEach(tag -> checkName("tag's name", tag));
        return new ScanLayout(List.copyOf(tags), hold);
    }

    private static void checkName(String what, String name) {
        if (name.isEmpty() || name.length() > MAX_NAME_CHARS || !StorableText.isStorable(name)) {
            throw new IllegalArgumentException(
                    "a " + what + " must be 1 to " + MAX_NAME_CHARS + " characters of valid Unicode, without a NUL");
        }
    }
}
