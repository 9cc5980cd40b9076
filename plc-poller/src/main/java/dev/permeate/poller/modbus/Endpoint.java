package dev.permeate.poller.modbus;

import dev.permeate.poller.modbus.Job.Lane;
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
 * One host and port: its connection, and the work that waits for it and takes turns at it. A {@link Job} borrows a thread
 * for its turn and a scan needs none, so an idle PLC costs no thread and a silent one delays no other.
 */
final class Endpoint {
    private static final Logger LOG = Logger.getLogger(Endpoint.class);

    /** Work that has the connection from {@link #take} until it calls one of the two methods that finish a turn. */
    @FunctionalInterface
    interface Turn {
        /** Must not block. */
        void take();
    }

    private final Connection connection;
    private final Executor threads;
    private final Map<Lane, Deque<Turn>> lanes = new EnumMap<>(Lane.class);
    private final List<Device> devices = new CopyOnWriteArrayList<>();

    private @Nullable Turn running;
    private Lane current = Lane.SCAN;

    Endpoint(Connection connection, Executor threads) {
        this.connection = connection;
        this.threads = threads;
    }

    Connection connection() {
        return connection;
    }

    List<Device> devices() {
        return devices;
    }

    void attach(Device device) {
        devices.add(device);
    }

    void detach(Device device) {
        devices.remove(device);
        submit(Lane.SCAN, () -> {
            if (devices.isEmpty()) {
                connection.close();
            }
            return false;
        });
    }

    void submit(Lane lane, Job job) {
        enqueue(lane, () -> finishOnThread(job::step));
    }

    void enqueue(Lane lane, Turn turn) {
        Turn first;
        synchronized (this) {
            queue(lane).add(turn);
            first = running == null ? next() : null;
        }
        if (first != null) {
            first.take();
        }
    }

    /** Ends the present turn with a step that may block, and that says whether its work wants another turn. */
    void finishOnThread(BooleanSupplier step) {
        try {
            threads.execute(() -> finishWith(step));
        } catch (RuntimeException | OutOfMemoryError e) {
            // No thread was to be had. The work stays queued, and whatever comes next tries again.
            LOG.error("Cannot start a thread for a PLC", e);
            synchronized (this) {
                queue(current).addFirst(Objects.requireNonNull(running));
                running = null;
            }
        }
    }

    /** The same on this thread. */
    void finishWith(BooleanSupplier step) {
        boolean more = false;
        try {
            more = step.getAsBoolean();
        } catch (RuntimeException e) {
            LOG.error("A Modbus job failed", e);
            connection.close();
        }
        endTurn(more);
    }

    private void endTurn(boolean wantsAnother) {
        Turn following;
        synchronized (this) {
            if (wantsAnother) {
                queue(current).add(Objects.requireNonNull(running));
            }
            following = next();
        }
        if (following != null) {
            following.take();
        }
    }

    private @Nullable Turn next() {
        boolean readsTurn = current != Lane.READ || !waiting(Lane.SCAN);
        if (waiting(Lane.RELEASE)) {
            current = Lane.RELEASE;
        } else if (waiting(Lane.WRITE)) {
            current = Lane.WRITE;
        } else {
            current = readsTurn && waiting(Lane.READ) ? Lane.READ : Lane.SCAN;
        }
        running = queue(current).poll();
        return running;
    }

    private boolean waiting(Lane lane) {
        Deque<Turn> queue = lanes.get(lane);
        return queue != null && !queue.isEmpty();
    }

    private Deque<Turn> queue(Lane lane) {
        return lanes.computeIfAbsent(lane, unused -> new ArrayDeque<>(2));
    }
}
