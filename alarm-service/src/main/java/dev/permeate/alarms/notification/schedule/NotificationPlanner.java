package dev.permeate.alarms.notification.schedule;

import dev.permeate.alarms.notification.message.Destination;
import dev.permeate.alarms.notification.message.Notice;
import dev.permeate.alarms.notification.message.Notification;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.NotificationTarget.Schedule;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.AlarmChange;
import dev.permeate.contracts.message.EventDetails.RunChange;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Decides what one destination is told, from the journal and the passing of time. It does no I/O. Every time that it is
 * given is steady time, which no setting of the clock moves.
 */
public final class NotificationPlanner {
    private static final int REMEMBERED_IDS = 1000;

    private final Supplier<Destination> destination;
    private final Supplier<Fleet> fleet;
    private final NotificationQueue queue = new NotificationQueue();
    private final FollowUps followUps = new FollowUps(queue);
    private final BackfillSummary backfillSummary = new BackfillSummary();
    private final Set<String> seen = new LinkedHashSet<>();
    private final Map<Integer, DestinationCheckpoint> resumed = new HashMap<>();

    public NotificationPlanner(Supplier<Destination> destination, Supplier<Fleet> fleet) {
        this.destination = destination;
        this.fleet = fleet;
    }

    /** Carries on from a checkpoint. The partition's events must then be given from its {@code replayFrom} on. */
    public void resume(int partition, DestinationCheckpoint checkpoint) {
        resumed.put(partition, checkpoint);
    }

    /** @param written when the event was journalled, which is when the first target could have been told */
    public void take(Event event, EventPosition position, Instant written, Instant now)
            throws UnreadableMessageException {
        if (event.kind() == Event.Kind.ALARM) {
            takeAlarm(event, position, written, now);
        } else if (event.kind() == Event.Kind.RUN && destination.get().wantsRunsOf(event.unit())) {
            takeRun(event, position);
        }
    }

    /** Call it only when the journal has been read to its end, or an acknowledgement might be missed. */
    public void tick(Instant now) {
        followUps.tick(destination.get(), now);
        if (backfillSummary.due(now)) {
            List<EventPosition> positions = backfillSummary.collected().positions();
            queue.add(backfillSummary.take(), positions);
        }
    }

    public NotificationQueue queue() {
        return queue;
    }

    public BackfillSummary backfillSummary() {
        return backfillSummary;
    }

    /** It was delivered, or given up. */
    public void done(Notification notification, Instant now) {
        queue.done(notification);
        followUps.done(notification, now);
    }

    /**
     * How many are waiting. Alarms of unfinished backfill are left out, or a long one would trigger monitoring alerts.
     */
    public int waiting() {
        return queue.size();
    }

    /** @param read the offset of the partition's first event that has not been taken */
    public DestinationCheckpoint checkpoint(int partition, long read) {
        DestinationCheckpoint before = resumed(partition);
        long next = Stream.concat(queue.positions(), backfillSummary.collected().positions().stream())
                .filter(position -> position.partition() == partition)
                .map(EventPosition::offset)
                .reduce(Math.max(read, before.next()), Math::min);
        List<DestinationCheckpoint.FollowUpProgress> followed = new ArrayList<>(followUps.progressIn(partition));
        before.followed().stream().filter(progress -> progress.offset() >= read).forEach(followed::add);
        long replayFrom = followed.stream()
                .map(DestinationCheckpoint.FollowUpProgress::offset)
                .reduce(Math.min(read, next), Math::min);
        return new DestinationCheckpoint(next, replayFrom, followed);
    }

    private void takeAlarm(Event event, EventPosition position, Instant written, Instant now)
            throws UnreadableMessageException {
        AlarmChange details = event.detailsAs(AlarmChange.class);
        Notice notice = Notice.of(event, details, nameOf(event.unit()));
        Destination current = destination.get();
        List<Schedule> schedules = current.schedulesFor(notice);
        boolean news = Notice.isNews(details) && !schedules.isEmpty();
        if (details.historical()) {
            // An activation has the same id in backfill as live. The live one makes the historical one needless, but
            // not the other way round.
            if (news && !replayed(position) && !seen.contains(event.id()) && isNew("historical:" + event.id())) {
                backfillSummary.gather(notice, position, now);
            }
        } else if (schedules.isEmpty() || isNew(event.id())) {
            if (news) {
                followUps.raise(notice, schedules, position, written, resumed(position.partition()), now);
            } else {
                followUps.change(notice, details.state(), current, position, replayed(position), written, now);
            }
        }
    }

    private void takeRun(Event event, EventPosition position) throws UnreadableMessageException {
        RunChange run = event.detailsAs(RunChange.class);
        if (run.phase() == RunChange.Phase.ENDED && isNew(event.id()) && !replayed(position)) {
            Notification ended = new Notification.RunEnded(
                    event.id(),
                    event.unit(),
                    nameOf(event.unit()),
                    event.time(),
                    event.message(),
                    run.runId(),
                    run.reason(),
                    run.stoppedBy());
            queue.add(ended, List.of(position));
        }
    }

    private String nameOf(String unit) {
        return fleet.get().unit(unit).map(Unit::name).orElse(unit);
    }

    private DestinationCheckpoint resumed(int partition) {
        return resumed.getOrDefault(partition, DestinationCheckpoint.at(0));
    }

    /** Whether the event is only being replayed: a predecessor has already sent what it called for at once. */
    private boolean replayed(EventPosition position) {
        return position.offset() < resumed(position.partition()).next();
    }

    /** Filters out duplicates. An event is journalled again after a crash of the service that raised it. */
    private boolean isNew(String eventId) {
        if (!seen.add(eventId)) {
            return false;
        }
        if (seen.size() > REMEMBERED_IDS) {
            seen.remove(seen.iterator().next());
        }
        return true;
    }
}
