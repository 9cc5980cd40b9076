package dev.permeate.gateway.live;

import dev.permeate.bus.kafka.Publisher;
import dev.permeate.contracts.message.UnreadableMessageException;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.eclipse.microprofile.reactive.messaging.Acknowledgment;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Takes every snapshot off Kafka. Each replica has a group of its own, and commits nothing: only the present matters. */
@Singleton
final class SnapshotFeed {
    private final LiveFleet fleet;
    private final SnapshotStart start;
    private final Publisher publisher;
    private final Clock clock;

    SnapshotFeed(
            LiveFleet fleet, @Identifier(SnapshotStart.NAME) SnapshotStart start, Publisher publisher, Clock clock) {
        this.fleet = fleet;
        this.start = start;
        this.publisher = publisher;
        this.clock = clock;
    }

    @Incoming("snapshots")
    @NonBlocking
    @Acknowledgment(Acknowledgment.Strategy.NONE)
    void accept(ConsumerRecords<String, byte[]> records) {
        Instant now = clock.instant();
        for (ConsumerRecord<String, byte[]> record : records) {
            try {
                Scan scan = Scan.read(record.value(), now);
                fleet.find(scan.unit()).ifPresent(unit -> unit.accept(scan));
            } catch (UnreadableMessageException | RuntimeException e) {
                // An exception that left this method would end the channel for good.
                publisher.post(publisher.deadLetter(record, e.toString()));
            }
        }
        start.handled(records);
    }
}
