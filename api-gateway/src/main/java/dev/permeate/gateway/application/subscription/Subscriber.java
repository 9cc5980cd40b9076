package dev.permeate.gateway.application.subscription;

import dev.permeate.contracts.message.Link;
import dev.permeate.gateway.application.live.UnitReading;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One open subscription. Any thread may offer it updates, and none ever waits for the client. */
final class Subscriber {

    /** A client that reads nothing for this many pings is dropped, to free its place. */
    static final int MAX_STALLED_PINGS = 12;

    private record Sent(long began, Link link) {}

    private final Subscription subscription;
    private final UpdateSink sink;
    private final PendingUpdates pending;
    private final Supplier<@Nullable LiveUpdate> next;
    private final Runnable onDropped;
    private final Map<String, Sent> lastSnapshots = new ConcurrentHashMap<>();
    private final AtomicBoolean flushDue = new AtomicBoolean();
    private final AtomicBoolean closed = new AtomicBoolean();
    private final AtomicInteger stalledPings = new AtomicInteger();

    Subscriber(Subscription subscription, UpdateSink sink, PendingUpdates pending, Runnable onDropped) {
        this.subscription = subscription;
        this.sink = sink;
        this.pending = pending;
        this.next = pending::poll;
        this.onDropped = onDropped;
    }

    Subscription subscription() {
        return subscription;
    }

    /** Applies {@code every}. A change of link is never held back. */
    boolean takes(UnitReading reading) {
        OptionalLong began = reading.began();
        if (subscription.every().isZero() || began.isEmpty()) {
            return true;
        }
        // Scans jitter: without some slack, every=1s would leave out half of the scans of a one-second unit.
        Duration slack = reading.unit().scan().dividedBy(2);
        Sent last = lastSnapshots.get(reading.unit().id());
        if (last != null
                && last.link() == reading.link()
                && slack.plusMillis(began.getAsLong() - last.began()).compareTo(subscription.every()) < 0) {
            return false;
        }
        lastSnapshots.put(reading.unit().id(), new Sent(began.getAsLong(), reading.link()));
        return true;
    }

    void replace(PendingUpdates.Slot slot, LiveUpdate update) {
        pending.replace(slot, update);
        wake();
    }

    /** Rather than lose an update unnoticed, this ends the stream: the client reconnects and gets the current state. */
    void append(LiveUpdate update) {
        if (pending.append(update)) {
            wake();
        } else {
            drop();
        }
    }

    void ping(PendingUpdates.Slot slot, LiveUpdate update) {
        if (stalledPings.incrementAndGet() > MAX_STALLED_PINGS) {
            drop();
        } else {
            replace(slot, update);
        }
    }

    /** Has the waiting updates written. A door calls it when its connection has room again. */
    void wake() {
        if (flushDue.compareAndSet(false, true)) {
            sink.execute(this::flush);
        }
    }

    /** @return whether this call closed it */
    boolean close() {
        boolean first = closed.compareAndSet(false, true);
        if (first) {
            sink.execute(sink::close);
        }
        return first;
    }

    private void drop() {
        if (close()) {
            onDropped.run();
        }
    }

    private void flush() {
        flushDue.set(false);
        LiveUpdate update = closed.get() || sink.full() ? null : pending.poll();
        if (update == null) {
            return;
        }
        stalledPings.set(0);
        if (sink.write(update, next)) {
            wake();
        }
    }
}
