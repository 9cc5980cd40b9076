package dev.permeate.bus.units;

import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.service.EarlyScans;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.message.AlarmAction;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnitMessage;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Parses each record and hands it to its unit. One that cannot be parsed or processed becomes a dead letter. */
final class InputRouter<S> {
    private static final Logger LOG = Logger.getLogger(InputRouter.class);

    private final Map<String, Topic<? extends UnitMessage>> inputs = new HashMap<>();
    private final Topic<?> stateTopic;
    private final HeldUnits<S, ?> units;
    private final FleetSource fleet;
    private final Publisher publisher;
    private final EarlyScans<ConsumerRecord<String, byte[]>> early = new EarlyScans<>(System::nanoTime);

    InputRouter(UnitProcessor.Plan<?> plan, HeldUnits<S, ?> units, FleetSource fleet, Publisher publisher) {
        plan.inputs().forEach(topic -> inputs.put(topic.name(), topic));
        this.stateTopic = plan.state();
        this.units = units;
        this.fleet = fleet;
        this.publisher = publisher;
    }

    /** Takes up a change of the fleet, and hands each new unit the scan that came ahead of it. */
    void followFleet() {
        if (units.followFleet()) {
            early.claim(units::holds).forEach(this::route);
        }
    }

    /** Another replica may handle later scans, which the ones held here must not follow. */
    void onPartitionsLost() {
        early.clear();
    }

    void route(ConsumerRecord<String, byte[]> record) {
        Topic<? extends UnitMessage> topic = inputs.get(record.topic());
        if (topic == null) {
            checkStateRecord(record);
            return;
        }
        try {
            UnitMessage message = topic.read(record.value());
            HeldUnit<S> unit = addressee(message, record);
            if (unit != null) {
                units.apply(unit, topic, message, record.offset());
            } else if (topic.equals(Topic.SNAPSHOTS)) {
                early.hold(message.unit(), record);
            }
        } catch (UnreadableMessageException e) {
            reject(record, String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            LOG.error("A record could not be processed", e);
            reject(record, e.toString());
        }
    }

    /** Null if the unit is not in the fleet. A request for such a unit is a dead letter. */
    private @Nullable HeldUnit<S> addressee(UnitMessage message, ConsumerRecord<String, byte[]> record)
            throws UnreadableMessageException {
        boolean request = message instanceof Command || message instanceof AlarmAction;
        if (request && fleet.current().unit(message.unit()).isEmpty()) {
            // The gateway may have read an edit of the file a moment before this service.
            fleet.refresh();
            followFleet();
        }
        HeldUnit<S> unit = units.find(message.unit());
        int partition = unit != null ? unit.partition : units.partitionOf(message.unit());
        if (partition != record.partition()) {
            throw new UnreadableMessageException("records of '" + message.unit() + "' belong in partition " + partition
                    + ": key them by unit, with the murmur2 partitioner");
        }
        if (unit != null && unit.inFleet) {
            return unit;
        }
        if (request) {
            throw new UnreadableMessageException("the fleet file has no unit '" + message.unit() + "'");
        }
        return null;
    }

    /** If someone else wrote it, the true state is stored again, so that readers and compaction end on that. */
    private void checkStateRecord(ConsumerRecord<String, byte[]> record) {
        long writer = Receipt.of(record).epoch();
        if (writer == units.epoch()) {
            return;
        }
        if (writer > units.epoch()) {
            throw new KafkaException("another replica has taken over " + record.key());
        }
        try {
            stateTopic.read(record.value());
        } catch (UnreadableMessageException e) {
            reject(record, String.valueOf(e.getMessage()));
        }
        units.storeAgain(record.key());
    }

    private void reject(ConsumerRecord<String, byte[]> record, String reason) {
        units.addDeadLetter(publisher.deadLetter(record, reason));
    }
}
