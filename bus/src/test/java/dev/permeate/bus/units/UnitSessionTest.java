package dev.permeate.bus.units;

import static dev.permeate.bus.units.Replica.operation;
import static dev.permeate.bus.units.Replica.receipt;
import static dev.permeate.bus.units.Replica.reply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Topic;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Store, send, commit: the order, the lease, and what a successor makes of the receipts. */
class UnitSessionTest {
    private Replica replica;

    @BeforeEach
    void makeAReplica(@TempDir Path folder) throws IOException {
        replica = new Replica(folder, new Replica.Counter());
    }

    @Test
    void theStateIsStoredWithItsOutputsBeforeTheyAreSentAndTheInputIsCommittedLast() {
        replica.joins().getsCommand(0);

        assertThat(replica.topicsSentTo()).containsExactly(Topic.OPERATIONS.name(), Topic.COMMAND_REPLIES.name());
        Receipt stored = replica.firstReceipt();
        assertThat(stored.applied()).isEqualTo(receipt(0, 1).applied());
        assertThat(stored.outputs()).isEqualTo(receipt(0, 1, reply("1")).outputs());
        assertThat(replica.commandsCommitted()).isZero();

        replica.session.onStop();
        assertThat(replica.commandsCommitted()).isOne();
    }

    @Test
    void anInputWhoseStateKafkaRefusedIsNeverCommitted() {
        replica.joins().producer.sendException = new KafkaException("refused");

        assertThatThrownBy(() -> replica.getsCommand(0)).isInstanceOf(KafkaException.class);
        replica.session.onPartitionsRevoked(List.of(Replica.STATES, Replica.COMMANDS));

        assertThat(replica.topicsSentTo()).isEmpty();
        assertThat(replica.commandsCommitted()).isZero();
    }

    @Test
    void withoutALeaseAnInputWaitsUntilACommitSucceeds() {
        replica.joins().commitsFail = true;
        replica.nanos += Duration.ofSeconds(4).toNanos();

        replica.getsCommand(0);
        assertThat(replica.topicsSentTo()).isEmpty();
        assertThat(replica.commandsPosition()).isZero();
        assertThat(replica.session.status().ready()).isFalse();

        replica.commitsFail = false;
        replica.getsCommand(0);
        assertThat(replica.replies()).containsExactly("1");
    }

    @Test
    void aSuccessorSendsUncommittedOutputsAgainAndSkipsTheInputsThatTheStateReflects() {
        replica.finds(5, receipt(1, 1, reply("5"))).joins();

        replica.getsCommand(0);
        replica.getsCommand(1);

        assertThat(replica.replies()).containsExactly("5", "6");
    }

    @Test
    void besideAnOlderReleaseItLeavesTheAlarmsOfOtherMembersUnitsUnread() {
        TopicPartition own = new TopicPartition(Topic.ALARMS.name(), 0);
        TopicPartition foreign = new TopicPartition(Topic.ALARMS.name(), 1);

        replica.joins(own, foreign).getsCommand(0);
        replica.session.onStop();

        assertThat(replica.replies()).containsExactly("1");
        assertThat(replica.paused()).containsExactly(foreign);
        assertThat(replica.partitionsCommitted()).contains(own).doesNotContain(foreign);
    }

    @Test
    void anyOtherUnevenShareEndsTheSession() {
        assertThatThrownBy(() -> replica.joins(new TopicPartition(Topic.COMMANDS.name(), 1)))
                .hasMessageContaining("unevenly");
    }

    @Test
    void committedOutputsAreNotSentAgain() {
        replica.statesCommitted = 1;

        assertThat(replica.finds(5, receipt(1, 1, reply("5"))).joins().replies())
                .isEmpty();
    }

    @Test
    void anOffsetFromATopicThatWasMadeAnewHidesNoInput() {
        replica.finds(5, receipt(1, 11)).joins().getsCommand(0);

        assertThat(replica.replies()).containsExactly("6");
    }

    @Test
    void whatAFrozenReplicaWroteLateIsOutrankedAndOverwritten() {
        replica.finds(5, receipt(2, 0)).finds(3, receipt(1, 0, reply("stale"))).joins();

        assertThat(replica.sent(Topic.OPERATIONS)).map(Operation::mode).containsExactly(5);
        assertThat(replica.replies()).isEmpty();
    }

    @Test
    void aStateOfALaterEpochEndsTheSessionWhetherOrNotItCanBeRead() {
        replica.joins();
        Receipt later = receipt(Long.MAX_VALUE / 2, 0);

        assertThatThrownBy(() -> replica.seesState(Json.write(operation(1, "a", 9)), later))
                .hasMessage("another replica has taken over a");
        assertThatThrownBy(() -> replica.seesState(new byte[] {1}, later))
                .hasMessage("another replica has taken over a");
    }
}
