package dev.permeate.poller.intake;

import dev.permeate.bus.clock.Skew;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.poller.time.Moment;
import java.time.Clock;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The writes that have been consumed, here or by an earlier holder of their partition, so that a request that is
 * published twice is carried out once. A request that is too old for it to be sure of is not carried out.
 */
public final class RequestMemory {
    private record Key(String unit, String id) {}

    /** @param ours this process took it on, and so answers it */
    private record Entry(
            Instant time, boolean ours, @Nullable PlcReply reply) {}

    private final Map<Key, Entry> entries = new LinkedHashMap<>();
    private final int capacity;
    private final Clock clock;

    /**
     * Requests made up to this time may have been forgotten, and cannot be claimed. If the clock is set back this moves
     * back too, or every new request would be refused.
     */
    private Moment horizon;

    /** The latest time that a forgotten request may bear. It lies in the future after the clock has been set back. */
    private Instant latestForgotten = Instant.MIN;

    public RequestMemory(int capacity, Clock clock) {
        this.capacity = capacity;
        this.clock = clock;
        this.horizon = Moment.now(clock).movedTo(Instant.EPOCH);
    }

    /** Reads and releases do no harm when repeated. */
    static boolean isOnceOnly(PlcRequest request) {
        PlcAction action = request.action();
        return action instanceof PlcAction.Write
                || action instanceof PlcAction.WriteRegister
                || action instanceof PlcAction.Pulse;
    }

    /** Notes a write that somebody else consumed. */
    synchronized void learn(PlcRequest request) {
        add(request, false);
    }

    /** Requests made up to then may have been consumed without this memory knowing. */
    synchronized void mayHaveMissedUntil(Instant time) {
        forget(time);
        raiseHorizon(Collections.min(List.of(time, clock.instant())));
    }

    private void forget(Instant time) {
        latestForgotten = Collections.max(List.of(latestForgotten, time));
        // A request dated in the future must not make all the correctly dated ones look forgotten.
        if (!Skew.isInTheFuture(time, clock.instant())) {
            raiseHorizon(time);
        }
    }

    /** Makes a new moment even if the time does not rise, since one that has moved back with the clock is a little inexact. */
    private void raiseHorizon(Instant time) {
        horizon = Moment.now(clock).movedTo(Collections.max(List.of(time, horizon.on(clock))));
    }

    /** True at most once for a request: the caller is then to carry it out. */
    synchronized boolean claim(PlcRequest request) {
        return !mayBeForgotten(request.time()) && add(request, true);
    }

    private boolean mayBeForgotten(Instant time) {
        Instant now = clock.instant();
        // After a step back the clock repeats times that forgotten requests may bear. A request dated now counts as
        // new.
        boolean madeSinceStepBack = latestForgotten.isAfter(now) && !Skew.isInTheFuture(time, now);
        return !time.isAfter(horizon.on(clock)) || (!time.isAfter(latestForgotten) && !madeSinceStepBack);
    }

    /** What to tell a request that could not be claimed; nothing if the first of its id is about to be answered. */
    synchronized Optional<PlcReply> answerToRepeat(PlcRequest request) {
        Entry entry = entries.get(new Key(request.unit(), request.id()));
        if (entry != null && entry.ours) {
            return Optional.ofNullable(entry.reply);
        }
        return Optional.of(new PlcReply(
                Message.VERSION,
                request.id(),
                request.unit(),
                clock.instant(),
                Outcome.UNKNOWN,
                "a poller may have taken this request before, so it is not sent now",
                Map.of(),
                Map.of(),
                List.of(),
                null,
                false));
    }

    public synchronized void remember(PlcReply reply) {
        entries.computeIfPresent(new Key(reply.unit(), reply.id()), (key, entry) -> new Entry(entry.time, true, reply));
    }

    private boolean add(PlcRequest request, boolean ours) {
        if (entries.putIfAbsent(new Key(request.unit(), request.id()), new Entry(request.time(), ours, null)) != null) {
            return false;
        }
        if (entries.size() > capacity) {
            Key eldest = entries.keySet().iterator().next();
            forget(Objects.requireNonNull(entries.remove(eldest)).time);
        }
        return true;
    }
}
