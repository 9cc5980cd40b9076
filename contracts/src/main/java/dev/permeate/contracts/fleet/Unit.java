package dev.permeate.contracts.fleet;

import dev.permeate.contracts.profile.ModbusQuirks;
import dev.permeate.contracts.profile.Profile;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One PLC.
 *
 * @param host for a serial line, its port; for OPC UA, the host of the first endpoint
 * @param port 0 for a serial line
 * @param unitId the Modbus unit identifier
 * @param parameters the profile's, with this unit's own in their place
 * @param unattended its owner allows schedules to start it
 * @param maxRun how long any run may last; null for no limit
 * @param stopOn the alarms that stop a run and refuse starts
 * @param path where it is within its site, from the largest place down
 * @param nameplate what it is, by fields such as {@code serial_number}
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
        Map<String, Object> parameters,
        Map<String, Input> inputs,
        boolean unattended,
        @Nullable Duration maxRun,
        List<String> stopOn,
        List<String> path,
        Map<String, String> nameplate,
        PlcConnection connection) {
    /** The one field of a nameplate that is a number. */
    public static final String YEAR = "year";

    /** A Modbus TCP unit that has no inputs, and does nothing by itself. */
    public Unit(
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
        this(
                id,
                name,
                host,
                port,
                unitId,
                profile,
                site,
                scan,
                timeout,
                parameters,
                Map.of(),
                false,
                null,
                List.of(),
                List.of(),
                Map.of(),
                new PlcConnection.ModbusTcp(ModbusQuirks.NONE));
    }

    public Unit withInputs(Map<String, Input> others) {
        return new Unit(
                id,
                name,
                host,
                port,
                unitId,
                profile,
                site,
                scan,
                timeout,
                parameters,
                others,
                unattended,
                maxRun,
                stopOn,
                path,
                nameplate,
                connection);
    }

    /** Whether the two are reached at the same address, by the same protocol. */
    public boolean hasSamePlcAs(Unit other) {
        return host.equals(other.host)
                && port == other.port
                && unitId == other.unitId
                && connection.route().equals(other.connection.route());
    }

    /** A value older than this is not Good. */
    public Duration staleAfter() {
        // Duration multiplies in BigDecimal, which is too slow for something asked of every unit many times a second.
        return Duration.ofNanos(3 * scan.toNanos() + timeout.toNanos());
    }
}
