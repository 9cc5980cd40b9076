package dev.permeate.bus.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The order in which a session and its consumer are told of each way to end. */
class ConsumerLoopTest {
    private final BlockingQueue<String> story = new LinkedBlockingQueue<>();
    private volatile MockConsumer<String, byte[]> consumer;
    private volatile boolean beginFails;
    private final ConsumerLoop loop = new ConsumerLoop("test", () -> 3, this::newConsumer, Duration.ZERO, this::begin);

    private Consumer<String, byte[]> newConsumer() {
        consumer = new MockConsumer<>("earliest") {
            @Override
            public void close(CloseOptions options) {
                story.add("consumer closed");
            }
        };
        return consumer;
    }

    private ConsumerLoop.Session begin(Consumer<String, byte[]> given, int partitions) {
        if (beginFails) {
            beginFails = false;
            throw new TimeoutException("no answer");
        }
        story.add("begun with " + partitions);
        return new ConsumerLoop.Session() {
            @Override
            public void poll() throws InterruptedException {
                given.poll(Duration.ZERO);
                Thread.sleep(1);
            }

            @Override
            public void onStop() {
                story.add("stop");
            }

            @Override
            public void onOutdated() {
                story.add("outdated");
            }

            @Override
            public void close() {
                story.add("session closed");
            }
        };
    }

    private void expect(String... steps) throws InterruptedException {
        List<String> seen = new ArrayList<>();
        while (seen.size() < steps.length) {
            seen.add(story.poll(10, TimeUnit.SECONDS));
        }
        assertThat(seen).containsExactly(steps);
    }

    @AfterEach
    void close() {
        loop.close();
    }

    @Test
    void closingLetsTheSessionFinishBeforeItsConsumerGoes() throws InterruptedException {
        loop.start();
        expect("begun with 3");

        loop.close();

        expect("stop", "session closed", "consumer closed");
        assertThat(story).isEmpty();
    }

    @Test
    void aFailureEndsTheSessionWithNoChanceToCommitAndBeginsAnother() throws InterruptedException {
        loop.start();
        expect("begun with 3");
        MockConsumer<String, byte[]> first = consumer;

        first.setPollException(new KafkaException("broken"));

        expect("session closed", "consumer closed", "begun with 3");
        assertThat(consumer).isNotSameAs(first);
        assertThat(loop.alive()).isTrue();
    }

    @Test
    void theWakeUpAfterAStepOfTheClockIsAnnouncedAndBringsANewConsumer() throws InterruptedException {
        loop.start();
        expect("begun with 3");

        consumer.wakeup();

        expect("outdated", "session closed", "consumer closed", "begun with 3");
    }

    @Test
    void theConsumerOfASessionThatCouldNotBeginIsClosed() throws InterruptedException {
        beginFails = true;

        loop.start();

        expect("consumer closed", "begun with 3");
    }

    @Test
    void onlyACommitThatMaySucceedLaterFailsQuietly() {
        assertThat(ConsumerLoop.tryCommit(() -> {})).isTrue();
        assertThat(ConsumerLoop.tryCommit(throwing(new CommitFailedException())))
                .isFalse();
        assertThat(ConsumerLoop.tryCommit(throwing(new TimeoutException()))).isFalse();
        assertThatThrownBy(() -> ConsumerLoop.tryCommit(throwing(new GroupAuthorizationException("no"))))
                .isInstanceOf(GroupAuthorizationException.class);
    }

    private static Runnable throwing(KafkaException failure) {
        return () -> {
            throw failure;
        };
    }
}
