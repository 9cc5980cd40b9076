package dev.permeate.bus.units;

import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnitMessage;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The record of the state topic that counts for one unit. Its value has not been parsed yet.
 *
 * @param uncommitted the last holder had not committed past it, so its outputs may not have been sent
 * @param overwritten a record of lower rank follows it, which compaction would keep in its place
 */
record StoredUnit(ConsumerRecord<String, byte[]> record, Receipt receipt, boolean uncommitted, boolean overwritten) {

    /** @throws UnreadableStateException if it is not a state of this unit that this program can read */
    <R extends UnitMessage> R read(Topic<R> topic) {
        R state = new StoredFormat<>(topic.type(), Message.VERSION).read(record.value());
        if (!state.unit().equals(record.key())) {
            throw new UnreadableStateException("it is the state of '" + state.unit() + "', under another key");
        }
        return state;
    }

    StoredUnit rewrittenAs(byte[] value) {
        var rewritten = new ConsumerRecord<>(record.topic(), record.partition(), record.offset(), record.key(), value);
        return new StoredUnit(rewritten, receipt, false, false);
    }
}
