package dev.permeate.bus.kafka;

import dev.permeate.contracts.message.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewTopic;

/**
 * The settings to try when creating a topic, best first. A hosted broker may refuse any setting, and its error does not
 * say which in any standard form. So each attempt gives up a little more than the one before.
 */
final class TopicPlan {
    private static final String SEGMENT = "segment.ms";
    private static final String RETENTION = "retention.ms";
    private static final String CLEANUP = "cleanup.policy";
    private static final String IN_SYNC = "min.insync.replicas";
    private static final String SIZE = "max.message.bytes";
    private static final String TIMESTAMPS = "message.timestamp.type";

    /** Stands for the number of copies among the settings. */
    private static final String COPIES = "replication.factor";

    /** What can be left to the broker, from the least loss to the greatest. */
    private static final List<String> DISPENSABLE = List.of(SIZE, IN_SYNC, COPIES, RETENTION, TIMESTAMPS, CLEANUP);

    /**
     * Segment lengths to try before the broker's default, which is commonly a week. Shorter is better, because a
     * restart reads the whole open segment of a state topic.
     */
    private static final List<Duration> LONGER_SEGMENTS =
            List.of(Duration.ofMinutes(10), Duration.ofHours(1), Duration.ofHours(4), Duration.ofDays(1));

    private TopicPlan() {}

    /** @param copiesChosen the user asked for that many, so the broker's own number will not do */
    static List<NewTopic> attempts(Topic<?> topic, int partitions, short copies, boolean copiesChosen) {
        Set<NewTopic> attempts = new LinkedHashSet<>();
        for (Set<String> left : concessions()) {
            Optional<Short> asked = Optional.of(copies).filter(any -> copiesChosen || !left.contains(COPIES));
            Map<String, String> settings = wanted(topic, copies);
            if (topic.retention() == null && left.contains(CLEANUP)) {
                // A state that is not compacted must not expire either.
                settings.put(RETENTION, "-1");
            }
            settings.keySet().removeAll(left);
            for (Map<String, String> variant : withEachSegment(settings, segment(topic))) {
                attempts.add(new NewTopic(topic.name(), Optional.of(partitions), asked).configs(variant));
            }
        }
        return List.copyOf(attempts);
    }

    /** The settings that an attempt has given up, such as {@code segment.ms=514285}. */
    static List<String> givenUp(NewTopic best, NewTopic made) {
        List<String> lost = new ArrayList<>();
        best.configs().forEach((name, value) -> {
            if (!value.equals(made.configs().get(name))) {
                lost.add(name + "=" + value);
            }
        });
        if (best.replicationFactor() != made.replicationFactor()) {
            lost.add(COPIES + "=" + best.replicationFactor());
        }
        return lost;
    }

    /** Every subset of the dispensable settings, ordered so that the less important ones are given up first. */
    private static List<Set<String>> concessions() {
        return IntStream.range(0, 1 << DISPENSABLE.size())
                .mapToObj(choice -> IntStream.range(0, DISPENSABLE.size())
                        .filter(bit -> (choice >> bit & 1) == 1)
                        .mapToObj(DISPENSABLE::get)
                        .collect(Collectors.toSet()))
                .toList();
    }

    private static List<Map<String, String>> withEachSegment(Map<String, String> settings, Duration wanted) {
        List<Duration> lengths = new ArrayList<>(List.of(wanted));
        LONGER_SEGMENTS.stream().filter(length -> length.compareTo(wanted) > 0).forEach(lengths::add);
        List<Map<String, String>> variants = new ArrayList<>();
        for (Duration length : lengths) {
            Map<String, String> variant = new TreeMap<>(settings);
            variant.put(SEGMENT, String.valueOf(length.toMillis()));
            variants.add(variant);
        }
        variants.add(settings);
        return variants;
    }

    /** Only closed segments are deleted or compacted, so they have to close well within the retention. */
    private static Duration segment(Topic<?> topic) {
        Duration retention = topic.retention();
        return retention == null ? Duration.ofMinutes(10) : retention.dividedBy(7);
    }

    private static Map<String, String> wanted(Topic<?> topic, short copies) {
        Map<String, String> settings = new TreeMap<>();
        settings.put(SIZE, String.valueOf(Kafka.MAX_RECORD_BYTES));
        settings.put(IN_SYNC, copies >= Cluster.USUAL_COPIES ? "2" : "1");
        Duration retention = topic.retention();
        if (retention == null) {
            settings.put(CLEANUP, "compact");
        } else {
            settings.put(RETENTION, String.valueOf(retention.toMillis()));
        }
        if (topic.equals(Topic.HEARTBEATS)) {
            // Each service compares its own clock with the broker's timestamp on its heartbeats.
            settings.put(TIMESTAMPS, "LogAppendTime");
        }
        return settings;
    }
}
