package dev.permeate.alarms.notification;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor;
import org.apache.kafka.common.Cluster;
import org.apache.kafka.common.TopicPartition;

/**
 * Gives every partition to one member of a group and keeps the others in reserve. A flood is counted for each target
 * over the whole fleet, so one replica has to see all of that target's alarms. Kafka makes this class by name.
 */
public final class SoleReaderAssignor implements ConsumerPartitionAssignor {
    static final Map<String, Object> SETTINGS =
            Map.of("partition.assignment.strategy", SoleReaderAssignor.class.getName());

    @Override
    public String name() {
        return "permeate-sole-reader";
    }

    @Override
    public GroupAssignment assign(Cluster cluster, GroupSubscription group) {
        Map<String, Subscription> members = group.groupSubscription();
        String reader = Collections.min(members.keySet());
        Map<String, Assignment> assignments = new HashMap<>();
        members.forEach((member, subscription) -> {
            List<TopicPartition> all = subscription.topics().stream()
                    .flatMap(topic -> cluster.partitionsForTopic(topic).stream())
                    .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
                    .toList();
            assignments.put(member, new Assignment(member.equals(reader) ? all : List.of()));
        });
        return new GroupAssignment(assignments);
    }
}
