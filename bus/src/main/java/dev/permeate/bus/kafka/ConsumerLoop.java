package dev.permeate.bus.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.WakeupException;
import org.jboss.logging.Logger;

/**
 * Owns a thread and a Kafka consumer, and polls until it is closed. After any failure, and when the host's clock has
 * been set back, it closes the consumer and begins a new {@link Session} with a new one. It never commits: what is
 * read, and when that is committed, is up to the session.
 */
public final class ConsumerLoop implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(ConsumerLoop.class);

    /** Time for a member to tell its group that it is leaving, so that a successor need not wait for it. */
    private static final Duration LEAVING = Duration.ofSeconds(1);

    /** The work of one consumer, for as long as that consumer lasts. Every method runs on the loop's thread. */
    @FunctionalInterface
    public interface Session extends AutoCloseable {
        /** Polls once, waiting no more than a second, and handles what came. */
        void poll() throws InterruptedException;

        /** The loop has been closed, and the last poll succeeded. */
        default void onStop() {}

        /** The consumer is about to be replaced only because the clock was set back. Nothing has failed. */
        default void onOutdated() throws InterruptedException {}

        /** Called however the session ends, before its consumer is closed. */
        @Override
        default void close() {}
    }

    @FunctionalInterface
    public interface SessionFactory {
        /**
         * Subscribes or assigns the new consumer.
         *
         * @param partitions how many each topic has
         */
        Session begin(Consumer<String, byte[]> consumer, int partitions);
    }

    /** Waits until the topics exist, and gives their partition count. */
    @FunctionalInterface
    interface TopicsReady {
        int await() throws InterruptedException;
    }

    private final Worker worker;

    ConsumerLoop(
            String name,
            TopicsReady topics,
            Supplier<Consumer<String, byte[]>> consumers,
            Duration closing,
            SessionFactory sessions) {
        worker = new Worker(name, running -> {
            int partitions = topics.await();
            Consumer<String, byte[]> consumer = consumers.get();
            try (Session session = sessions.begin(consumer, partitions)) {
                run(session, running);
            } finally {
                consumer.close(CloseOptions.timeout(closing));
            }
        });
    }

    /** Its consumers are those of {@link Kafka#member}. */
    public static ConsumerLoop inGroup(
            String name, Kafka kafka, String group, Map<String, Object> settings, SessionFactory sessions) {
        return new ConsumerLoop(name, kafka::awaitTopics, () -> kafka.member(group, settings), LEAVING, sessions);
    }

    /** Something that must be known before a member joins its group. It is awaited once the topics exist. */
    @FunctionalInterface
    public interface Precondition {
        void await() throws InterruptedException;
    }

    public static ConsumerLoop inGroupAfter(Precondition first, Kafka kafka, String group, SessionFactory sessions) {
        TopicsReady ready = () -> {
            int partitions = kafka.awaitTopics();
            first.await();
            return partitions;
        };
        return new ConsumerLoop(group, ready, () -> kafka.member(group, Map.of()), LEAVING, sessions);
    }

    /** Its consumers are those of {@link Kafka#consumer}. */
    public static ConsumerLoop inNoGroup(
            String name, Kafka kafka, Map<String, Object> settings, SessionFactory sessions) {
        return new ConsumerLoop(name, kafka::awaitTopics, () -> kafka.consumer(settings), Duration.ZERO, sessions);
    }

    private static void run(Session session, BooleanSupplier running) throws InterruptedException {
        try {
            while (running.getAsBoolean()) {
                session.poll();
            }
        } catch (WakeupException outdated) {
            session.onOutdated();
            throw outdated;
        }
        session.onStop();
    }

    /** Runs a commit. It gives false for a failure that a later commit may get over, such as one during a rebalance. */
    public static boolean tryCommit(Runnable commit) {
        try {
            commit.run();
            return true;
        } catch (RetriableException | RebalanceInProgressException | CommitFailedException e) {
            LOG.debugf("A commit has to wait: %s", e.toString());
            return false;
        }
    }

    /** How many records are known to be waiting in these partitions. */
    public static long lag(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
        long lag = 0;
        for (TopicPartition partition : partitions) {
            lag += consumer.currentLag(partition).orElse(0);
        }
        return lag;
    }

    public void start() {
        worker.start();
    }

    /** False only if an Error has ended the thread. */
    public boolean alive() {
        return worker.alive();
    }

    @Override
    public void close() {
        worker.close();
    }
}
