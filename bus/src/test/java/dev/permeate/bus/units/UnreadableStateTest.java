package dev.permeate.bus.units;

import static dev.permeate.bus.units.Replica.operation;
import static dev.permeate.bus.units.Replica.receipt;
import static dev.permeate.bus.units.Replica.reply;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A stored state that cannot be read is loud, and its unit goes on working. */
class UnreadableStateTest {
    private static final byte[] CUT_SHORT = "{\"v\":1,\"unit\":\"a\",\"mo".getBytes(UTF_8);

    @TempDir
    Path folder;

    private Replica replica() throws IOException {
        return new Replica(folder, new Replica.Counter());
    }

    static Stream<Arguments> unreadable() {
        return Stream.of(
                Arguments.of(CUT_SHORT, "end-of-input"),
                Arguments.of(Json.write(operation(2, "a", 5)), "a newer release stored it in format 2"),
                Arguments.of("{\"v\":3,\"unit\":{}}".getBytes(UTF_8), "a newer release stored it in format 3"),
                Arguments.of(Json.write(operation(1, "b", 5)), "it is the state of 'b'"),
                Arguments.of(Json.write(operation(1, "a", null)), "NullPointerException"));
    }

    @ParameterizedTest
    @MethodSource("unreadable")
    void itIsKeptAndReportedAndTheNextCommandIsAnswered(byte[] value, String reason) throws IOException {
        Replica replica = replica().finds(4, receipt(1, 0)).finds("a", value, receipt(1, 0));
        replica.statesCommitted = 2;

        replica.joins().getsCommand(0);

        assertThat(replica.sent(Topic.DEAD_LETTERS)).singleElement().satisfies(letter -> {
            assertThat(letter.value()).isEqualTo(new String(value, UTF_8));
            assertThat(letter.reason()).contains(reason);
        });
        assertThat(replica.restorer.problems()).singleElement().asString().contains("state of a ", reason);
        assertThat(replica.sent(Topic.OPERATIONS)).map(Operation::mode).containsExactly(0, 1);
        assertThat(replica.replies()).containsExactly("1");
    }

    @Test
    void theLogicGetsTheBytesAndTheReasonAndItsOutputsAreStoredWithTheDeadLetter() throws IOException {
        Replica replica = new Replica(folder, new Replica.Counter() {
            @Override
            public Transition<Integer> onUnreadable(Unit unit, byte[] stored, String reason, Instant now) {
                return new Transition<>(stored.length, false, List.of(reply(reason)));
            }
        });

        replica.finds("a", CUT_SHORT, receipt(1, 0)).joins();

        assertThat(replica.sent(Topic.OPERATIONS)).map(Operation::mode).containsExactly(CUT_SHORT.length);
        assertThat(replica.replies()).singleElement().asString().contains("end-of-input");
        assertThat(replica.firstReceipt().outputs())
                .map(Receipt.Output::topic)
                .containsExactly(Topic.COMMAND_REPLIES.name(), Topic.DEAD_LETTERS.name());
    }

    @Test
    void aSalvageThatFailsLeavesABlankUnitThatWorks() throws IOException {
        Replica replica = new Replica(folder, new Replica.Counter() {
            @Override
            public Transition<Integer> onUnreadable(Unit unit, byte[] stored, String reason, Instant now) {
                throw new IllegalStateException("a fault in the salvage");
            }
        });

        replica.finds("a", null, null).joins().getsCommand(0);

        assertThat(replica.sent(Topic.DEAD_LETTERS)).hasSize(1);
        assertThat(replica.replies()).containsExactly("1");
    }

    @Test
    void itsReceiptStillCounts() throws IOException {
        long epoch = Long.MAX_VALUE / 2;
        Replica replica = replica().finds("a", CUT_SHORT, receipt(epoch, 1, reply("unsent")));

        replica.joins().getsCommand(0);

        assertThat(replica.replies()).containsExactly("unsent");
        replica.producer.clear();
        replica.getsCommand(1);
        assertThat(replica.firstReceipt().epoch()).isGreaterThan(epoch);
    }

    @Test
    void strayGarbageAfterASoundStateLosesNothing() throws IOException {
        Replica replica = replica().finds(4, receipt(1, 0)).finds("a", CUT_SHORT, null);

        replica.joins();

        assertThat(replica.sent(Topic.OPERATIONS)).map(Operation::mode).containsExactly(4);
        assertThat(replica.sent(Topic.DEAD_LETTERS)).hasSize(1);
        assertThat(replica.restorer.problems()).isEmpty();
    }

    @Test
    void thatOfAUnitOutsideTheFleetIsADeadLetterOnceAndIsLeftAsItIs() throws IOException {
        Replica first = replica().finds("gone", CUT_SHORT, receipt(1, 0)).joins();
        Replica next = replica().finds("gone", CUT_SHORT, receipt(1, 0));
        next.statesCommitted = 1;

        assertThat(first.topicsSentTo()).containsExactly(Topic.DEAD_LETTERS.name());
        assertThat(next.joins().topicsSentTo()).isEmpty();
    }

    @Test
    void theProblemOutlastsARebalanceAndEndsAfterADay() throws IOException {
        Replica replica = replica().finds("a", CUT_SHORT, receipt(1, 0)).joins();

        replica.session.onPartitionsLost(List.of(Replica.STATES, Replica.COMMANDS));
        replica.nanos += Duration.ofDays(1).toNanos();
        assertThat(replica.restorer.problems()).hasSize(1);

        replica.nanos++;
        assertThat(replica.restorer.problems()).isEmpty();
    }
}
