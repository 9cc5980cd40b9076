package dev.permeate.poller.spool;

import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Snapshot;

/**
 * A message, ready for Kafka or for the disk.
 *
 * @param millis the message's own time
 */
@SuppressWarnings("ArrayRecordComponent") // Written once, then only read; never compared.
public record OutgoingRecord(Kind kind, String unit, long millis, byte[] json) {
    public enum Kind {
        SNAPSHOT,
        EVENT
    }

    public static OutgoingRecord of(Snapshot snapshot) {
        return new OutgoingRecord(
                Kind.SNAPSHOT, snapshot.unit(), snapshot.time().toEpochMilli(), Json.write(snapshot));
    }

    public static OutgoingRecord of(Event event) {
        return new OutgoingRecord(Kind.EVENT, event.unit(), event.time().toEpochMilli(), Json.write(event));
    }

    public int size() {
        return json.length;
    }
}
