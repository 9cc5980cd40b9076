package dev.permeate.poller.scan;

import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.TagGroup;
import dev.permeate.poller.endpoint.Device;
import dev.permeate.poller.endpoint.RequestPriority;
import dev.permeate.poller.time.Timers;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Asks a unit whose link is down, one request at a time, until it answers. Units that share its connection have to wait
 * for each unanswered probe, so there the probes time out sooner, and come further apart the more they cost.
 */
final class Prober {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
    private static final Duration LONGEST_PAUSE = Duration.ofMillis(1500);
    private static final Duration WAIT_ALONE = Duration.ofSeconds(3);
    private static final Duration WAIT_SHARED = Duration.ofMillis(250);

    /** A unit that is merely slow would fail every short probe, so this often a probe waits the whole timeout. */
    private static final Duration PATIENT_EVERY = Duration.ofMinutes(1);

    /** A gateway may hold its bus for this long after the request that first went unanswered. */
    private static final Duration USUAL_HOLD = Duration.ofSeconds(3);

    /** Where a probe holds the bus, its neighbours get this many times as long, which leaves them over nine tenths. */
    private static final int PAUSE_PER_HOLD = 14;

    private static final Duration LONGEST_PAUSE_FOR_HOLD = Duration.ofSeconds(27);
    private static final Duration LONGEST_WAIT_FOR_HOLD = Duration.ofSeconds(5);
    private static final Duration SAME_COMMAND_EVERY = Duration.ofSeconds(5);

    private final UnitScanner scanner;
    private final Device device;
    private final TagGroup tags;
    private final Timers timers;
    private final AtomicBoolean askingForCommand = new AtomicBoolean();
    private int pauses;
    private long lastPatient = System.nanoTime();
    private volatile long lastEnded = lastPatient;
    private String lastCommand = "";

    Prober(UnitScanner scanner, TagGroup tags, Timers timers) {
        this.scanner = scanner;
        this.device = scanner.device();
        this.tags = tags;
        this.timers = timers;
    }

    /** Jittered, so that units that went down together do not all ask together. */
    static Duration backOff(int pausesSoFar) {
        double nanos = Math.min(FIRST_PAUSE.toNanos() * Math.pow(2, pausesSoFar), (double) LONGEST_PAUSE.toNanos());
        return Duration.ofNanos((long) (nanos * ThreadLocalRandom.current().nextDouble(0.5, 1)));
    }

    /** @param dead how many units on the connection are down, this one too */
    static Duration pauseForHold(Duration hold, int dead) {
        return Collections.min(List.of(hold.multipliedBy(PAUSE_PER_HOLD), LONGEST_PAUSE_FOR_HOLD))
                .multipliedBy(dead);
    }

    void schedule() {
        boolean first = pauses == 0;
        long pause = backOff(pauses++).toNanos();
        Device.Neighbours neighbours = device.neighbours();
        if (neighbours.count() > 0) {
            pause = Math.max(pause, device.shortTimeout(WAIT_SHARED).toNanos() * 2 * (neighbours.down() + 1));
        }
        if (first && neighbours.count() > 0 && neighbours.down() == 0) {
            pause = Math.max(pause, USUAL_HOLD.minus(device.timeout()).toNanos());
        }
        probeAfter(Duration.ofNanos(pause));
    }

    /** Whether its probes hold the bus, and so are far apart. */
    boolean asksSeldom() {
        return !device.busHold().isZero() && device.neighbours().count() > 0;
    }

    /**
     * Probes at once if the last probe may be long past, because a stop must not wait for the next. Returns whether a
     * probe is now ahead of any read for that command.
     */
    boolean probeForCommand(String command) {
        if (!asksSeldom() || (command.equals(lastCommand) && sinceLastProbe().compareTo(SAME_COMMAND_EVERY) < 0)) {
            return false;
        }
        lastCommand = command;
        if (askingForCommand.compareAndSet(false, true)) {
            device.submitOnce(RequestPriority.COMMAND_READ, () -> {
                try {
                    if (scanner.isProbedBy(this)) {
                        scanner.probedForCommand(ask(device.timeout()));
                    }
                } finally {
                    askingForCommand.set(false);
                }
            });
        }
        return true;
    }

    private void probeAfter(Duration pause) {
        timers.after(pause, () -> device.submitOnce(RequestPriority.SCAN, this::probe));
    }

    private void probe() {
        if (!scanner.isProbedBy(this)) {
            return;
        }
        Device.Neighbours neighbours = device.neighbours();
        // An unanswered probe would delay the release of a neighbour's pulse, so none is made during a hold.
        if (neighbours.holdingPulse() || isTooSoon(neighbours)) {
            probeAfter(WAIT_SHARED);
            return;
        }
        ReadResult result = ask(timeout(neighbours));
        scanner.probed(result);
        if (result instanceof ReadResult.Unanswered) {
            schedule();
        }
    }

    private ReadResult ask(Duration timeout) {
        ReadResult result = tags.probe(timeout);
        lastEnded = System.nanoTime();
        return result;
    }

    private boolean isTooSoon(Device.Neighbours neighbours) {
        return asksSeldom()
                ? sinceLastProbe().compareTo(pauseForHold(device.busHold(), neighbours.down() + 1)) < 0
                : neighbours.down() < neighbours.count() && device.busMayBeHeld();
    }

    private Duration sinceLastProbe() {
        return Duration.ofNanos(System.nanoTime() - lastEnded);
    }

    private Duration timeout(Device.Neighbours neighbours) {
        if (asksSeldom()) {
            // The bus is held either way. Waiting it out here keeps the neighbours' requests from timing out.
            return Collections.min(List.of(device.busHold(), LONGEST_WAIT_FOR_HOLD));
        }
        long now = System.nanoTime();
        if (now - lastPatient > PATIENT_EVERY.toNanos() * (neighbours.down() + 1)) {
            lastPatient = now;
            return device.timeout();
        }
        return device.shortTimeout(neighbours.count() > 0 ? WAIT_SHARED : WAIT_ALONE);
    }
}
