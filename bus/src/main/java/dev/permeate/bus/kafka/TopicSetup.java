package dev.permeate.bus.kafka;

import dev.permeate.contracts.message.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Creates the topics that are missing, as far as this account may. Those that exist keep whatever an administrator has
 * set on them. For one thread at a time.
 */
final class TopicSetup {
    private static final Logger LOG = Logger.getLogger(TopicSetup.class);

    /** A cluster's brokers start within moments of each other, and a topic made before then keeps too few copies. */
    private static final Duration WAIT_FOR_BROKERS = Duration.ofSeconds(20);

    /** Trying all the settings for a topic takes some hundred requests, so it is not repeated at once. */
    private static final Duration REST_AFTER_REFUSAL = Duration.ofSeconds(15);

    /** How long a new optional topic is waited for, in looks a tenth of a second apart. */
    private static final int LOOKS_FOR_NEW_TOPIC = 20;

    private final int partitions;
    private final @Nullable Short replication;
    private final int addresses;
    private final AccessList access;
    private final LongSupplier nanos;
    private @Nullable Long firstAnswer;
    private @Nullable BrokerRefusal refusal;

    private record BrokerRefusal(String sentence, long time) {}

    /**
     * @param addresses how many broker addresses the user gave. Nothing else reveals a broker that has never been up
     */
    TopicSetup(int partitions, @Nullable Short replication, int addresses, AccessList access, LongSupplier nanos) {
        this.partitions = partitions;
        this.replication = replication;
        this.addresses = addresses;
        this.access = access;
        this.nanos = nanos;
    }

    /**
     * @return the partition count that all the topics have, leaving the optional ones aside
     * @throws KafkaException with the reason, for as long as a topic that this service needs is missing
     */
    int ensure(Admin admin) throws ExecutionException, InterruptedException {
        Cluster cluster = Cluster.seenBy(admin).required();
        if (!cluster.missing().isEmpty()) {
            create(admin, cluster);
            cluster = Cluster.seenBy(admin).required();
        }
        if (cluster.missing().stream().map(Topic::name).anyMatch(access::needs)) {
            throw new KafkaException("the new topics have not reached every broker yet");
        }
        if (cluster.topics().isEmpty()) {
            throw new KafkaException("this account has no right on any of Permeate's topics. "
                    + String.join(". ", ClusterProblems.missingRights(cluster, access)));
        }
        return commonCount(cluster);
    }

    /**
     * Creates the optional topics that are missing and wanted. A refusal is only logged, since the service works
     * without them.
     *
     * @return the cluster as it is then
     */
    Cluster addOptional(Admin admin, Cluster cluster, int count, Predicate<Topic<?>> wanted)
            throws ExecutionException, InterruptedException {
        List<Topic<?>> made = new ArrayList<>();
        for (Topic<?> topic : cluster.missing()) {
            if (topic.optional() && wanted.test(topic) && tryToCreate(admin, cluster, topic, count)) {
                made.add(topic);
            }
        }
        Cluster seen = cluster;
        for (int look = 0; look < LOOKS_FOR_NEW_TOPIC && !Collections.disjoint(seen.missing(), made); look++) {
            Thread.sleep(100);
            seen = Cluster.seenBy(admin);
        }
        return seen;
    }

    /** It gets as many copies as the other topics have. While too few brokers are up for that, it is not made. */
    private boolean tryToCreate(Admin admin, Cluster cluster, Topic<?> topic, int count) throws InterruptedException {
        if (refusal != null && nanos.getAsLong() - refusal.time < REST_AFTER_REFUSAL.toNanos()) {
            return false;
        }
        int usual = cluster.topics().values().stream()
                .mapToInt(other -> other.partitions().get(0).replicas().size())
                .min()
                .orElse(1);
        try {
            create(
                    admin,
                    TopicPlan.attempts(
                            topic, count, replication != null ? replication : (short) usual, replication != null));
            return true;
        } catch (ExecutionException | KafkaException e) {
            LOG.debugf("%s was not made: %s", topic.name(), e);
            return e.getCause() instanceof TopicExistsException;
        }
    }

    private void create(Admin admin, Cluster cluster) throws ExecutionException, InterruptedException {
        if (refusal != null && nanos.getAsLong() - refusal.time < REST_AFTER_REFUSAL.toNanos()) {
            throw new KafkaException(refusal.sentence);
        }
        int count = cluster.topics().isEmpty() ? partitions : commonCount(cluster);
        short copies = replication != null ? replication : usualCopies(cluster);
        Set<String> forbidden = new TreeSet<>();
        List<String> made = new ArrayList<>();
        for (Topic<?> topic : cluster.missing()) {
            try {
                create(admin, TopicPlan.attempts(topic, count, copies, replication != null));
                made.add(topic.name());
            } catch (ExecutionException e) {
                if (e.getCause() instanceof AuthorizationException) {
                    forbidden.add(topic.name());
                } else if (!(e.getCause() instanceof TopicExistsException)) {
                    // A topic that exists already is no fault: the services start together, and race to create it.
                    throw e;
                }
            }
        }
        if (!made.isEmpty() && replication == null && copies < Cluster.USUAL_COPIES) {
            LOG.warnf(
                    "Made %s with %s, since no more brokers are up. Set PERMEATE_REPLICATION to choose the number",
                    String.join(", ", made), ClusterProblems.copies(copies));
        }
        forbidden.removeIf(topic -> !access.needs(topic));
        if (!forbidden.isEmpty()) {
            throw new KafkaException("this account lacks the right Create on topics that do not exist yet: "
                    + String.join(", ", forbidden));
        }
    }

    private short usualCopies(Cluster cluster) {
        long now = nanos.getAsLong();
        if (firstAnswer == null) {
            firstAnswer = now;
        }
        int expected = Math.max(cluster.brokers(), addresses);
        if (cluster.brokersUp() < Math.min(Cluster.USUAL_COPIES, expected)
                && now - firstAnswer < WAIT_FOR_BROKERS.toNanos()) {
            throw new KafkaException(
                    "only " + cluster.brokersUp() + " of " + expected + " brokers are up. The topics wait "
                            + WAIT_FOR_BROKERS.toSeconds() + " s for the others, and are then made with fewer copies");
        }
        return (short) Math.min(Cluster.USUAL_COPIES, cluster.brokersUp());
    }

    /** Creates the topic with the first of these settings that the broker allows. */
    private void create(Admin admin, List<NewTopic> attempts) throws ExecutionException, InterruptedException {
        NewTopic best = attempts.get(0);
        String objection = null;
        for (NewTopic attempt : attempts) {
            try {
                admin.createTopics(List.of(attempt)).all().get();
                if (objection != null) {
                    LOG.warnf(
                            "Made %s with %s, since the broker does not allow %s: %s",
                            attempt.name(),
                            attempt.configs(),
                            String.join(", ", TopicPlan.givenUp(best, attempt)),
                            objection);
                }
                return;
            } catch (ExecutionException e) {
                if (!objectsToSettings(e.getCause())) {
                    throw e;
                }
                objection = objection == null ? String.valueOf(e.getCause()) : objection;
            }
        }
        refusal = new BrokerRefusal(
                "the broker refuses to make " + best.name() + ", whatever its settings: " + objection,
                nanos.getAsLong());
        throw new KafkaException(refusal.sentence);
    }

    private static boolean objectsToSettings(@Nullable Throwable cause) {
        // The exact class is tested, because a missing right and a lack of brokers are subclasses of this exception.
        return cause instanceof PolicyViolationException
                || cause instanceof InvalidRequestException
                || (cause != null && cause.getClass() == InvalidConfigurationException.class);
    }

    private static int commonCount(Cluster cluster) {
        Map<String, Integer> counts = new TreeMap<>();
        cluster.topics()
                .forEach((name, description) ->
                        counts.put(name, description.partitions().size()));
        if (Set.copyOf(counts.values()).size() != 1) {
            throw new KafkaException("all the topics must have the same number of partitions, but they have " + counts);
        }
        return counts.values().iterator().next();
    }
}
