package dev.permeate.gateway.opcua.node;

import dev.permeate.contracts.access.Role;
import dev.permeate.gateway.application.live.UnitReading;
import dev.permeate.gateway.opcua.session.StatusMapping;
import java.time.Instant;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;
import org.jspecify.annotations.Nullable;

/**
 * What OPC UA shows of a tag in the PLC, a derived tag or an input.
 *
 * @param measure the unit of measure; empty if it has none
 * @param range null unless the profile limits it
 * @param writer the role that may write it; null if no caller may
 * @param scanned whether it has values at all
 */
public record TagDescription(
        String name,
        String label,
        String description,
        ValueType type,
        String measure,
        @Nullable Range range,
        Map<Long, String> states,
        @Nullable Role writer,
        boolean scanned) {

    /** A value that has turned stale is kept, but as Uncertain. */
    public DataValue valueIn(UnitReading reading) {
        if (!scanned) {
            return new DataValue(StatusCodes.Bad_NotReadable);
        }
        Instant time = reading.time();
        Object value = reading.lastValues().get(name);
        DateTime scan = time == null ? null : new DateTime(time);
        Object typed = value == null ? null : type.encode(value);
        if (value != null && typed == null) {
            // The poller has another version of the profile.
            return new DataValue(Variant.NULL_VALUE, new StatusCode(StatusCodes.Bad_ConfigurationError), scan, null);
        }
        return new DataValue(new Variant(typed), StatusMapping.of(reading.status(name)), scan, null);
    }
}
