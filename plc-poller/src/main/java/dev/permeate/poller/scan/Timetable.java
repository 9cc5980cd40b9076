package dev.permeate.poller.scan;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Gives each unit its offset in a period. The period is cut into slots that are filled evenly, and the units in one slot
 * share a Kafka partition where they can. Their records then travel as one batch, which matters because the producer, the
 * broker and every reader pay more for each batch than for each record.
 */
final class Timetable {
    /** Multiples of the golden ratio spread evenly, however many units there come to be. */
    private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

    /** So that a poller that holds only one partition does not scan all its units at once. */
    private static final int FEWEST_SLOTS_A_PARTITION = 2;

    private final Duration slot;
    private final Map<Long, Long> placed = new HashMap<>();

    Timetable(Duration slot) {
        this.slot = slot;
    }

    /** How far into each period the next unit of a partition has its turn. */
    Duration place(int partition, int partitions, Duration period) {
        long slots = Math.max(1, period.dividedBy(slot));
        // The slots are dealt out in turn to groups of partitions.
        long groups = Math.max(1, Math.min(partitions, slots / FEWEST_SLOTS_A_PARTITION));
        long group = partition % groups;
        long slotsOfGroup = (slots - group + groups - 1) / groups;
        double phase = ((placed.merge(group, 1L, Long::sum) - 1) * GOLDEN) % 1;
        return slot.multipliedBy(group + groups * (long) (phase * slotsOfGroup));
    }
}
