package dev.permeate.bus.kafka;

import static dev.permeate.bus.kafka.FakeBroker.reply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.message.DeadLetter;
import dev.permeate.contracts.message.Json;
import java.time.Duration;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(20)
class PublisherTest {
    @AutoClose
    private final FakeBroker broker = new FakeBroker();

    private final Publisher publisher = broker.publisher;

    @Test
    void messagesLeaveInOrderAndEachCompletesOnlyOnceTheBrokerHasIt() throws InterruptedException {
        var first = publisher.send(reply("1"));
        var second = publisher.send(reply("2"));

        assertThat(broker.next().value()).isEqualTo(Json.write(reply("1")));
        assertThat(broker.next().value()).isEqualTo(Json.write(reply("2")));
        broker.producer.completeNext();
        assertThat(first).isCompleted();
        assertThat(second).isNotDone();
    }

    @Test
    void onlyARecordThatTheProducerNeverTookCountsAsNotSent() throws InterruptedException {
        var taken = publisher.send(reply("1"));
        broker.next();
        broker.producer.errorNext(new TimeoutException("no answer"));
        broker.refusal = new TimeoutException("no room");
        var refused = publisher.send(reply("2"));

        assertThatThrownBy(taken::join).hasCauseInstanceOf(TimeoutException.class);
        assertThatThrownBy(refused::join).hasCauseInstanceOf(NotSentException.class);
    }

    @Test
    void aProducerThatThrowsIsReplaced() throws InterruptedException {
        broker.answerOnce();
        broker.producer.sendException = new KafkaException("fatal");

        assertThatThrownBy(publisher.send(reply("1"))::join).hasCauseInstanceOf(NotSentException.class);
        publisher.post(reply("2"));

        assertThat(broker.next().value()).isEqualTo(Json.write(reply("2")));
        assertThat(broker.producersMade).hasValue(2);
    }

    @Test
    void kafkaIsReachableFromItsFirstAnswerUntilARecordHasWaitedThreeSeconds() throws InterruptedException {
        assertThat(publisher.reachable()).isFalse();
        broker.answerOnce();
        publisher.post(reply("1"));
        broker.next();

        broker.nanos.set(Duration.ofSeconds(3).toNanos() - 1);
        assertThat(publisher.reachable()).isTrue();
        broker.nanos.incrementAndGet();
        assertThat(publisher.reachable()).isFalse();
        broker.producer.completeNext();
        assertThat(publisher.reachable()).isTrue();
    }

    @Test
    void aDeadLetterIsCountedAndCutToSize() {
        DeadLetter letter =
                publisher.deadLetter(new ConsumerRecord<>("topic", 1, 2, null, new byte[100_000]), "x".repeat(2000));

        assertThat(letter.value()).hasSize(64 << 10);
        assertThat(letter.reason()).hasSize(1000);
        assertThat(letter.key()).isEmpty();
        assertThat(publisher.deadLetters()).isOne();
    }
}
