package dev.permeate.alarms.notification.schedule;

import dev.permeate.alarms.notification.message.Notice;
import dev.permeate.alarms.notification.message.Notification;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one target has yet to be sent, and when to try each. It does no I/O, and is told the steady time. */
public final class NotificationQueue {
    private static final int FULL = 1000;
    private static final List<Duration> BACK_OFF =
            Stream.of(1, 2, 5, 15, 60).map(Duration::ofSeconds).toList();

    /** After a failure no other retry comes sooner, so that a long queue does not hammer a target that is down. */
    private static final Duration RETRY_GAP = Duration.ofSeconds(1);

    /** Urgent ones first, and then those never tried, in the order that they came. */
    private static final Comparator<Waiting> ORDER = Comparator.<Waiting, Boolean>comparing(waiting -> !waiting.urgent)
            .thenComparing(waiting -> waiting.retryAt);

    private static final class Waiting {
        final Notification notification;
        final List<EventPosition> positions;
        final boolean urgent;
        int failures;
        Instant retryAt = Instant.MIN;

        Waiting(Notification notification, List<EventPosition> positions) {
            this.notification = notification;
            this.positions = positions;
            // An all-clear is as urgent as its alarm, so that it stays in order between that activation and the next.
            this.urgent = notification.notices().stream().anyMatch(notice -> notice.severity() >= Notice.URGENT);
        }

        boolean allClear() {
            return notification instanceof Notification.Single single
                    && single.notice().allClear();
        }

        Stream<Notice> liveNotices() {
            return notification instanceof Notification.Away ? Stream.of() : notification.notices().stream();
        }
    }

    private final List<Waiting> entries = new ArrayList<>();
    private final FloodControl flood = new FloodControl();
    private Instant nextRetry = Instant.MIN;
    private Instant pausedUntil = Instant.MIN;

    /**
     * An alarm or an all-clear, which a flood may turn into a line of a digest.
     *
     * @param position null if it is sent because time has passed, and so can be {@linkplain #withdraw withdrawn}
     */
    void add(Notice notice, @Nullable EventPosition position, Instant now) {
        boolean flooding = notice.allClear() ? flood.collected().count() > 0 : flood.exceededBy(now);
        if (flooding && notice.severity() < Notice.URGENT) {
            flood.gather(notice, position, now);
        } else {
            add(new Notification.Single(notice), position == null ? List.of() : List.of(position));
        }
    }

    /** @param positions the events that a successor must read again if this is not delivered */
    void add(Notification notification, List<EventPosition> positions) {
        entries.add(new Waiting(notification, positions));
    }

    /** Removes the reminders and delayed notices of an alarm that no longer calls for attention. */
    void withdraw(Notice notice, boolean alsoFromDigest) {
        entries.removeIf(
                waiting -> waiting.positions.isEmpty() && waiting.liveNotices().anyMatch(notice::equals));
        if (alsoFromDigest) {
            flood.collected().remove(notice);
        }
    }

    /** What to send now. The caller then reports it as {@link #done} or {@link #failed}. */
    public Optional<Notification> next(Instant now) {
        // Only one digest is queued at a time. While a target is down, the next one goes on collecting.
        if (flood.digestDue(now)
                && entries.stream().noneMatch(waiting -> waiting.notification instanceof Notification.Digest)) {
            List<EventPosition> positions = flood.collected().positions();
            add(flood.takeDigest(), positions);
        }
        return free().stream()
                .filter(waiting -> !readyAt(waiting).isAfter(now))
                .min(ORDER)
                .map(waiting -> waiting.notification);
    }

    /** It was delivered, or given up. */
    void done(Notification notification) {
        int index = indexOf(notification);
        Set<String> conditions =
                entries.remove(index).liveNotices().map(Notice::condition).collect(Collectors.toSet());
        // An older all-clear of the same alarm is dropped. If it were sent now, the target would believe the alarm to
        // be over.
        entries.subList(0, index)
                .removeIf(earlier -> earlier.allClear()
                        && earlier.liveNotices().anyMatch(notice -> conditions.contains(notice.condition())));
    }

    /** @param retryAfter the least wait that the target asked for, or zero */
    public void failed(Notification notification, Duration retryAfter, Instant now) {
        Waiting waiting = entries.get(indexOf(notification));
        Duration backOff = BACK_OFF.get(Math.min(waiting.failures++, BACK_OFF.size() - 1));
        waiting.retryAt = now.plus(Collections.max(List.of(backOff, retryAfter)));
        nextRetry = now.plus(RETRY_GAP);
    }

    /** The target wants no request of any kind until then. */
    public void pauseUntil(Instant end) {
        pausedUntil = end;
    }

    /** How long nothing will be ready to send, up to a limit, unless something is added. */
    public Duration idleFor(Instant now, Duration limit) {
        Instant ready = free().stream().map(this::readyAt).reduce(now.plus(limit), (a, b) -> a.isBefore(b) ? a : b);
        return ready.isAfter(now) ? Duration.between(now, ready) : Duration.ZERO;
    }

    /** The positions of the events whose notifications have not been delivered. */
    Stream<EventPosition> positions() {
        return Stream.concat(
                entries.stream().flatMap(waiting -> waiting.positions.stream()),
                flood.collected().positions().stream());
    }

    /** The ids of the live alarm events that something undelivered tells of. */
    Set<String> eventIds() {
        return Stream.concat(entries.stream().flatMap(Waiting::liveNotices), flood.collected().listed().stream())
                .map(Notice::eventId)
                .collect(Collectors.toSet());
    }

    int size() {
        return entries.size() + flood.collected().count();
    }

    /** Whether any notification in it has failed at least once. */
    public boolean failing() {
        return entries.stream().anyMatch(waiting -> waiting.failures > 0);
    }

    /** Whether it is full, in which case further events should be left in Kafka. */
    public boolean full() {
        return entries.size() >= FULL;
    }

    /** Whether one more notice would be listed, and not only counted. */
    boolean hasRoom() {
        return !full() && flood.collected().count() < NoticeList.MAX_LISTED;
    }

    /** The entries that may be sent. An all-clear has to wait until its alarm has been delivered. */
    private List<Waiting> free() {
        List<Waiting> free = new ArrayList<>();
        Set<String> earlier = new HashSet<>();
        for (Waiting waiting : entries) {
            List<String> conditions =
                    waiting.liveNotices().map(Notice::condition).toList();
            if (!waiting.allClear() || !earlier.containsAll(conditions)) {
                free.add(waiting);
            }
            earlier.addAll(conditions);
        }
        return free;
    }

    private Instant readyAt(Waiting waiting) {
        return waiting.failures == 0 ? pausedUntil : Collections.max(List.of(pausedUntil, nextRetry, waiting.retryAt));
    }

    private int indexOf(Notification notification) {
        return entries.stream().map(waiting -> waiting.notification).toList().indexOf(notification);
    }
}
