package dev.permeate.bus.kafka;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;

/** Checks the account's rights and the topics from time to time, and reports faults in the log and in health. */
public final class ClusterWatch implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(ClusterWatch.class);
    private static final Duration PERIOD = Duration.ofMinutes(1);

    /** Checks are more frequent while there is a fault, so that health clears soon after it is mended. */
    private static final Duration PERIOD_WITH_FAULTS = Duration.ofSeconds(5);

    /** Each check opens connections, which cost data on a boat. So a fault that lasts is checked at the usual pace. */
    private static final Duration FREQUENT_CHECKS_FOR = Duration.ofMinutes(5);

    private static final Duration SLEEP = Duration.ofMillis(200);

    private final Kafka kafka;
    private final Worker worker = new Worker("cluster-watch", this::watch);
    private volatile List<String> problems = List.of();

    public ClusterWatch(Kafka kafka) {
        this.kafka = kafka;
    }

    public ClusterWatch start() {
        worker.start();
        return this;
    }

    /** As of the last check that Kafka answered. */
    public List<String> problems() {
        return problems;
    }

    private void watch(BooleanSupplier running) throws InterruptedException {
        Set<String> seenGroups = Set.of();
        Set<OptionalTopics.Need> seenNeeds = Set.of();
        long due = System.nanoTime();
        long changed = due;
        while (running.getAsBoolean()) {
            Set<String> groups = kafka.groups();
            Set<OptionalTopics.Need> needs = kafka.optionalTopics().needs();
            if (kafka.partitions().isPresent()
                    && (System.nanoTime() - due >= 0 || !groups.equals(seenGroups) || !needs.equals(seenNeeds))) {
                seenGroups = groups;
                seenNeeds = needs;
                List<String> before = problems;
                boolean sound = check(groups) && problems.isEmpty();
                long now = System.nanoTime();
                changed = problems.equals(before) ? changed : now;
                due = now
                        + (sound || now - changed > FREQUENT_CHECKS_FOR.toNanos() ? PERIOD : PERIOD_WITH_FAULTS)
                                .toNanos();
            }
            Thread.sleep(SLEEP.toMillis());
        }
    }

    /** Returns whether Kafka answered. If it does not, health says so already. */
    private boolean check(Set<String> groups) throws InterruptedException {
        List<String> found = new ArrayList<>();
        Admin admin = kafka.admin();
        try {
            Cluster cluster = Cluster.seenBy(admin);
            found.addAll(ClusterProblems.missingRights(cluster, kafka.access()));
            kafka.reviewOptionalTopics(admin, cluster);
            found.addAll(kafka.optionalTopics().problems());
            found.addAll(ClusterProblems.missingGroupRights(admin, groups, kafka.access()));
            found.addAll(ClusterProblems.uncompacted(admin, cluster));
            ClusterProblems.tooFewCopies(cluster, kafka.replication()).ifPresent(found::add);
        } catch (ExecutionException | KafkaException e) {
            LOG.debugf("Kafka could not be looked over: %s", e);
            return false;
        } finally {
            admin.close(Duration.ZERO);
        }
        found.stream().filter(problem -> !problems.contains(problem)).forEach(LOG::warn);
        problems = List.copyOf(found);
        return true;
    }

    /** It does not wait for a check that is under way, which takes long when Kafka has stopped first. */
    @Override
    public void close() {
        worker.abandon();
    }
}
