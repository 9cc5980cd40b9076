package dev.permeate.gateway.application.live;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Automation;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.Diagnostics;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.UnitAlarms;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Everything that the gateway knows of one unit just now. Changes take its lock; reads need none. */
public final class LiveUnit {
    private final SteadyClock clock;
    private final List<UnitListener> listeners;
    private final LatestOperation latest;
    private final RecentErrors errors;

    private volatile UnitReading reading;
    private volatile @Nullable Instant lastGoodScan;
    private volatile @Nullable Operation operation;
    private volatile StepsSeen stepsSeen = StepsSeen.NONE;
    private volatile List<AlarmState> alarms = List.of();
    private volatile @Nullable Diagnostics diagnostics;

    LiveUnit(Unit unit, SteadyClock clock, List<UnitListener> listeners, int errorsKept) {
        this.errors = new RecentErrors(clock, errorsKept);
        this.clock = clock;
        this.listeners = listeners;
        this.latest = new LatestOperation(clock);
        this.reading = new UnitReading(unit, null, clock.millis());
    }

    public String id() {
        return unit().id();
    }

    public Unit unit() {
        return reading.unit();
    }

    /** Checks the clock on every call, so a value turns stale on time without waiting for a timer. */
    public UnitReading reading() {
        long now = clock.millis();
        UnitReading held = reading;
        return held.at(now) == held ? held : expire(now);
    }

    public @Nullable Instant lastGoodScan() {
        return lastGoodScan;
    }

    public @Nullable Operation operation() {
        return operation;
    }

    public Automation automation() {
        Operation held = operation;
        return held == null ? Automation.NONE : held.automationOrNone();
    }

    /** The names of the steps that the operation's run has been seen in, in that order. */
    public List<String> stepsSeen() {
        return stepsSeen.names();
    }

    public Optional<CommandState> command(String id) {
        Operation held = operation;
        return held == null
                ? Optional.empty()
                : held.commands().stream().filter(c -> c.id().equals(id)).findFirst();
    }

    public List<AlarmState> alarms() {
        return alarms;
    }

    public Optional<AlarmState> alarm(String id) {
        return alarms.stream().filter(alarm -> alarm.id().equals(id)).findFirst();
    }

    public @Nullable Diagnostics diagnostics() {
        return diagnostics;
    }

    public int errorCount() {
        return errors.count();
    }

    /** The latest errors, oldest first, ending with what is wrong now if that is not among them. */
    public List<UnitError> recentErrors(int most) {
        return errors.latest(most, reading());
    }

    /** Runs the action while the unit cannot change, so that it reads exactly the state that listeners last heard of. */
    public synchronized void betweenChanges(Runnable action) {
        action.run();
    }

    /** A scan older than the one held is ignored. Ages are compared, not dates, since the clock may have been set. */
    synchronized void accept(ReceivedSnapshot scan) {
        ReceivedSnapshot held = reading.scan();
        if (held != null && (scan.began() < held.began() || scan.time().equals(held.time()))) {
            return;
        }
        if (scan.link() == Link.UP) {
            lastGoodScan = scan.time();
        }
        replace(new UnitReading(unit(), scan, clock.millis()));
    }

    /** From the topic. */
    synchronized void accept(Operation stored) {
        latest.stored(stored);
        showOperation();
    }

    /** From a command's reply, which can overtake the topic. */
    synchronized void anticipate(Operation replied) {
        latest.replied(replied);
        showOperation();
    }

    synchronized void accept(UnitAlarms stored) {

        Map<String, AlarmState> removed = new LinkedHashMap<>();
        alarms.forEach(alarm -> removed.put(alarm.id(), alarm));
        alarms = stored.alarms();
        for (AlarmState alarm : stored.alarms()) {
            AlarmState previous = removed.remove(alarm.id());
            if (!alarm.equals(previous)) {
                listeners.forEach(listener -> listener.onAlarm(this, previous, alarm));
            }
        }
        for (AlarmState alarm : removed.values()) {
            listeners.forEach(
                    listener -> listener.onAlarm(this, alarm, withdrawn(alarm, alarm.eventId(), stored.time())));
        }
    }

    void accept(Diagnostics received) {
        diagnostics = received;
    }

    /** Tells listeners of the changes that come from time alone, such as values turning stale. */
    synchronized void tick() {
        expire(clock.millis());
        showOperation();
    }

    /** Values read from another PLC, or through another profile, say nothing of the unit as it now is. */
    synchronized void reconfigure(Unit next) {
        Unit old = unit();
        if (next.equals(old)) {
            return;
        }
        boolean samePlc = next.hasSamePlcAs(old)
                && next.profile().id().equals(old.profile().id());
        replace(new UnitReading(next, samePlc ? reading.scan() : null, clock.millis()));
    }

    private synchronized UnitReading expire(long now) {
        UnitReading current = reading.at(now);
        if (current != reading) {
            replace(current);
        }
        return current;
    }

    private void replace(UnitReading next) {
        UnitReading previous = reading;
        reading = next;
        errors.onReading(previous, next);
        for (UnitListener listener : listeners) {
            listener.onReading(this, previous, next);
        }
    }

    @SuppressWarnings("ReferenceEquality") // Spares each tick of each unit a comparison of every field.
    private void showOperation() {
        Operation previous = operation;
        Operation next = latest.current();
        if (next == null || next == previous) {
            return;
        }
        stepsSeen = stepsSeen.after(next.run());
        operation = next;
        if (!LatestOperation.saysTheSame(previous, next)) {
            errors.onOperation(previous, next);
            listeners.forEach(listener -> listener.onOperation(this, previous, next));
        }
    }

    /** The final state of an alarm whose rule is gone: disabled and not retained, so that clients remove it. */
    public static AlarmState withdrawn(AlarmState last, @Nullable String eventId, Instant time) {
        return new AlarmState(
                last.id(),
                last.unit(),
                eventId,
                false,
                false,
                true,
                true,
                AlarmState.Shelving.UNSHELVED,
                null,
                false,
                false,
                last.quality(),
                last.severity(),
                last.message(),
                last.advice(),
                null,
                time,
                Event.SYSTEM,
                null);
    }
}
