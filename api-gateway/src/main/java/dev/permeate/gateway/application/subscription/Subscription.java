package dev.permeate.gateway.application.subscription;

import java.time.Duration;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What a client asked for.
 *
 * @param units the ones that it named; empty for all that it may see, those added later too
 * @param tags empty for all
 * @param every the least time between a unit's snapshots while its link stays the same
 */
record Subscription(String user, Set<String> units, Predicate<String> sees, Set<String> tags, Duration every) {
    boolean covers(String unit) {
        return units.isEmpty() ? sees.test(unit) : units.contains(unit);
    }
}
