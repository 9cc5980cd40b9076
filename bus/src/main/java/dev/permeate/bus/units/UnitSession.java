package dev.permeate.bus.units;

import dev.permeate.bus.kafka.ConsumerLoop;
import dev.permeate.bus.kafka.Lease;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.message.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * One consumer's time in the group. Each round polls, applies the inputs, stores the states, sends the outputs and
 * commits, and does so only under a {@link Lease}. The session ends at the first failure to send.
 */
final class UnitSession<S> implements ConsumerLoop.Session, ConsumerRebalanceListener {
    private static final Duration COMMIT_PATIENCE = Duration.ofSeconds(3);

    /** What other threads may know of the session, as of its last commit. */
    record Status<S>(boolean ready, long lag, List<S> states, List<String> problems) {
        static <S> Status<S> none() {
            return new Status<>(false, 0, List.of(), List.of());
        }
    }

    /** @param stateReaders makes a consumer for each reading of the stored states */
    record Clients(
            Consumer<String, byte[]> member,
            Supplier<Consumer<String, byte[]>> stateReaders,
            Producer<String, byte[]> producer,
            Publisher publisher) {}

    private final UnitProcessor.Plan<?> plan;
    private final Clients clients;
    private final Consumer<String, byte[]> consumer;
    private final HeldUnits<S, ?> units;
    private final InputRouter<S> router;
    private final Lease lease;
    /** How far each partition has been applied and its outputs sent. */
    private final Map<TopicPartition, OffsetAndMetadata> done = new HashMap<>();

    private boolean joined;
    private long nextTick = System.nanoTime();
    private volatile Status<S> status = Status.none();

    UnitSession(UnitProcessor.Plan<?> plan, Clients clients, HeldUnits<S, ?> units, FleetSource fleet, Lease lease) {
        this.plan = plan;
        this.clients = clients;
        this.consumer = clients.member();
        this.units = units;
        this.router = new InputRouter<>(plan, units, fleet, clients.publisher());
        this.lease = lease;
    }

    Status<S> status() {
        return status;
    }

    /**
     * The state topic is read too. Its committed offset marks the states whose outputs have been sent, and a stale record
     * from a replica that was frozen shows up there.
     */
    UnitSession<S> subscribe() {
        consumer.subscribe(
                Stream.concat(plan.inputs().stream(), Stream.of(plan.state()))
                        .map(Topic::name)
                        .toList(),
                this);
        return this;
    }

    @Override
    public void poll() {
        ConsumerRecords<String, byte[]> records =
                consumer.poll(Duration.ofNanos(Math.max(0, nextTick - System.nanoTime()) + 1_000_000));
        boolean tickDue = System.nanoTime() - nextTick >= 0;
        if (tickDue) {
            nextTick = System.nanoTime() + plan.tick().toNanos();
        }
        if (lease.held() || commit()) {
            process(records, tickDue);
        } else {
            records.partitions()
                    .forEach(partition -> consumer.seek(
                            partition, records.records(partition).get(0).offset()));
        }
        if (lease.dueForRenewal()) {
            boolean ready = commit() || (joined && done.isEmpty());
            status = new Status<>(ready, ConsumerLoop.lag(consumer, done.keySet()), units.states(), units.problems());
        }
    }

    @Override
    public void onStop() {
        commit();
    }

    /** Drops what is still unsent, since the next session restores from what Kafka has. */
    @Override
    public void close() {
        status = Status.none();
        clients.producer().close(Duration.ZERO);
    }

    private void process(ConsumerRecords<String, byte[]> records, boolean tickDue) {
        router.followFleet();
        records.forEach(router::route);
        if (tickDue) {
            Set<Integer> behind = behind();
            units.tick(behind);
            holdBackfill(!behind.isEmpty());
        }
        Batch batch = units.drain();
        if (!batch.isEmpty()) {
            if (!lease.held() && !commit()) {
                throw new KafkaException("this replica can no longer show that it holds its units");
            }
            batch.send(clients.producer());
        }
        done.putAll(records.nextOffsets());
    }

    /** The partitions in which live input is still waiting. */
    private Set<Integer> behind() {
        Set<Integer> behind = new HashSet<>();
        for (TopicPartition partition : done.keySet()) {
            if (!isBackfill(partition)
                    && !partition.topic().equals(plan.state().name())
                    && consumer.currentLag(partition).orElse(1) > 0) {
                behind.add(partition.partition());
            }
        }
        return behind;
    }

    private void holdBackfill(boolean hold) {
        List<TopicPartition> backfill =
                done.keySet().stream().filter(UnitSession::isBackfill).toList();
        if (hold) {
            consumer.pause(backfill);
        } else {
            consumer.resume(backfill);
        }
    }

    private static boolean isBackfill(TopicPartition partition) {
        return partition.topic().equals(Topic.BACKFILL.name());
    }

    private boolean commit() {
        return !done.isEmpty()
                && ConsumerLoop.tryCommit(() -> lease.renewBy(() -> consumer.commitSync(done, COMMIT_PATIENCE)));
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> given) {
        joined = true;
        Set<TopicPartition> states = given.stream()
                .filter(partition -> partition.topic().equals(plan.state().name()))
                .collect(Collectors.toSet());
        Set<TopicPartition> assigned = ofOwnUnits(given, states);
        if (assigned.isEmpty()) {
            return;
        }
        Map<TopicPartition, Long> ends = consumer.endOffsets(assigned);
        StateReader reader = new StateReader(plan.state(), clients.publisher(), ends, consumer.committed(states));
        Map<String, StoredUnit> found = reader.read(clients.stateReaders().get(), states);
        reader.unsent().send(clients.producer());
        states.forEach(partition -> consumer.seek(partition, ends.getOrDefault(partition, 0L)));
        assigned.forEach(partition -> done.put(partition, new OffsetAndMetadata(consumer.position(partition))));
        units.take(states.stream().map(TopicPartition::partition).collect(Collectors.toSet()), found);
    }

    /**
     * The orchestrator of release 0.1.0 does not read the alarms. While an upgrade has both in one group, that topic is
     * shared among fewer members than the others. Its partitions of other members' units are left for after the upgrade.
     */
    private Set<TopicPartition> ofOwnUnits(Collection<TopicPartition> given, Set<TopicPartition> states) {
        Set<TopicPartition> own = new HashSet<>(given);
        List<TopicPartition> alarms = given.stream()
                .filter(partition -> partition.topic().equals(Topic.ALARMS.name()) && !states.contains(partition))
                .toList();
        long evenTopics = 1
                + plan.inputs().stream()
                        .filter(topic -> !topic.equals(Topic.ALARMS))
                        .count();
        if (given.size() - alarms.size() != states.size() * evenTopics) {
            throw new KafkaException("the group shared out the topics unevenly: " + given);
        }
        List<TopicPartition> foreign = alarms.stream()
                .filter(partition ->
                        !states.contains(new TopicPartition(plan.state().name(), partition.partition())))
                .toList();
        consumer.pause(foreign);
        foreign.forEach(own::remove);
        return own;
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
        commit();
        onPartitionsLost(revoked);
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> lost) {
        joined = false;
        lease.end();
        done.clear();
        units.drop();
        router.onPartitionsLost();
    }
}
