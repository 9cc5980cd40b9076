package dev.permeate.bus.kafka;

import dev.permeate.contracts.message.Topic;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.acl.AclOperation;

/**
 * Knows whether this service can use each {@linkplain Topic#optional optional} topic, and says why not if it needs to.
 * Ask before any use. A producer waits for a topic that it cannot see, and holds up its other records meanwhile; or it
 * has the broker create the topic, with the wrong number of partitions.
 */
public final class OptionalTopics {
    /** What a service may want to do with a topic. */
    public enum Use {
        READ,
        WRITE
    }

    record Need(Topic<?> topic, Use use) {}

    private final Set<Need> needs = ConcurrentHashMap.newKeySet();
    private final AccessList access;

    private volatile Set<Need> allowed = Set.of();
    private volatile Map<Need, String> obstacles = Map.of();

    OptionalTopics(AccessList access) {
        this.access = access;
    }

    /** As of the last check, and false before the first. */
    public boolean allows(Topic<?> topic, Use use) {
        return allowed.contains(new Need(topic, use));
    }

    /** While it is needed, whatever stands in the way is a problem in health. */
    public void need(Topic<?> topic, Use use, boolean needed) {
        if (needed) {
            needs.add(new Need(topic, use));
        } else {
            needs.remove(new Need(topic, use));
        }
    }

    Set<Need> needs() {
        return Set.copyOf(needs);
    }

    boolean isNeeded(Topic<?> topic) {
        return needs.stream().anyMatch(need -> need.topic().equals(topic));
    }

    List<String> problems() {
        Map<Need, String> known = obstacles;
        return needs.stream()
                .flatMap(need -> Stream.ofNullable(known.get(need)))
                .distinct()
                .sorted()
                .toList();
    }

    /** @param partitions how many the other topics have */
    void review(Cluster cluster, int partitions) {
        Set<Need> free = new HashSet<>();
        Map<Need, String> found = new HashMap<>();
        for (Topic<?> topic : Topic.ALL.stream().filter(Topic::optional).toList()) {
            for (Use use : Use.values()) {
                Need need = new Need(topic, use);
                obstacle(cluster, need, partitions).ifPresentOrElse(why -> found.put(need, why), () -> free.add(need));
            }
        }
        allowed = free;
        obstacles = found;
    }

    private Optional<String> obstacle(Cluster cluster, Need need, int partitions) {
        String name = need.topic().name();
        if (cluster.missing().contains(need.topic())) {
            return Optional.of("The Kafka topic " + name + " does not exist, and " + access.service()
                    + " could not create it. Create it with " + partitions + " partitions, or grant the right Create");
        }
        TopicDescription seen = cluster.topics().get(name);
        if (seen != null && seen.partitions().size() != partitions) {
            return Optional.of(
                    "The Kafka topic " + name + " must have " + partitions + " partitions, like the others, but has "
                            + seen.partitions().size());
        }
        return ClusterProblems.missingRight(
                cluster, access, name, AclOperation.valueOf(need.use().name()));
    }
}
