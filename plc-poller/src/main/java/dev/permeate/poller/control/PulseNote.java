package dev.permeate.poller.control;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import dev.permeate.contracts.fleet.PlcProtocol;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.TagValueDeserializer;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.poller.driver.DeviceAddress;
import dev.permeate.poller.driver.EncodedValue;
import dev.permeate.poller.driver.Protocol;
import dev.permeate.poller.driver.Protocols;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that it takes to release a pulse, even if its unit has since left the fleet file. This is a stored format. The
 * address and the encoded values are the protocol's own records.
 *
 * @param id the id of the pulse's request
 * @param protocol null for Modbus TCP, as in release 0.1.0
 * @param held what the pulse wrote; null if another poller made it
 */
record PulseNote(
        int v,
        String id,
        String unit,
        @Nullable PlcProtocol protocol,
        DeviceAddress address,
        long timeoutMillis,
        String user,
        @Nullable String commandId,
        String tag,
        Object releaseValue,
        EncodedValue release,
        @Nullable Held held) {
    private static final int VERSION = 1;

    record Held(Object value, EncodedValue setting) {}

    /** A note as it is first read, before the protocol has read its parts. */
    private record Stored(
            int v,
            String id,
            String unit,
            @Nullable PlcProtocol protocol,
            JsonNode address,
            long timeoutMillis,
            String user,
            @Nullable String commandId,
            String tag,

            @JsonDeserialize(using = TagValueDeserializer.class)
            Object releaseValue,

            JsonNode release,
            @Nullable StoredHeld held) {}

    private record StoredHeld(
            @JsonDeserialize(using = TagValueDeserializer.class)
            Object value,

            JsonNode setting) {}

    static PulseNote of(
            AcceptedRequest accepted,
            String id,
            String tag,
            Object releaseValue,
            EncodedValue release,
            @Nullable Held held) {
        PlcProtocol protocol = accepted.device().address().protocol();
        return new PulseNote(
                VERSION,
                id,
                accepted.unit().id(),
                protocol == PlcProtocol.MODBUS_TCP ? null : protocol,
                accepted.device().address(),
                accepted.unit().timeout().toMillis(),
                accepted.request().user(),
                accepted.request().commandId(),
                tag,
                releaseValue,
                release,
                held);
    }

    static PulseNote read(byte[] json, Protocols protocols) throws UnreadableMessageException {
        Stored note = Json.read(json, Stored.class);
        if (note.v != VERSION) {
            throw new UnreadableMessageException("it is in format " + note.v);
        }
        Protocol protocol = protocols.of(Objects.requireNonNullElse(note.protocol, PlcProtocol.MODBUS_TCP));
        StoredHeld held = note.held;
        return new PulseNote(
                note.v,
                note.id,
                note.unit,
                note.protocol,
                Json.read(note.address, protocol.addressType()),
                note.timeoutMillis,
                note.user,
                note.commandId,
                note.tag,
                note.releaseValue,
                Json.read(note.release, protocol.valueType()),
                held == null ? null : new Held(held.value, Json.read(held.setting, protocol.valueType())));
    }

    static String key(String unit, String id) {
        return unit + "/" + id;
    }

    String key() {
        return key(unit, id);
    }
}
