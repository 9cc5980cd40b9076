package dev.permeate.bus.kafka;

import static dev.permeate.bus.kafka.FakeBroker.reply;
import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.bus.clock.SharedClock;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Topic;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The topic has one partition with five records, written a second apart from 1970 on. It is now the tenth second. */
class TailTest {
    private static final Topic<CommandReply> TOPIC = Topic.COMMAND_REPLIES;
    private static final TopicPartition PARTITION = new TopicPartition(TOPIC.name(), 0);
    private static final long END = 5;

    @AutoClose
    private final FakeBroker broker = new FakeBroker();

    private final SharedClock clock = SharedClock.of(Clock.fixed(Instant.ofEpochSecond(10), ZoneOffset.UTC));
    private final Tail tail = new Tail("test", new Kafka(Map.of(), "test", 1, null, clock), broker.publisher);
    private final List<String> handled = new ArrayList<>();
    private MockConsumer<String, byte[]> consumer;

    private ConsumerLoop.Session begin() {
        consumer = new MockConsumer<>("none") {
            @Override
            public synchronized Map<TopicPartition, OffsetAndTimestamp> offsetsForTimes(
                    Map<TopicPartition, Long> times) {
                long time = times.get(PARTITION);
                Map<TopicPartition, OffsetAndTimestamp> found = new HashMap<>();
                // Like the real client, this throws for a negative time.
                found.put(PARTITION, time / 1000 < END ? new OffsetAndTimestamp(time / 1000, time) : null);
                return found;
            }
        };
        consumer.updateEndOffsets(Map.of(PARTITION, END));
        return tail.begin(consumer, 1);
    }

    private void handle(CommandReply reply) {
        handled.add(reply.id());
    }

    private long start() {
        begin();
        return consumer.position(PARTITION);
    }

    private void add(long offset, byte[] value) {
        consumer.addRecord(new ConsumerRecord<>(TOPIC.name(), 0, offset, "a", value));
    }

    @Test
    void itLooksBackAsFarAsItIsTold() {
        tail.since(TOPIC, Duration.ofSeconds(7), this::handle);

        assertThat(start()).isEqualTo(3);
    }

    @Test
    void withNothingSoRecentItBeginsAtTheEnd() {
        tail.since(TOPIC, Duration.ofSeconds(1), this::handle);

        assertThat(start()).isEqualTo(END);
    }

    @Test
    void aClockThatWasResetTo1970DoesNotKeepItFromBeginning() {
        tail.since(TOPIC, Duration.ofHours(1), this::handle);

        assertThat(start()).isZero();
    }

    @Test
    void itHasCaughtUpOnceItHasHandledWhatWasThereAndANewConsumerCarriesOn() throws InterruptedException {
        tail.fromStart(TOPIC, this::handle);
        ConsumerLoop.Session first = begin();
        add(0, Json.write(reply("0")));
        first.poll();
        first.poll();
        assertThat(tail.caughtUp()).isFalse();

        ConsumerLoop.Session second = begin();
        assertThat(consumer.position(PARTITION)).isOne();
        add(END - 1, Json.write(reply("4")));
        second.poll();
        second.poll();

        assertThat(tail.caughtUp()).isTrue();
        assertThat(handled).containsExactly("0", "4");
    }

    @Test
    void garbageIsADeadLetterAndTheNextRecordIsHandled() throws InterruptedException {
        tail.fromEnd(TOPIC, this::handle);
        ConsumerLoop.Session session = begin();
        add(END, new byte[] {1});
        add(END + 1, Json.write(reply("next")));

        session.poll();

        assertThat(broker.next().topic()).isEqualTo(Topic.DEAD_LETTERS.name());
        assertThat(handled).containsExactly("next");
    }
}
