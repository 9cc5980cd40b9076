package dev.permeate.poller.scan;

import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.TagGroup;
import dev.permeate.poller.endpoint.Device;
import dev.permeate.poller.endpoint.RequestPriority;
import dev.permeate.poller.time.Timers;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Asks a unit whose link is down, one request at a time, until it answers. Units that share its connection have to wait
 * for each unanswered probe, so there the probes time out sooner, and come further apart the more units are down.
 */
final class Prober {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
    private static final Duration LONGEST_PAUSE = Duration.ofMillis(1500);
    private static final Duration WAIT_ALONE = Duration.ofSeconds(3);
    private static final Duration WAIT_SHARED = Duration.ofMillis(250);

    /** A unit that is merely slow would fail every short probe, so this often a probe waits the whole timeout. */
    private static final Duration PATIENT_EVERY = Duration.ofMinutes(1);

    private final UnitScanner scanner;
    private final Device device;
    private final TagGroup tags;
    private final Timers timers;
    private int pauses;
    private long lastPatient = System.nanoTime();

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

    void schedule() {
        long pause = backOff(pauses++).toNanos();
        Device.Neighbours neighbours = device.neighbours();
        if (neighbours.count() > 0) {
            pause = Math.max(pause, device.shortTimeout(WAIT_SHARED).toNanos() * 2 * (neighbours.down() + 1));
        }
        timers.after(Duration.ofNanos(pause), () -> device.submitOnce(RequestPriority.SCAN, this::probe));
    }

    private void probe() {
        if (scanner.stopped()) {
            return;
        }
        Device.Neighbours neighbours = device.neighbours();
        // An unanswered probe would delay the release of a neighbour's pulse, so none is made during a hold.
        if (neighbours.holdingPulse()) {
            schedule();
            return;
        }
        ReadResult result = tags.probe(timeout(neighbours));
        scanner.probed(result);
        if (result instanceof ReadResult.Unanswered) {
            schedule();
        }
    }

    private Duration timeout(Device.Neighbours neighbours) {
        long now = System.nanoTime();
        if (now - lastPatient > PATIENT_EVERY.toNanos() * (neighbours.down() + 1)) {
            lastPatient = now;
            return device.timeout();
        }
        return device.shortTimeout(neighbours.count() > 0 ? WAIT_SHARED : WAIT_ALONE);
    }
}
