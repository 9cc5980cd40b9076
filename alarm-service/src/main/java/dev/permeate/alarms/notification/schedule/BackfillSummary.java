package dev.permeate.alarms.notification.schedule;

import dev.permeate.alarms.notification.message.Notice;
import dev.permeate.alarms.notification.message.Notification;
import java.time.Duration;
import java.time.Instant;

/** Collects the alarms that are found in backfill until all of it has been evaluated, so that they make one message. */
public final class BackfillSummary {
    /** Nothing marks the end of backfill. It is taken to be over when none has been evaluated for this long. */
    private static final Duration QUIET = Duration.ofSeconds(10);

    private static final Duration LONGEST_WAIT = Duration.ofMinutes(15);

    private NoticeList collected = new NoticeList();
    private Instant began = Instant.EPOCH;
    private Instant lastProgress = Instant.EPOCH;

    void gather(Notice notice, EventPosition position, Instant now) {
        if (collected.count() == 0) {
            began = now;
        }
        collected.add(notice, position);
        progressed(now);
    }

    /** More backfill has been evaluated, whether or not it held an alarm. */
    public void progressed(Instant now) {
        lastProgress = now;
    }

    public NoticeList collected() {
        return collected;
    }

    boolean due(Instant now) {
        return collected.count() > 0
                && !(now.isBefore(lastProgress.plus(QUIET)) && now.isBefore(began.plus(LONGEST_WAIT)));
    }

    Notification.Away take() {
        Notification.Away away = new Notification.Away(collected.listed(), collected.count());
        collected = new NoticeList();
        return away;
    }
}
