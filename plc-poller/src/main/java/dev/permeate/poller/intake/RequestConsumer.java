package dev.permeate.poller.intake;

import dev.permeate.bus.kafka.ConsumerLoop;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.message.Topic;
import dev.permeate.poller.driver.Protocols;
import java.time.Clock;
import java.util.List;
import org.apache.kafka.clients.consumer.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps this poller in its site's consumer group, through which it gets its units and their requests. */
public final class RequestConsumer implements AutoCloseable {
    private final ConsumerLoop loop;
    private final Publisher publisher;
    private final Protocols protocols;
    private final AssignedUnits assignedUnits;
    private final RequestDispatcher dispatcher;
    private final Clock clock;
    private @Nullable Fleet bundled;
    private Bundles bundles = new Bundles(List.of());
    private volatile @Nullable GroupSession session;

    public RequestConsumer(
            Kafka kafka,
            Publisher publisher,
            Protocols protocols,
            AssignedUnits assignedUnits,
            RequestDispatcher dispatcher,
            Clock clock) {
        this.publisher = publisher;
        this.protocols = protocols;
        this.assignedUnits = assignedUnits;
        this.dispatcher = dispatcher;
        this.clock = clock;
        String group = "permeate.plc-poller." + assignedUnits.site();
        loop = ConsumerLoop.inGroup("plc-requests", kafka, group, BundleAssignor.settings(() -> bundles), this::begin);
    }

    public void start(Vitals vitals) {
        vitals.aliveWhile(loop::alive);
        vitals.readyWhen(assignedUnits::joined);
        vitals.figure("lag", this::lag);
        loop.start();
    }

    private GroupSession begin(Consumer<String, byte[]> consumer, int partitions) {
        followFleet(partitions);
        GroupSession begun = new GroupSession(
                consumer,
                partitions,
                assignedUnits,
                dispatcher,
                () -> followFleet(partitions),
                (record, why) -> publisher.post(publisher.deadLetter(record, why)),
                clock);
        consumer.subscribe(List.of(Topic.PLC_REQUESTS.name()), begun);
        session = begun;
        return begun;
    }

    private long lag() {
        GroupSession current = session;
        return current == null ? 0 : current.lag();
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
                protocols);
        return !bundles.equals(before);
    }

    @Override
    public void close() {
        loop.close();
    }
}
