package dev.permeate.history.intake;

import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.spy;
import static org.mockito.Mockito.when;
import static org.mockito.Mockito.withSettings;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.bus.service.ServiceSettings;
import dev.permeate.contracts.message.DeadLetter;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Topic;
import dev.permeate.history.async.Steps;
import io.quarkus.test.Mock;
import io.smallrye.mutiny.operators.multi.processors.UnicastProcessor;
import io.smallrye.reactive.messaging.kafka.impl.ReactiveKafkaConsumer;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Takes Kafka's place: it hands batches to the real intake, and takes note of its commits and dead letters. */
@Singleton
public final class FakeBroker {
    private final Map<String, Partition> topics = Stream.of(Topic.SNAPSHOTS, Topic.BACKFILL, Topic.EVENTS)
            .collect(Collectors.toMap(Topic::name, topic -> new Partition(topic.name())));
    private final List<DeadLetter> deadLetters = new CopyOnWriteArrayList<>();

    /** Delivers the messages as one batch, and completes when the intake has committed its offset. */
    public CompletableFuture<Void> deliver(Topic<?> topic, List<? extends Message> batch) {
        return deliverRaw(topic, batch.stream().map(Json::write).toList());
    }

    public CompletableFuture<Void> deliverRaw(Topic<?> topic, List<byte[]> batch) {
        return topics.get(topic.name()).append(batch);
    }

    /** Those sent since the last call. */
    public List<DeadLetter> takeDeadLetters() {
        List<DeadLetter> taken = List.copyOf(deadLetters);
        deadLetters.clear();
        return taken;
    }

    @Produces
    @Mock
    @Singleton
    Kafka kafka() {
        return mock(Kafka.class, withSettings().stubOnly());
    }

    @Produces
    @Mock
    @Singleton
    Publisher publisher(Kafka kafka, Clock clock) {
        Publisher publisher = spy(new Publisher(kafka, "history-writer", clock));
        doAnswer(call -> {
                    deadLetters.add(call.getArgument(0));
                    return CompletableFuture.completedFuture(null);
                })
                .when(publisher)
                .send(any(Message.class));
        return publisher;
    }

    /** With no Kafka there are no revisions. */
    @Produces
    @Mock
    @Singleton
    FleetSource fleet(ServiceSettings settings) {
        return new FleetSource(Path.of(settings.fleet()));
    }

    @Produces
    @Mock
    @Singleton
    Channels channels() {
        Channels channels = mock(Channels.class);
        topics.values().forEach(Partition::connect);
        when(channels.open(any(), any()))
                .thenAnswer(call -> topics.get(call.<Topic<?>>getArgument(1).name()).channel);
        return channels;
    }

    /** A topic's only partition. */
    private static final class Partition {
        private final TopicPartition id;
        private final UnicastProcessor<ConsumerRecords<String, byte[]>> batches = UnicastProcessor.create();
        private final Map<Long, CompletableFuture<Void>> commits = new ConcurrentHashMap<>();
        private Channels.Channel channel;
        private long end;

        Partition(String topic) {
            id = new TopicPartition(topic, 0);
        }

        void connect() {
            ReactiveKafkaConsumer<?, ?> consumer = mock(ReactiveKafkaConsumer.class);
            when(consumer.commitAsync(any())).thenAnswer(call -> {
                Map<TopicPartition, OffsetAndMetadata> offsets = call.getArgument(0);
                commits.remove(offsets.get(id).offset()).complete(null);
                return Steps.done();
            });
            channel = new Channels.Channel(batches, consumer);
        }

        synchronized CompletableFuture<Void> append(List<byte[]> values) {
            List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
            values.forEach(value -> records.add(new ConsumerRecord<>(id.topic(), 0, end++, "key", value)));
            CompletableFuture<Void> committed = new CompletableFuture<>();
            commits.put(end, committed);
            batches.onNext(new ConsumerRecords<>(Map.of(id, records), Map.of()));
            return committed;
        }
    }
}
