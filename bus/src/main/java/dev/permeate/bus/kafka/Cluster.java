package dev.permeate.bus.kafka;

import dev.permeate.contracts.message.Topic;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;

/**
 * What this account can see of the brokers and of our topics.
 *
 * @param brokers those that are up, and those that the cluster knows to be down
 * @param missing topics that do not exist. A topic that the account may not see is in neither this list nor the map
 */
record Cluster(int brokers, int brokersUp, Map<String, TopicDescription> topics, List<Topic<?>> missing) {
    static final int USUAL_COPIES = 3;

    static Cluster seenBy(Admin admin) throws ExecutionException, InterruptedException {
        // Asked for by name: a listing leaves out what the account may not see, as if it were missing.
        Map<String, KafkaFuture<TopicDescription>> answers = admin.describeTopics(
                        Topic.ALL.stream().map(Topic::name).toList(),
                        new DescribeTopicsOptions().includeAuthorizedOperations(true))
                .topicNameValues();
        Map<String, TopicDescription> topics = new TreeMap<>();
        List<Topic<?>> missing = new ArrayList<>();
        for (Topic<?> topic : Topic.ALL) {
            try {
                topics.put(
                        topic.name(),
                        Objects.requireNonNull(answers.get(topic.name())).get());
            } catch (ExecutionException e) {
                if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                    missing.add(topic);
                } else if (!(e.getCause() instanceof TopicAuthorizationException)) {
                    throw e;
                }
            }
        }
        Collection<Node> nodes = nodes(admin);
        int up = (int) nodes.stream().filter(node -> !node.isFenced()).count();
        return new Cluster(nodes.size(), up, topics, missing);
    }

    private static Collection<Node> nodes(Admin admin) throws ExecutionException, InterruptedException {
        try {
            return admin.describeCluster(new DescribeClusterOptions().includeFencedBrokers(true))
                    .nodes()
                    .get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UnsupportedVersionException) {
                // Before Kafka 4, a cluster tells only of the brokers that are up.
                return admin.describeCluster().nodes().get();
            }
            throw e;
        }
    }

    static boolean isOptional(String topic) {
        return Topic.ALL.stream()
                .anyMatch(known -> known.optional() && known.name().equals(topic));
    }

    /** The same, as if there were no optional topics. */
    Cluster required() {
        Map<String, TopicDescription> kept = new TreeMap<>(topics);
        kept.keySet().removeIf(Cluster::isOptional);
        return new Cluster(
                brokers,
                brokersUp,
                kept,
                missing.stream().filter(topic -> !topic.optional()).toList());
    }

    boolean hides(String topic) {
        return !topics.containsKey(topic)
                && missing.stream().noneMatch(absent -> absent.name().equals(topic));
    }
}
