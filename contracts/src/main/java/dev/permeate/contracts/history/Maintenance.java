package dev.permeate.contracts.history;

import dev.permeate.contracts.message.Named;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is due on a unit, and what has been done.
 *
 * @param items in the profile's order
 * @param log the service log, newest first
 */
public record Maintenance(String unit, List<ItemStatus> items, List<LoggedService> log) {

    /**
     * @param advice what to do when it is due
     * @param dueBy what has made it due; empty unless it is
     * @param warning what the feed pressure or the membrane's runs say, if they call for this job now or within 30 days
     * @param since when it was last done, or else when history first heard of the unit
     * @param hours of the pump's running; null, like {@code gallons}, if the profile has no runs
     * @param feedPressure null unless the item is a filter
     */
    public record ItemStatus(
            String id,
            String label,
            String advice,
            State status,
            List<DueBy> dueBy,
            @Nullable String warning,
            @MillisecondTime Instant since,
            @Nullable LoggedService lastDone,
            @Nullable Wear hours,
            @Nullable Wear gallons,
            Wear days,
            @Nullable FilterTrend feedPressure) {}

    public enum State implements Named {
        OK,
        DUE_SOON,
        DUE
    }

    public enum DueBy implements Named {
        HOURS,
        GALLONS,
        DAYS,
        FEED_PRESSURE,
        MEMBRANE
    }

    /**
     * How much of an interval has been used.
     *
     * @param limit null if the item is not due by this measure
     */
    public record Wear(double used, @Nullable Double limit) {}

    /** An entry of the service log. */
    public record LoggedService(
            String id,
            String item,
            @MillisecondTime Instant time,
            String user,
            @Nullable String note) {}
}
