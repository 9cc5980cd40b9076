package dev.permeate.bus.kafka;

import dev.permeate.contracts.message.Topic;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.utils.SecurityUtils;
import org.jspecify.annotations.Nullable;

/** Says what an administrator has to mend on the brokers, a sentence for each fault. */
final class ClusterProblems {
    private ClusterProblems() {}

    /** Leaves out the optional topics, whose rights matter only while they are in use. */
    static List<String> missingRights(Cluster cluster, AccessList access) {
        Map<AclOperation, List<String>> lacking = new TreeMap<>();
        access.topics().forEach((topic, needed) -> {
            for (AclOperation operation : needed) {
                if (!Cluster.isOptional(topic) && denies(cluster, topic, operation)) {
                    lacking.computeIfAbsent(operation, any -> new ArrayList<>()).add(topic);
                }
            }
        });
        return lacking.entrySet().stream()
                .map(right -> lacksRight(access, right.getKey(), "topic", right.getValue()))
                .toList();
    }

    static Optional<String> missingRight(Cluster cluster, AccessList access, String topic, AclOperation operation) {
        return denies(cluster, topic, operation)
                ? Optional.of(lacksRight(access, operation, "topic", List.of(topic)))
                : Optional.empty();
    }

    private static boolean denies(Cluster cluster, String topic, AclOperation operation) {
        return cluster.hides(topic) || lacks(rightsOn(cluster, topic), operation);
    }

    static List<String> missingGroupRights(Admin admin, Collection<String> groups, AccessList access)
            throws InterruptedException {
        List<String> lacking = new ArrayList<>();
        var answers = admin.describeConsumerGroups(
                        groups, new DescribeConsumerGroupsOptions().includeAuthorizedOperations(true))
                .describedGroups();
        for (var answer : new TreeMap<>(answers).entrySet()) {
            try {
                if (lacks(answer.getValue().get().authorizedOperations(), AclOperation.READ)) {
                    lacking.add(answer.getKey());
                }
            } catch (ExecutionException e) {
                // Any other failure, such as that of a group which nobody has joined yet, says nothing of rights.
                if (e.getCause() instanceof AuthorizationException) {
                    lacking.add(answer.getKey());
                }
            }
        }
        return lacking.isEmpty() ? List.of() : List.of(lacksRight(access, AclOperation.READ, "group", lacking));
    }

    /**
     * The sentence names no topic, so that every service words it alike and health shows it only once.
     *
     * @param replication what the user asked for, if anything
     */
    static Optional<String> tooFewCopies(Cluster cluster, @Nullable Short replication) {
        int wanted = replication != null ? replication : Math.min(Cluster.USUAL_COPIES, cluster.brokers());
        int fewest = cluster.topics().values().stream()
                .flatMap(topic -> topic.partitions().stream())
                .mapToInt(partition -> partition.replicas().size())
                .min()
                .orElse(wanted);
        return fewest >= wanted
                ? Optional.empty()
                : Optional.of(
                        "Some of Permeate's Kafka topics have only " + copies(fewest) + " and should have " + wanted
                                + ", so the loss of a broker can stop control. Add replicas with kafka-reassign-partitions,"
                                + " or accept it with PERMEATE_REPLICATION=" + fewest);
    }

    /** The state topics that are not compacted, among those whose settings this account may read. */
    static List<String> uncompacted(Admin admin, Cluster cluster) throws InterruptedException {
        List<ConfigResource> states = Topic.ALL.stream()
                .filter(topic -> topic.retention() == null && cluster.topics().containsKey(topic.name()))
                .map(topic -> new ConfigResource(ConfigResource.Type.TOPIC, topic.name()))
                .filter(topic -> !lacks(rightsOn(cluster, topic.name()), AclOperation.DESCRIBE_CONFIGS))
                .toList();
        List<String> found = new ArrayList<>();
        for (ConfigResource topic : states) {
            ConfigEntry policy;
            try {
                policy = admin.describeConfigs(List.of(topic)).all().get().values().stream()
                        .findFirst()
                        .map(settings -> settings.get("cleanup.policy"))
                        .orElse(null);
            } catch (ExecutionException notTold) {
                continue;
            }
            if (policy != null && !"compact".equals(policy.value())) {
                found.add("The Kafka topic " + topic.name() + " should have cleanup.policy=compact, or what it holds"
                        + " expires or grows without end");
            }
        }
        return found;
    }

    static String copies(int count) {
        return count == 1 ? "1 copy" : count + " copies";
    }

    private static @Nullable Set<AclOperation> rightsOn(Cluster cluster, String topic) {
        TopicDescription seen = cluster.topics().get(topic);
        return seen == null ? null : seen.authorizedOperations();
    }

    /** A null or empty set means that the broker does not report rights. Otherwise it would hold at least Describe. */
    private static boolean lacks(@Nullable Set<AclOperation> granted, AclOperation needed) {
        return granted != null && !granted.isEmpty() && !granted.contains(needed);
    }

    private static String lacksRight(AccessList access, AclOperation right, String kind, List<String> names) {
        return "The Kafka account of " + access.service() + " lacks the right " + SecurityUtils.operationName(right)
                + " on the " + kind + (names.size() == 1 ? " " : "s ") + String.join(", ", names);
    }
}
