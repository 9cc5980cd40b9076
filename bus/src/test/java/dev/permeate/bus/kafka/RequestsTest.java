package dev.permeate.bus.kafka;

import static dev.permeate.bus.kafka.FakeBroker.reply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.message.CommandReply;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(20)
class RequestsTest {
    @AutoClose
    private final FakeBroker broker = new FakeBroker();

    private final Requests<CommandReply> requests = new Requests<>(broker.publisher, CommandReply::id);

    private CompletableFuture<CommandReply> ask(String id) {
        return requests.ask(id, reply(id), Duration.ofMinutes(1));
    }

    @Test
    void aReplyGoesToEveryoneWhoWaitsForItsIdAndToNobodyElse() throws InterruptedException {
        broker.answerOnce();
        var first = ask("1");
        var repeated = ask("1");
        var other = ask("2");

        requests.answered(reply("1"));

        assertThat(first).isCompletedWithValue(reply("1"));
        assertThat(repeated).isCompletedWithValue(reply("1"));
        assertThat(other).isNotDone();
    }

    @Test
    void nothingIsQueuedWhileKafkaIsAway() {
        assertThatThrownBy(ask("1")::join).hasCauseInstanceOf(NotSentException.class);

        broker.close();
        assertThat(broker.producersMade).hasValue(0);
    }

    @Test
    void aRequestThatNeverLeftFailsAsNotSent() throws InterruptedException {
        broker.answerOnce();
        broker.refusal = new KafkaException("no room");

        assertThatThrownBy(ask("1")::join).hasCauseInstanceOf(NotSentException.class);
    }

    @Test
    void aRequestThatMayHaveArrivedStillWaitsForItsReply() throws InterruptedException {
        broker.answerOnce();
        var asked = ask("1");
        broker.next();

        broker.producer.errorNext(new KafkaException("the connection broke"));
        requests.answered(reply("1"));

        assertThat(asked).isCompletedWithValue(reply("1"));
    }

    @Test
    void withNoReplyTheOutcomeIsUnknown() throws InterruptedException {
        broker.answerOnce();

        assertThatThrownBy(requests.ask("1", reply("1"), Duration.ofMillis(1))::join)
                .hasCauseInstanceOf(TimeoutException.class);
    }
}
