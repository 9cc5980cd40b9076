package dev.permeate.alarms.notification;

import dev.permeate.alarms.notification.channel.DeliveryException;
import dev.permeate.alarms.notification.channel.JsonBodies;
import dev.permeate.alarms.notification.message.Destination;
import dev.permeate.alarms.notification.message.Notices;
import dev.permeate.alarms.notification.message.Notification;
import dev.permeate.alarms.notification.schedule.DestinationCheckpoint;
import dev.permeate.alarms.notification.schedule.EventPosition;
import dev.permeate.alarms.notification.schedule.NotificationPlanner;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.AlarmState.Shelving;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.EventDetails.AlarmChange;
import dev.permeate.contracts.message.EventDetails.AlarmChange.Change;
import dev.permeate.contracts.message.TargetAnswer;
import dev.permeate.contracts.message.UnreadableMessageException;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** One webhook and a journal of one partition, in virtual time. It plays the worker's part, without Kafka. */
final class Target {
    private record Written(Event event, Instant time) {}

    final List<Notification> received = new ArrayList<>();
    final List<Event> journalled = new ArrayList<>();
    final MeterRegistry metrics = new SimpleMeterRegistry();
    final DestinationDelivery delivery;
    int attempts;
    boolean journalWorks = true;
    int maxNote = DestinationCheckpoint.MAX_NOTE;

    /** What it says to a notification; null to take it. */
    Function<Notification, DeliveryException> refusal = notification -> null;

    private final Fleet fleet;
    private final Destination destination;
    private final List<Written> journal = new ArrayList<>();
    private final List<String> story = new ArrayList<>();
    private NotificationPlanner planner;
    private Instant now = Notices.START;

    /** The date less the steady time, which is another in each process. */
    private Duration clockAhead = Duration.ZERO;

    private int read;
    private long committed;
    private String note = "";

    /** @param entries the keys of each entry of the fleet file that writes to it */
    Target(String... entries) {
        fleet = FleetLoader.parse(
                "units: [{id: aurora, name: MY Aurora, host: a.example}, {id: boreas, host: b.example}]\nnotifications:\n"
                        + Arrays.stream(entries)
                                .map(keys -> "  - {webhook: 'https://hooks.example/password', " + keys + "}\n")
                                .collect(Collectors.joining()));
        destination = Destination.of(fleet.notifications(), List.of()).get(0);
        planner = new NotificationPlanner(() -> destination, () -> fleet);
        delivery = new DestinationDelivery(
                this::receive, event -> journalWorks && journalled.add(event), metrics, () -> now, this::steady);
    }

    Target raise(String alarm) {
        return raise(alarm, 700);
    }

    Target raise(String alarm, int severity) {
        return write(Change.ACTIVATED, Notices.state(alarm, severity, true, false, Shelving.UNSHELVED, false));
    }

    Target acknowledge(String alarm) {
        return write(Change.ACKNOWLEDGED, Notices.state(alarm, 700, true, true, Shelving.UNSHELVED, false));
    }

    Target clear(String alarm) {
        return write(Change.CLEARED, Notices.state(alarm, 700, false, false, Shelving.UNSHELVED, false));
    }

    Target write(Change change, AlarmState state) {
        return write("e" + journal.size(), "aurora", new AlarmChange(state.id(), change, state, null, false));
    }

    Target write(String id, String unit, EventDetails details) {
        journal.add(new Written(Event.of(id, unit, now, Event.SYSTEM, "It happened.", details), now));
        return this;
    }

    /** The service is killed, and its successor has only the journal and what was committed. */
    Target restartAfter(int seconds) {
        now = now.plusSeconds(seconds);
        clockAhead = clockAhead.plusHours(7);
        DestinationCheckpoint checkpoint = DestinationCheckpoint.read(committed, note, clockAhead);
        planner = new NotificationPlanner(() -> destination, () -> fleet);
        planner.resume(0, checkpoint);
        read = (int) checkpoint.replayFrom();
        return this;
    }

    /** Release 0.1.0 committed an offset and no note. */
    Target upgradeAt(long offset) {
        committed = offset;
        note = "";
        return restartAfter(0);
    }

    /** Does what is due now, and at each of the next seconds. */
    Target run(int seconds) {
        try {
            work();
            for (int i = 0; i < seconds; i++) {
                now = now.plusSeconds(1);
                work();
            }
            return this;
        } catch (UnreadableMessageException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    void backfillProgresses() {
        planner.backfillSummary().progressed(steady());
    }

    /** The second, the type and the id of all that it took, as in {@code 300 alarm e0:repeat:1}. */
    List<String> story() {
        return story;
    }

    int waiting() {
        return planner.waiting();
    }

    /** How many events a successor would have to read again. */
    long recalled() {
        return journal.size()
                - DestinationCheckpoint.read(committed, note, clockAhead).replayFrom();
    }

    private void work() throws UnreadableMessageException, InterruptedException {
        for (; read < journal.size(); read++) {
            Written written = journal.get(read);
            planner.take(
                    written.event(), new EventPosition(0, read), written.time().minus(clockAhead), steady());
        }
        int before;
        do {
            before = attempts;
            planner.tick(steady());
            delivery.attempt(destination, planner);
        } while (attempts > before);
        DestinationCheckpoint checkpoint = planner.checkpoint(0, read);
        committed = checkpoint.next();
        note = checkpoint.note(clockAhead, maxNote);
    }

    private TargetAnswer receive(Destination to, Notification notification) throws DeliveryException {
        attempts++;
        DeliveryException refused = refusal.apply(notification);
        if (refused != null) {
            throw refused;
        }
        received.add(notification);
        story.add(Duration.between(Notices.START, now).toSeconds() + " "
                + JsonBodies.of(notification).get("type").asText() + " " + notification.id());
        return new TargetAnswer(to.label(), to.format(), true, 200, "it answered 200");
    }

    private Instant steady() {
        return now.minus(clockAhead);
    }
}
