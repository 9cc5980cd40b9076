package dev.permeate.launcher.backup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.launcher.process.CommandException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Readies Kafka after a restore, before any service starts. It puts the backup's states on their topics, marks each
 * unit's as coming from a backup, and deletes whatever requests are still there. It can be cut off and done again.
 */
public final class RestoredTopics {
    /** In the data folder from a restore until this has been done. */
    static final String MARKER = "restored";

    private static final List<Topic<?>> REQUESTS =
            List.of(Topic.COMMANDS, Topic.PLC_REQUESTS, Topic.PLC_REPLIES, Topic.ALARM_ACTIONS);
    private static final int MAX_RECORD_BYTES = 8 << 20;

    /** The same as the services give their compacted topics. */
    private static final Map<String, String> COMPACTED = Map.of(
            "cleanup.policy", "compact", "segment.ms", "600000", "max.message.bytes", String.valueOf(MAX_RECORD_BYTES));

    private RestoredTopics() {}

    public static boolean isDue(Path data) {
        return Files.exists(data.resolve(MARKER));
    }

    /** @param embedded whether the broker is this stack's own, and so holds nothing but what the backup had */
    public static void prepare(Path data, Map<String, Object> login, boolean embedded)
            throws IOException, InterruptedException {
        Path file = data.resolve(StateTopics.FILE);
        Map<String, Object> settings = QuietClients.settings(login);
        try (Admin admin = Admin.create(settings)) {
            StateTopics present = StateTopics.read(login, embedded ? List.of(Topic.OPERATIONS) : StateTopics.ALL);
            if (!embedded && !present.records().isEmpty()) {
                // Those topics have outlived the data folder, and are newer than the backup.
                Files.deleteIfExists(file);
            } else if (Files.exists(file)) {
                StateTopics saved = Json.read(Files.readAllBytes(file), StateTopics.class);
                createTopics(admin, saved);
                send(settings, saved.records());
            } else {
                send(settings, present.records());
                deleteRequests(admin, present.partitions());
            }
        } catch (ExecutionException | KafkaException | UnreadableMessageException e) {
            throw new CommandException(
                    "The restored state cannot be put into Kafka, so no service was started: " + e.getMessage());
        }
        Files.delete(data.resolve(MARKER));
        Files.deleteIfExists(file);
    }

    private static void createTopics(Admin admin, StateTopics saved) throws ExecutionException, InterruptedException {
        for (String topic :
                saved.records().stream().map(StateRecord::topic).distinct().toList()) {
            try {
                admin.createTopics(List.of(new NewTopic(topic, Optional.of(saved.partitions()), Optional.empty())
                                .configs(COMPACTED)))
                        .all()
                        .get();
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof TopicExistsException)) {
                    throw e;
                }
            }
        }
    }

    /** The new receipt outranks the old one, and has none of its outputs, which a service would send again. */
    private static void send(Map<String, Object> login, List<StateRecord> records)
            throws ExecutionException, InterruptedException {
        Map<String, Object> settings = new HashMap<>(login);
        settings.put("max.request.size", MAX_RECORD_BYTES);
        // A partition that was made a moment ago may refuse its first batch, and a second one must not overtake that.
        settings.put("max.in.flight.requests.per.connection", 1);
        List<Future<RecordMetadata>> sent = new ArrayList<>();
        try (KafkaProducer<String, String> producer =
                new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
            for (StateRecord state : records) {
                String value = state.topic().equals(Topic.OPERATIONS.name()) ? marked(state.value()) : state.value();
                var record = new ProducerRecord<>(state.topic(), state.partition(), state.key(), value);
                if (state.epoch() > 0) {
                    record.headers()
                            .add(
                                    StateTopics.RECEIPT,
                                    Json.write(Map.of(
                                            "epoch", state.epoch() + 1, "applied", Map.of(), "outputs", List.of())));
                }
                sent.add(producer.send(record));
            }
        }
        for (Future<RecordMetadata> one : sent) {
            one.get();
        }
    }

    /** A state that cannot be read stays as it is, for the orchestrator to report. */
    private static String marked(String state) {
        try {
            JsonNode tree = Json.MAPPER.readTree(state);
            if (tree.path("memory") instanceof ObjectNode memory) {
                memory.put(Operation.FROM_BACKUP, true);
            }
            return tree.toString();
        } catch (IOException unreadable) {
            return state;
        }
    }

    private static void deleteRequests(Admin admin, int partitions) throws ExecutionException, InterruptedException {
        Set<String> existing = admin.listTopics().names().get();
        Map<TopicPartition, RecordsToDelete> all = new HashMap<>();
        for (Topic<?> topic : REQUESTS) {
            for (int partition = 0; partition < partitions && existing.contains(topic.name()); partition++) {
                all.put(new TopicPartition(topic.name(), partition), RecordsToDelete.beforeOffset(-1));
            }
        }
        admin.deleteRecords(all).all().get();
    }
}
