package dev.permeate.poller.scan;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Gives each unit its moment in a period. Moments lie on a grid of slots, evenly filled, and the units in one slot
 * share a Kafka partition where they can. Their records then travel as one batch, and it is batches more than records
 * that cost the producer, the broker and every reader their time.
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
        long lanes = Math.max(1, Math.min(partitions, slots / FEWEST_SLOTS_A_PARTITION));
        long lane = partition % lanes;
        long slotsInLane = (slots - lane + lanes - 1) / lanes;
        double phase = ((placed.merge(lane, 1L, Long::sum) - 1) * GOLDEN) % 1;
        return slot.multipliedBy(lane + lanes * (long) (phase * slotsInLane));
    }
}
