package dev.permeate.history.intake;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.contracts.message.Topic;
import dev.permeate.history.async.BackgroundLoop;
import dev.permeate.history.async.Steps;
import dev.permeate.history.intake.Channels.Channel;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import java.time.Duration;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jboss.logging.Logger;

/**
 * Reads one topic a batch at a time, and commits a batch's offsets once it is stored. If a batch fails, the reading ends
 * there, so no later offset can be committed past it.
 */
final class ChannelReader {
    private static final Logger LOG = Logger.getLogger(ChannelReader.class);
    private static final Duration CLOCK_CHECK = Duration.ofMillis(200);
    private static final Duration REOPEN = Duration.ofSeconds(1);

    private final String name;
    private final Topic<?> topic;
    private final Channels channels;
    private final Kafka kafka;
    private final Supplier<Storage> storages;

    @FunctionalInterface
    interface Storage {
        Uni<Void> store(ConsumerRecords<String, byte[]> batch);
    }

    /** @param storages asked once for each consumer, as the last batch of the one before may still be under way */
    ChannelReader(String name, Topic<?> topic, Channels channels, Kafka kafka, Supplier<Storage> storages) {
        this.name = name;
        this.topic = topic;
        this.channels = channels;
        this.kafka = kafka;
        this.storages = storages;
    }

    /** Opens a new consumer whenever a step back of the clock has frozen the last one. */
    BackgroundLoop loop() {
        return new BackgroundLoop("The channel " + name, this::readWithOneConsumer);
    }

    private Uni<Void> readWithOneConsumer() {
        long generation = kafka.clientsOutdated();
        Uni<Void> outdated = Steps.until(() -> kafka.clientsOutdated() != generation, CLOCK_CHECK);
        return open().chain(channel ->
                Uni.combine().any().of(read(channel), outdated).eventually(channel::close));
    }

    private Uni<Channel> open() {
        return Uni.createFrom()
                .item(() -> channels.open(name, topic))
                .onFailure()
                .invoke(failure -> LOG.errorf(failure, "The channel %s cannot be opened", name))
                .onFailure()
                .retry()
                .withBackOff(REOPEN, REOPEN)
                .indefinitely();
    }

    /** Never completes. A batch is parsed on a worker thread, so that a backlog on one topic does not delay another. */
    private Uni<Void> read(Channel channel) {
        Storage storage = storages.get();
        return channel.batches()
                .call(batch -> Steps.done()
                        .emitOn(Infrastructure.getDefaultWorkerPool())
                        .chain(() -> storage.store(batch))
                        .invoke(() -> channel.commit(batch)))
                .onItem()
                .ignoreAsUni()
                .chain(() -> Uni.createFrom().nothing());
    }
}
