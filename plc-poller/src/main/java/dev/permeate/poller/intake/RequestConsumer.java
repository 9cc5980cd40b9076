package dev.permeate.poller.intake;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.kafka.Worker;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.message.Topic;
import dev.permeate.poller.driver.Protocol;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;

/** Keeps this poller in its site's consumer group, through which it gets its units and their requests. */
public final class RequestConsumer implements AutoCloseable {
    private final Worker worker = new Worker("plc-requests", this::consume);
    private final Kafka kafka;
    private final Publisher publisher;
    private final Protocol protocol;
    private final AssignedUnits assignedUnits;
    private final RequestDispatcher dispatcher;
    private final Clock clock;
    private @Nullable Fleet bundled;
    private Bundles bundles = new Bundles(List.of());
    private volatile long lag;

    public RequestConsumer(
            Kafka kafka,
            Publisher publisher,
            Protocol protocol,
            AssignedUnits assignedUnits,
            RequestDispatcher dispatcher,
            Clock clock) {
        this.kafka = kafka;
        this.publisher = publisher;
        this.protocol = protocol;
        this.assignedUnits = assignedUnits;
        this.dispatcher = dispatcher;
        this.clock = clock;
    }

    public void start(Vitals vitals) {
        vitals.aliveWhile(worker::alive);
        vitals.readyWhen(assignedUnits::joined);
        vitals.figure("lag", () -> lag);
        worker.start();
    }

    private void consume(BooleanSupplier running) throws InterruptedException {
        int partitions = kafka.awaitTopics();
        followFleet(partitions);
        KafkaConsumer<String, byte[]> consumer =
                kafka.member("permeate.plc-poller." + assignedUnits.site(), BundleAssignor.settings(() -> bundles));
        GroupSession session = new GroupSession(
                consumer,
                partitions,
                assignedUnits,
                dispatcher,
                (record, why) -> publisher.post(publisher.deadLetter(record, why)),
                clock);
        try {
            consumer.subscribe(List.of(Topic.PLC_REQUESTS.name()), session);
            while (running.getAsBoolean()) {
                if (followFleet(partitions)) {
                    consumer.enforceRebalance("other units share a host and port");
                }
                session.poll();
                lag = session.lag();
            }
        } catch (WakeupException outdated) {
            session.letWritesFinish();
            throw outdated;
        } finally {
            session.end();
            consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
        }
    }

    /** Returns whether the bundles have changed. */
    @SuppressWarnings(
            "ReferenceEquality") // A reload makes a new fleet, and comparing contents in every poll would be slow.
    private boolean followFleet(int partitions) {
        Fleet fleet = assignedUnits.fleet();
        if (fleet == bundled) {
            return false;
        }
        Bundles before = bundles;
        bundled = fleet;
        bundles = Bundles.of(
                fleet.units().values().stream()
                        .filter(unit -> unit.site().equals(assignedUnits.site()))
                        .toList(),
                partitions,
                protocol);
        return !bundles.equals(before);
    }

    @Override
    public void close() {
        worker.close();
    }
}
