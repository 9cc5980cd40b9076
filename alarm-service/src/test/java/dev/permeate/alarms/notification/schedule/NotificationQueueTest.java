package dev.permeate.alarms.notification.schedule;

import static dev.permeate.alarms.notification.message.Notices.START;
import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.alarms.notification.message.Notices;
import dev.permeate.alarms.notification.message.Notification;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class NotificationQueueTest {
    private final NotificationQueue queue = new NotificationQueue();
    private Instant now = START;
    private int raised;

    @Test
    void beyondTenAlarmsInTenMinutesEachFurtherMinuteIsOneDigest() {
        raise(25, 500);
        assertThat(deliver()).hasSize(10).startsWith("e0").endsWith("e9");

        now = START.plusSeconds(59);
        raise(5, 500);
        assertThat(deliver()).isEmpty();
        now = START.plusSeconds(60);
        assertThat(deliver()).containsExactly("digest:e10:20");

        now = START.plusSeconds(300);
        assertThat(deliver()).as("minutes without alarms").isEmpty();
        raise(2, 500);
        now = START.plusSeconds(360);
        assertThat(deliver()).containsExactly("digest:e30:2");

        now = START.plusSeconds(700);
        raise(1, 500);
        assertThat(deliver()).as("the flood is over").containsExactly("e32");
    }

    @Test
    void oneAlarmAMinuteIsNoFlood() {
        for (int minute = 0; minute < 30; minute++) {
            now = START.plusSeconds(60L * minute);
            raise(1, 500);
            assertThat(deliver()).containsExactly("e" + minute);
        }
    }

    @Test
    void urgentAlarmsGoAtOnceAndAheadOfTheRest() {
        raise(12, 899);
        raise(2, 900);

        assertThat(deliver()).hasSize(12).startsWith("e12", "e13", "e0");
    }

    @Test
    void eachNotificationBacksOffByItself() {
        raise(1, 500);
        for (int seconds : List.of(1, 2, 5, 15, 60, 60)) {
            failAndWait(Duration.ZERO, seconds);
        }
        deliver();

        raise(1, 500);
        failAndWait(Duration.ZERO, 1);
    }

    @Test
    void oneThatKeepsFailingHoldsUpNoOther() {
        raise(1, 900);
        for (int seconds : List.of(1, 2, 5, 15)) {
            failAndWait(Duration.ZERO, seconds);
        }
        queue.failed(queue.next(now).orElseThrow(), Duration.ZERO, now);

        raise(1, 500);
        raise(1, 900);

        assertThat(queue.idleFor(now, Duration.ofHours(1))).isZero();
        assertThat(deliver()).containsExactly("e2", "e1");
        assertThat(queue.idleFor(now, Duration.ofHours(1))).hasSeconds(60);
    }

    @Test
    void theWaitThatATargetAsksForCountsIfItIsTheLonger() {
        raise(1, 500);

        failAndWait(Duration.ofSeconds(120), 120);
        failAndWait(Duration.ofSeconds(1), 2);
    }

    @Test
    void aTargetThatIsDownGetsOneRetryASecondHoweverManyWait() {
        raise(5, 500);
        for (int i = 0; i < 5; i++) {
            queue.failed(queue.next(now).orElseThrow(), Duration.ZERO, now);
        }
        now = now.plusSeconds(1);

        failAndWait(Duration.ZERO, 1);
    }

    @Test
    void aSuccessorStartsAtTheOldestAlarmNotDeliveredEvenIfItIsInADigest() {
        raise(13, 500);
        assertThat(queue.positions()).contains(new EventPosition(0, 0), new EventPosition(1, 1));
        deliver();
        assertThat(queue.positions()).containsOnly(new EventPosition(0, 10), new EventPosition(1, 11));

        now = START.plusSeconds(60);
        Notification digest = queue.next(now).orElseThrow();
        assertThat(queue.positions()).containsOnly(new EventPosition(0, 10), new EventPosition(1, 11));
        queue.done(digest);
        assertThat(queue.positions()).isEmpty();
    }

    @Test
    void aLongFloodAtADeadTargetIsCountedInFullInBoundedSpace() {
        for (int minute = 0; minute < 100; minute++) {
            now = START.plusSeconds(60L * minute);
            raise(20, 500);
            queue.next(now);
        }

        assertThat(deliver()).hasSize(12).endsWith("digest:e10:30", "digest:e40:1960");
    }

    private void failAndWait(Duration retryAfter, int seconds) {
        queue.failed(queue.next(now).orElseThrow(), retryAfter, now);
        now = now.plusSeconds(seconds);
        assertThat(queue.next(now.minusMillis(1))).isEmpty();
        assertThat(queue.next(now)).isPresent();
    }

    private void raise(int count, int severity) {
        for (int end = raised + count; raised < end; raised++) {
            queue.add(Notices.notice(raised, severity), new EventPosition(raised % 2, raised), now);
        }
    }

    private List<String> deliver() {
        List<String> ids = new ArrayList<>();
        for (var next = queue.next(now); next.isPresent(); next = queue.next(now)) {
            ids.add(next.get().id());
            queue.done(next.get());
        }
        return ids;
    }
}
