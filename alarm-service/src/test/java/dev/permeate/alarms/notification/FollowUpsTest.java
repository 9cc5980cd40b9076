package dev.permeate.alarms.notification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.alarms.notification.channel.DeliveryException;
import dev.permeate.alarms.notification.message.Notices;
import dev.permeate.alarms.notification.message.Notification;
import dev.permeate.contracts.message.AlarmState.Shelving;
import dev.permeate.contracts.message.EventDetails.AlarmChange.Change;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code repeat}, {@code after} and {@code on_clear} send, and when. */
class FollowUpsTest {
    @ParameterizedTest
    @CsvSource({
        "ACKNOWLEDGED, true,  true,  UNSHELVED, false",
        "SHELVED,      true,  false, TIMED,     false",
        "SUPPRESSED,   true,  false, UNSHELVED, true",
        "CLEARED,      false, false, UNSHELVED, false",
        "REMOVED,      false, true,  UNSHELVED, false"
    })
    void anAlarmIsRepeatedUntilItNoLongerCallsForAttention(
            Change change, boolean active, boolean acked, Shelving shelving, boolean suppressed) {
        Target target = new Target("repeat: 5m").raise("high").run(400);
        target.write(Change.COMMENTED, Notices.state("high", 700, true, false, Shelving.UNSHELVED, false))
                .run(300);
        target.write(change, Notices.state("high", 700, active, acked, shelving, suppressed))
                .run(1000);

        assertThat(target.story()).containsExactly("0 alarm e0", "300 alarm e0:repeat:1", "600 alarm e0:repeat:2");
        assertThat(target.recalled()).isZero();
    }

    @Test
    void remindersBeginAgainWhenAShelfEnds() {
        Target target = new Target("repeat: 5m").raise("high").run(10);
        target.write(Change.SHELVED, Notices.state("high", 700, true, false, Shelving.TIMED, false))
                .run(990);
        target.write(Change.UNSHELVED, Notices.state("high", 700, true, false, Shelving.UNSHELVED, false))
                .run(300);

        assertThat(target.story()).containsExactly("0 alarm e0", "1000 alarm e2", "1300 alarm e2:repeat:1");
    }

    @Test
    void aLaterTargetHearsOnlyOfWhatStillStandsUnacknowledged() {
        Target target = new Target("after: 15m, on_clear: true");
        target.raise("seen").raise("gone").raise("missed").run(899);
        target.acknowledge("seen").clear("gone").run(101);
        target.clear("seen").clear("missed").run(2000);

        assertThat(target.story()).containsExactly("900 alarm e2", "1000 clear e6");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anAlarmThatComesAndGoesUnacknowledgedReachesALaterTarget(boolean restarts) {
        Target target = new Target("after: 15m");
        for (int i = 0; i < 5; i++) {
            target.raise("high").run(60).clear("high").run(90);
            if (restarts) {
                target.restartAfter(0);
            }
            target.run(90);
        }

        assertThat(target.story()).containsExactly("960 alarm e8");
    }

    @Test
    void theWaitBeginsAgainAfterAnAcknowledgementOrAsLongALull() {
        Target target = new Target("after: 15m");
        target.raise("seen").raise("rare").run(60).clear("seen").clear("rare").run(60);
        target.write(Change.ACKNOWLEDGED, Notices.state("seen", 700, false, true, Shelving.UNSHELVED, false));
        target.raise("seen").run(840).raise("rare").run(2000);

        assertThat(target.story()).containsExactly("1020 alarm e5", "1860 alarm e6");
    }

    @Test
    void anAlarmThatStaysAwayIsForgotten() {
        Target target = new Target("after: 15m, on_clear: true");

        assertThat(target.raise("high").run(60).clear("high").run(900).recalled())
                .isZero();
        assertThat(target.story()).isEmpty();
    }

    @Test
    void twoEntriesForOneAddressEachKeepTheirSchedule() {
        Target target = new Target("min_severity: 900", "after: 1m, repeat: 2m");
        target.raise("urgent", 900).raise("mild").run(180);

        assertThat(target.story())
                .containsExactly(
                        "0 alarm e0",
                        "60 alarm e0:repeat:1",
                        "60 alarm e1",
                        "180 alarm e0:repeat:2",
                        "180 alarm e1:repeat:1");
    }

    @Test
    void theAllClearComesAlsoAfterAnAcknowledgementButNotForAShelvedAlarm() {
        Target target =
                new Target("on_clear: true").raise("high").raise("shelved").run(5);
        target.acknowledge("high")
                .write(Change.SHELVED, Notices.state("shelved", 700, true, false, Shelving.ONE_SHOT, false))
                .run(5);
        target.clear("high").clear("shelved").clear("never_told").run(5);

        assertThat(target.story()).containsExactly("0 alarm e0", "0 alarm e1", "10 clear e4");
        assertThat(target.received.get(2).headline()).startsWith("Cleared: MY Aurora");
    }

    @Test
    void anAllClearWaitsForItsAlarmAndIsNeverTheLastWordOnOneThatIsBack() {
        Target target = new Target("on_clear: true");
        target.refusal =
                notification -> notification.id().equals("e0") ? new DeliveryException("it answered 500") : null;
        target.raise("high").clear("high").run(5);
        assertThat(target.story()).isEmpty();

        target.raise("high").run(0);
        target.refusal = notification -> null;
        target.run(100);

        assertThat(target.story()).containsExactly("5 alarm e2", "8 alarm e0");
    }

    @Test
    void aTargetThatWasDownGetsOneReminderAndNoneOnceTheAlarmIsAcknowledged() {
        Target target = new Target("repeat: 1m").raise("high").raise("seen").run(1);
        target.refusal = notification -> new DeliveryException("it answered 500");
        target.run(600).acknowledge("seen");
        target.refusal = notification -> null;
        target.run(59);

        assertThat(target.received).map(Notification::id).containsExactly("e0", "e1", "e0:repeat:1");
    }

    @Test
    void manyRemindersThatFallDueTogetherAreOneMessage() {
        Target target = new Target("repeat: 5m");
        IntStream.range(0, 12).forEach(number -> target.raise("alarm_" + number, 900));

        assertThat(target.run(599).story()).hasSize(13).endsWith("300 reminders reminders:e0:repeat:1:12");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 10, 1000})
    void restartsChangeNothingOfWhatIsSent(int secondsBetween) {
        Target target = new Target("after: 10s, repeat: 20s, on_clear: true");
        for (int second = 0; second < 120; second++) {
            switch (second) {
                case 0 -> target.raise("high").raise("seen");
                case 5 -> target.acknowledge("seen");
                case 55 -> target.acknowledge("high");
                case 75 -> target.clear("high").clear("seen");
                case 80 -> target.raise("high");
                default -> {}
            }
            if (second % secondsBetween == 0) {
                target.restartAfter(0);
            }
            target.run(1);
        }

        assertThat(target.story())
                .containsExactly(
                        "10 alarm e0",
                        "30 alarm e0:repeat:1",
                        "50 alarm e0:repeat:2",
                        "75 clear e4",
                        "90 alarm e6",
                        "110 alarm e6:repeat:1");
    }

    @Test
    void whatFellDueDuringAnOutageIsSentOnceUnlessItWasDealtWithMeanwhile() {
        Target target = new Target("repeat: 1m, on_clear: true");
        target.raise("high").raise("seen").raise("gone").run(10);
        target.acknowledge("seen").clear("gone").restartAfter(990).run(60);

        assertThat(target.story().subList(3, target.story().size()))
                .containsExactly("1000 clear e4", "1000 alarm e0:repeat:1", "1060 alarm e0:repeat:2");
    }

    @Test
    void aClockSetBackDuringAnOutageDoesNotPutOffTheReminder() {
        Target target = new Target("repeat: 1m").raise("high").run(10);

        assertThat(target.restartAfter(-86_410).run(60).story())
                .containsExactly("0 alarm e0", "-86340 alarm e0:repeat:1");
    }

    @Test
    void alarmsThatTheNoteHasNoRoomForAreStillFollowed() {
        Target target = new Target("after: 1m, repeat: 5m");
        target.maxNote = 5;
        target.raise("high").run(100).restartAfter(0).run(300);

        assertThat(target.story()).containsExactly("60 alarm e0", "100 alarm e0", "400 alarm e0:repeat:1");
    }
}
