package dev.permeate.contracts.profile;

import org.jspecify.annotations.Nullable;

/**
 * A job that falls due at the first of its limits. A limit of 0 or less is off.
 *
 * @param hours of the pump's running
 * @param gallons of water made
 * @param clogging set if the job is to change a filter, whose state the feed pressure shows
 * @param cleansMembrane whether it falls due on the membrane's advice too, and resets the baseline when it is done
 */
public record MaintenanceItem(
        String id,
        String label,
        String advice,
        Amount hours,
        Amount gallons,
        Amount days,
        @Nullable Clogging clogging,
        boolean cleansMembrane) {

    /**
     * @param warnAtPercent how far the feed pressure may fall below that of the new filter; 0 or less never warns of a fall
     * @param floor a feed pressure that is too low, whatever the new filter gave
     */
    public record Clogging(Amount warnAtPercent, Amount floor) {}
}
