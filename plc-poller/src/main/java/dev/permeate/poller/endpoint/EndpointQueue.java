package dev.permeate.poller.endpoint;

import dev.permeate.poller.driver.ConnectionTurn;
import dev.permeate.poller.driver.LinkCounters;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The work that waits for one connection, and takes turns at it. This is what keeps one request in flight and puts writes
 * ahead of scans. It has no thread of its own, so an idle PLC costs none and a silent one delays no other endpoint.
 */
final class EndpointQueue implements ConnectionTurn {
    private static final Logger LOG = Logger.getLogger(EndpointQueue.class);

    /** Enough for an ordinary read on demand to finish in time at a PLC so slow that its scans leave no gap. */
    private static final int ON_DEMAND_PER_ROUND = 3;

    private static final List<RequestPriority> PRIORITIES = List.of(RequestPriority.values());

    /** @param number counts the work in the order in which it first arrived */
    private record Entry(Device device, RequestPriority priority, QueuedWork work, long number) {}

    /** The open devices that share the connection. */
    final List<Device> devices = new CopyOnWriteArrayList<>();

    final BusWatch busWatch = new BusWatch();

    private final Executor threads;
    private final Map<RequestPriority, Deque<Entry>> queues = new EnumMap<>(RequestPriority.class);
    private @Nullable Entry running;
    private long nextNumber;
    private long requestsBeforeTurn;
    private long turnBegan;
    private @Nullable Device lastServed;

    /** Reads on demand wait for the scans that are numbered below this, and go ahead of later ones for a few requests. */
    private long roundEnd;

    private int onDemandThisRound;

    EndpointQueue(Executor threads) {
        this.threads = threads;
    }

    void add(Device device, RequestPriority priority, QueuedWork work) {
        Entry first;
        synchronized (this) {
            if (priority == RequestPriority.READ_ON_DEMAND && !waiting(priority)) {
                beginRound();
            }
            queue(priority).add(new Entry(device, priority, work, nextNumber++));
            first = running == null ? next() : null;
        }
        giveTurn(first);
    }

    private void giveTurn(@Nullable Entry entry) {
        try {
            if (entry != null) {
                handOver(entry.device);
                entry.work.take(this);
            }
        } catch (RuntimeException e) {
            fail(e);
        }
    }

    /** After an edit of the fleet, a unit may reach the endpoint by other settings. There is still only one connection. */
    private void handOver(Device next) {
        Device last = lastServed;
        lastServed = next;
        if (last != null
                && last != next
                && !last.address().connectionSettings().equals(next.address().connectionSettings())) {
            last.driver().disconnect();
        }
    }

    @Override
    public void finishOnThread(BooleanSupplier step) {
        try {
            threads.execute(() -> finish(step));
        } catch (RuntimeException | OutOfMemoryError e) {
            // The work goes back to the head of its queue, and gets another try when more work arrives.
            LOG.error("Cannot start a thread for a PLC", e);
            synchronized (this) {
                queue(Objects.requireNonNull(running).priority).addFirst(running);
                running = null;
            }
        }
    }

    @Override
    public void finish(BooleanSupplier step) {
        Entry entry = Objects.requireNonNull(running);
        boolean more;
        try {
            more = step.getAsBoolean();
            if (!more) {
                entry.work.finished();
            }
        } catch (RuntimeException e) {
            fail(e);
            return;
        }
        giveTurn(endTurn(entry, more));
    }

    @Override
    public void fail(RuntimeException fault) {
        Entry entry = Objects.requireNonNull(running);
        LOG.error("Work on a PLC's connection failed", fault);
        entry.device.driver().disconnect();
        giveTurn(endTurn(entry, false));
    }

    private synchronized @Nullable Entry endTurn(Entry entry, boolean wantsAnother) {
        LinkCounters counters = entry.device.counters();
        if (devices.size() > 1 && counters.requests() != requestsBeforeTurn) {
            busWatch.turnEnded(entry.device, turnBegan, System.nanoTime(), counters.lastAnswered() - turnBegan >= 0);
        }
        boolean onDemand = entry.priority == RequestPriority.READ_ON_DEMAND;
        // A read that had expired made no request and so delayed no scan. It does not count.
        if (onDemand && counters.requests() != requestsBeforeTurn && ++onDemandThisRound == ON_DEMAND_PER_ROUND) {
            beginRound();
        }
        if (wantsAnother && onDemand) {
            // Each is finished before the next begins. If they took turns, many would expire half done.
            queue(entry.priority).addFirst(entry);
        } else if (wantsAnother) {
            queue(entry.priority).add(entry);
        }
        return next();
    }

    private void beginRound() {
        roundEnd = nextNumber;
        onDemandThisRound = 0;
    }

    private @Nullable Entry next() {
        RequestPriority priority = firstWaiting();
        if (priority == RequestPriority.SCAN
                && waiting(RequestPriority.READ_ON_DEMAND)
                && queue(priority).stream().allMatch(scan -> scan.number >= roundEnd)) {
            priority = RequestPriority.READ_ON_DEMAND;
        }
        running = queue(priority).poll();
        turnBegan = System.nanoTime();
        requestsBeforeTurn = running == null ? 0 : running.device.counters().requests();
        return running;
    }

    private RequestPriority firstWaiting() {
        for (RequestPriority priority : PRIORITIES) {
            if (waiting(priority)) {
                return priority;
            }
        }
        return RequestPriority.SCAN;
    }

    private boolean waiting(RequestPriority priority) {
        Deque<Entry> queue = queues.get(priority);
        return queue != null && !queue.isEmpty();
    }

    private Deque<Entry> queue(RequestPriority priority) {
        return queues.computeIfAbsent(priority, unused -> new ArrayDeque<>(2));
    }
}
