package dev.permeate.contracts.message;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import dev.permeate.contracts.profile.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a poller is asked to do. A guard is an expression over tags, which the poller reads from the PLC immediately
 * before the write; unless it is true, nothing is written.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = PlcAction.Read.class, name = "read"),
    @JsonSubTypes.Type(value = PlcAction.ReadRegisters.class, name = "read_registers"),
    @JsonSubTypes.Type(value = PlcAction.TestRead.class, name = "test_read"),
    @JsonSubTypes.Type(value = PlcAction.Write.class, name = "write"),
    @JsonSubTypes.Type(value = PlcAction.WriteRegister.class, name = "write_register"),
    @JsonSubTypes.Type(value = PlcAction.Pulse.class, name = "pulse"),
    @JsonSubTypes.Type(value = PlcAction.Release.class, name = "release")
})
public sealed interface PlcAction {
    /** Reads tags afresh, derived ones and those left out of the scan too. */
    record Read(List<String> tags) implements PlcAction {}

    /** Reads registers whether or not the profile names them. */
    record ReadRegisters(List<Range> ranges) implements PlcAction {}

    /**
     * Reads the scanned tags of a unit that need not be in the fleet yet.
     *
     * @param fleet a fleet of that one unit, with its profile
     */
    record TestRead(String site, JsonNode fleet) implements PlcAction {}

    record Range(Table table, int address, int count) {}

    /** Writes a tag's engineering value once, and reads it back. */
    record Write(
            String tag,

            @JsonDeserialize(using = TagValueDeserializer.class)
            Object value,

            @Nullable String guard) implements PlcAction {}

    /** Writes one holding register once, and reads it back. */
    record WriteRegister(int address, int value) implements PlcAction {}

    /** Writes {@code value}, holds it, then writes {@code release}, whatever fails meanwhile. It is answered once released. */
    record Pulse(
            String tag,

            @JsonDeserialize(using = TagValueDeserializer.class)
            Object value,

            @JsonDeserialize(using = TagValueDeserializer.class)
            Object release,

            long holdMillis,
            @Nullable String guard)
            implements PlcAction {}

    /**
     * Ends a pulse now: cuts its hold short, keeps it from starting, or releases one that another poller left. It
     * never expires and may be repeated.
     *
     * @param pulse the id of the pulse's request
     */
    record Release(
            String pulse,
            String tag,

            @JsonDeserialize(using = TagValueDeserializer.class)
            Object value) implements PlcAction {}
}
