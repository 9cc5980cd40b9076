package dev.permeate.alarms.notification.schedule;

import dev.permeate.alarms.notification.message.Notice;
import dev.permeate.alarms.notification.message.Notification;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Decides which of a target's notices go one by one, and gathers the rest into a digest each minute. */
final class FloodControl {
    static final int THRESHOLD = 10;
    private static final Duration WINDOW = Duration.ofMinutes(10);
    private static final Duration DIGEST_PERIOD = Duration.ofMinutes(1);

    private final Deque<Instant> latest = new ArrayDeque<>();
    private NoticeList collected = new NoticeList();
    private Instant due = Instant.MIN;

    /** Counts an activation, and says whether it is beyond the threshold. */
    boolean exceededBy(Instant activation) {
        latest.addLast(activation);
        return latest.size() > THRESHOLD && latest.removeFirst().plus(WINDOW).isAfter(activation);
    }

    void gather(Notice notice, @Nullable EventPosition position, Instant now) {
        if (collected.count() == 0) {
            due = now.plus(DIGEST_PERIOD);
        }
        collected.add(notice, position);
    }

    NoticeList collected() {
        return collected;
    }

    boolean digestDue(Instant now) {
        return collected.count() > 0 && !now.isBefore(due);
    }

    Notification.Digest takeDigest() {
        Notification.Digest digest = new Notification.Digest(collected.listed(), collected.count());
        collected = new NoticeList();
        return digest;
    }
}
