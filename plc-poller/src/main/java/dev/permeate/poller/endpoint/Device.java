package dev.permeate.poller.endpoint;

import dev.permeate.poller.driver.DeviceAddress;
import dev.permeate.poller.driver.Driver;
import dev.permeate.poller.driver.LinkCounters;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One PLC as the poller uses it: its driver, and its place in the queue for the connection. */
public final class Device implements AutoCloseable {
    private static final int LATENCY_MARGIN = 4;

    /** The other units on the connection, which have to wait whenever this one is silent. */
    public record Neighbours(int count, int down, boolean holdingPulse) {}

    private final EndpointQueue queue;
    private final DeviceAddress address;
    private final Driver driver;
    private final Duration timeout;
    private final LinkCounters counters;
    private volatile boolean holdingPulse;
    private volatile boolean down;

    /** Null until a neighbour's request has shown it. */
    private volatile @Nullable Duration busHold;

    Device(EndpointQueue queue, DeviceAddress address, Driver driver, Duration timeout, LinkCounters counters) {
        this.queue = queue;
        this.address = address;
        this.driver = driver;
        this.timeout = timeout;
        this.counters = counters;
    }

    public DeviceAddress address() {
        return address;
    }

    /** Only work that has its turn may send anything with it. */
    public Driver driver() {
        return driver;
    }

    public LinkCounters counters() {
        return counters;
    }

    public Duration timeout() {
        return timeout;
    }

    /** A wait of at least {@code floor} that suits how fast this unit usually answers, and is within its timeout. */
    public Duration shortTimeout(Duration floor) {
        Duration usual = counters.latency().multipliedBy(LATENCY_MARGIN);
        return Collections.min(List.of(timeout, Collections.max(List.of(floor, usual))));
    }

    public void enqueue(RequestPriority priority, QueuedWork work) {
        queue.add(this, priority, work);
    }

    /** Queues a step that may block, and queues it again for as long as it returns true. */
    public void submit(RequestPriority priority, BooleanSupplier step) {
        enqueue(priority, turn -> turn.finishOnThread(step));
    }

    /** Queues work that may block, and that nothing else on the connection may interrupt. */
    public void submitOnce(RequestPriority priority, Runnable work) {
        submit(priority, () -> {
            work.run();
            return false;
        });
    }

    public void markHoldingPulse(boolean holding) {
        holdingPulse = holding;
    }

    public void markDown(boolean isDown) {
        down = isDown;
        busHold = null;
    }

    boolean isDown() {
        return down;
    }

    /** How long a request to this dead unit keeps the others from being answered; zero if it is not known to. */
    public Duration busHold() {
        return Objects.requireNonNullElse(busHold, Duration.ZERO);
    }

    void foundToHoldBus(Duration hold) {
        if (down) {
            busHold = Collections.max(List.of(hold, busHold()));
        }
    }

    boolean isKnownNotToHoldBus() {
        return Duration.ZERO.equals(busHold);
    }

    /** Whether some dead unit's last probe may still be keeping the others waiting. */
    public boolean busMayBeHeld() {
        return queue.busWatch.awaitsVerdict(System.nanoTime());
    }

    public Neighbours neighbours() {
        List<Device> others = queue.devices.stream()
                .filter(other -> !other.address.isSamePlcAs(address))
                .toList();
        return new Neighbours(
                others.size(),
                (int) others.stream().filter(other -> other.down).count(),
                others.stream().anyMatch(other -> other.holdingPulse));
    }

    /** The connection ends when the last device that shares it has been closed. */
    @Override
    public void close() {
        queue.devices.remove(this);
        submitOnce(RequestPriority.SCAN, () -> {
            if (queue.devices.isEmpty()) {
                driver.disconnect();
            }
        });
    }
}
