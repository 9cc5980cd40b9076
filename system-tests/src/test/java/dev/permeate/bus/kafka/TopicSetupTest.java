package dev.permeate.bus.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.message.Topic;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Waiting;
import dev.permeate.systemtests.servers.GuardedKafka;
import dev.permeate.systemtests.servers.HostedPolicy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One story, since a broker is slow to start. It is among the system tests because they have the broker. */
class TopicSetupTest {
    private static final String SERVICE = Child.ORCHESTRATOR;

    private final AtomicLong nanos = new AtomicLong();

    @TempDir
    Path folder;

    @Test
    void aServiceGetsWhatItCanFromAHostedBrokerAndSaysWhatItLacks() throws Exception {
        try (GuardedKafka broker =
                new GuardedKafka(folder, Map.of(HostedPolicy.NEVER_COMPACT, Topic.OPERATIONS.name()))) {
            Kafka kafka = new Kafka(new HashMap<>(broker.login(SERVICE)), SERVICE, 2, null);
            try (Admin account = kafka.admin()) {
                namesWhatKeepsItFromStarting(broker, account);
            }
            assertThat(kafka.awaitTopics()).isEqualTo(2);
            givesUpOnlyWhatThePolicyRefuses(broker.admin());
            startsWithoutAnOptionalTopicAndTakesItUpLater(broker);

            kafka.consumerSettings(Map.of("group.id", "permeate." + SERVICE));
            try (ClusterWatch watch = new ClusterWatch(kafka).start()) {
                Waiting.until("a first look", () -> !watch.problems().isEmpty());
                assertThat(watch.problems())
                        .satisfiesExactly(
                                group -> assertThat(group)
                                        .isEqualTo("The Kafka account of dts-orchestrator lacks the right Read on the"
                                                + " group permeate.dts-orchestrator"),
                                state -> assertThat(state).contains("permeate.operations", "cleanup.policy=compact"));

                broker.addBroker();
                Waiting.until(
                        "word of the copies",
                        () -> watch.problems().stream()
                                .anyMatch(problem -> problem.contains("only 1 copy and should have 2")));
            }
            assertThat(ClusterProblems.tooFewCopies(Cluster.seenBy(broker.admin()), (short) 1))
                    .as("when one copy was asked for")
                    .isEmpty();
        }
    }

    private void namesWhatKeepsItFromStarting(GuardedKafka broker, Admin account) {
        TopicSetup setup = new TopicSetup(2, null, 3, AccessList.of(SERVICE), nanos::get);
        assertThatThrownBy(() -> setup.ensure(account))
                .hasMessageContainingAll("lacks the right Read on the topics permeate.commands", "the right Write");

        broker.grant(
                SERVICE,
                right -> right.pattern().resourceType() == ResourceType.TOPIC
                        && right.entry().operation() != AclOperation.CREATE);
        assertThatThrownBy(() -> setup.ensure(account)).hasMessageContaining("only 1 of 3 brokers");

        nanos.addAndGet(Duration.ofSeconds(20).toNanos());
        assertThatThrownBy(() -> setup.ensure(account))
                .hasMessageContainingAll("lacks the right Create", "permeate.commands")
                .hasMessageNotContaining("permeate.alarms");
        broker.grant(SERVICE, right -> right.entry().operation() == AclOperation.CREATE);
    }

    private static void startsWithoutAnOptionalTopicAndTakesItUpLater(GuardedKafka broker) throws Exception {
        Predicate<AclBinding> onInputs = right -> right.pattern().name().equals(Topic.INPUTS.name());
        broker.grant(Child.POLLER, onInputs.negate());
        Kafka kafka = new Kafka(new HashMap<>(broker.login(Child.POLLER)), Child.POLLER, 2, null);
        OptionalTopics optional = kafka.optionalTopics();

        assertThat(kafka.awaitTopics()).isEqualTo(2);
        assertThat(optional.allows(Topic.INPUTS, OptionalTopics.Use.READ)).isFalse();
        assertThat(problemsOf(kafka)).isEmpty();

        optional.need(Topic.INPUTS, OptionalTopics.Use.READ, true);
        assertThat(problemsOf(kafka))
                .containsExactly("The Kafka account of plc-poller lacks the right Read on the topic permeate.inputs");

        broker.grant(Child.POLLER, onInputs.and(right -> right.entry().operation() != AclOperation.CREATE));
        Waiting.until(
                "word of the topic",
                () -> Waiting.unchecked(() -> problemsOf(kafka)).toString().contains("does not exist"));
        assertThat(optional.allows(Topic.INPUTS, OptionalTopics.Use.WRITE)).isFalse();

        broker.grant(Child.POLLER, onInputs);
        Waiting.until(
                "the topic", () -> Waiting.unchecked(() -> problemsOf(kafka)).isEmpty());
        assertThat(optional.allows(Topic.INPUTS, OptionalTopics.Use.READ)).isTrue();
    }

    private static List<String> problemsOf(Kafka kafka) throws Exception {
        try (Admin admin = kafka.admin()) {
            Cluster cluster = Cluster.seenBy(admin);
            kafka.reviewOptionalTopics(admin, cluster);
            return Stream.concat(
                            ClusterProblems.missingRights(cluster, kafka.access()).stream(),
                            kafka.optionalTopics().problems().stream())
                    .toList();
        }
    }

    private static void givesUpOnlyWhatThePolicyRefuses(Admin admin) throws Exception {
        Config heartbeats = settingsOf(admin, Topic.HEARTBEATS);
        assertThat(heartbeats.get("segment.ms").value()).isEqualTo(String.valueOf(HostedPolicy.LEAST_SEGMENT_MS));
        assertThat(heartbeats.get("retention.ms").value()).isEqualTo("3600000");
        assertThat(heartbeats.get("message.timestamp.type").value()).isEqualTo("LogAppendTime");
        assertThat(settingsOf(admin, Topic.OPERATIONS).get("retention.ms").value())
                .as("a state that cannot be compacted is kept")
                .isEqualTo("-1");
    }

    private static Config settingsOf(Admin admin, Topic<?> topic) throws Exception {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic.name());
        return admin.describeConfigs(List.of(resource))
                .all()
                .get()
                .values()
                .iterator()
                .next();
    }
}
