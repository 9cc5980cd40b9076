package dev.permeate.bus.units;

import dev.permeate.bus.clock.SharedClock;
import dev.permeate.bus.kafka.ConsumerLoop;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Lease;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnitMessage;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link UnitLogic} for this replica's share of the units.
 *
 * <p>A unit's new state is stored first, with its outputs and the inputs that it reflects in the record's headers. Only
 * then are the outputs sent, and only then is the input committed. Whoever holds the unit next sends again, byte for
 * byte, any outputs that may not have left, and skips the inputs that the state reflects. So a crash never loses an
 * output or decides anything a second time. After any failure of Kafka, the replica does what a successor would do: it
 * drops all that it has in memory, and restores the stored states.
 */
public final class UnitProcessor<S, R extends UnitMessage> implements AutoCloseable {
    /**
     * @param group the consumer group that shares out the units
     * @param state the compacted topic that holds each unit's state
     */
    public record Plan<R extends UnitMessage>(
            String group, Topic<R> state, List<Topic<? extends UnitMessage>> inputs, Duration tick) {}

    private final ConsumerLoop loop;
    private final StateRestorer<S, R> restorer;
    private volatile @Nullable UnitSession<S> session;

    public UnitProcessor(
            Plan<R> plan, UnitLogic<S, R> logic, Kafka kafka, Publisher publisher, FleetSource fleet, Clock clock) {
        SharedClock shared = SharedClock.of(clock);
        restorer = new StateRestorer<>(plan.state(), logic, publisher, System::nanoTime);
        loop = ConsumerLoop.inGroupAfter(fleet::awaitRevisions, kafka, plan.group(), (consumer, partitions) -> {
            var units = new HeldUnits<>(plan.state(), logic, restorer, partitions, fleet, shared);
            var producer = kafka.producer(Map.of("max.block.ms", Batch.PATIENCE.toMillis()));
            var clients =
                    new UnitSession.Clients(consumer, () -> kafka.consumer(StateReader.SETTINGS), producer, publisher);
            UnitSession<S> begun = new UnitSession<>(plan, clients, units, fleet, new Lease(System::nanoTime));
            session = begun;
            return begun.subscribe();
        });
    }

    /** Starts it, and has the service's readiness, lag and problems follow it. */
    public UnitProcessor<S, R> start(Vitals vitals) {
        vitals.readyWhen(this::ready);
        vitals.aliveWhile(loop::alive);
        vitals.figure("lag", () -> status().lag());
        vitals.figure("units", () -> states().size());
        vitals.problems(() -> status().problems());
        vitals.problems(restorer::problems);
        return start();
    }

    public UnitProcessor<S, R> start() {
        loop.start();
        return this;
    }

    /** Whether it has joined its group and restored its units. */
    public boolean ready() {
        return status().ready();
    }

    /** The states of the units that this replica holds, as of the last second. For metrics. */
    public List<S> states() {
        return status().states();
    }

    private UnitSession.Status<S> status() {
        UnitSession<S> current = session;
        return current == null ? UnitSession.Status.none() : current.status();
    }

    @Override
    public void close() {
        loop.close();
    }
}
