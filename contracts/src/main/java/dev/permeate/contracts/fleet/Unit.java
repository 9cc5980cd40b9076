package dev.permeate.contracts.fleet;

import dev.permeate.contracts.profile.Profile;
import java.time.Duration;
import java.util.Map;

/**
 * One PLC.
 *
 * @param unitId the Modbus unit identifier
 * @param parameters the profile's, with this unit's own in their place
 */
public record Unit(
        String id,
        String name,
        String host,
        int port,
        int unitId,
        Profile profile,
        String site,
        Duration scan,
        Duration timeout,
        Map<String, Object> parameters) {
    /** A value older than this is not Good. */
    public Duration staleAfter() {
        // Duration multiplies in BigDecimal, which is too slow for something asked of every unit many times a second.
        return Duration.ofNanos(3 * scan.toNanos() + timeout.toNanos());
    }
}
