package dev.permeate.poller.endpoint;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the dead units whose probes hold up their neighbours. A serial gateway goes on waiting for a dead unit after the
 * poller has given up, and this shows only in how long the next unit's request takes.
 */
final class BusWatch {
    /** No gateway waits longer for a unit. A longer silence is an outage. */
    private static final Duration LONGEST_HOLD = Duration.ofSeconds(10);

    /** How long the line is kept free of probes, to see what the last one did. */
    private static final Duration WAIT_FOR_VERDICT = Duration.ofSeconds(3);

    private static final Duration SOON = Duration.ofMillis(1500);
    private static final Duration LEAST_DELAY = Duration.ofMillis(200);
    private static final Duration SURE_DELAY = Duration.ofSeconds(1);
    private static final int LATENCY_MARGIN = 3;

    /** The dead units that have been asked since a neighbour last answered, and when. Times are in nanoseconds. */
    private final Map<Device, Long> suspects = new HashMap<>();

    private @Nullable Long neighbourWaitsSince;

    /** After each turn in which a request was made. */
    synchronized void turnEnded(Device device, long began, long now, boolean answered) {
        suspects.values().removeIf(asked -> now - asked > LONGEST_HOLD.toNanos());
        if (suspects.isEmpty()) {
            neighbourWaitsSince = null;
        }
        if (answered) {
            judge(device, Objects.requireNonNullElse(neighbourWaitsSince, began), now);
        } else if (device.isDown() && now - began > LEAST_DELAY.toNanos()) {
            suspects.put(device, began);
        } else if (!device.isDown() && !suspects.isEmpty() && neighbourWaitsSince == null) {
            neighbourWaitsSince = began;
        }
    }

    private void judge(Device neighbour, long waitedSince, long now) {
        long usual = Math.min(neighbour.counters().latency().toNanos() * LATENCY_MARGIN, SURE_DELAY.toNanos());
        boolean delayed = now - waitedSince > Math.max(usual, LEAST_DELAY.toNanos());
        suspects.forEach((dead, asked) -> {
            long lead = waitedSince - asked;
            if (lead >= 0
                    && (delayed || lead < SOON.toNanos())
                    && !dead.address().isSamePlcAs(neighbour.address())) {
                dead.foundToHoldBus(delayed ? Duration.ofNanos(now - asked) : Duration.ZERO);
            }
        });
        suspects.clear();
    }

    /** Whether a probe that may be holding the bus has yet to be followed by a neighbour's answer. */
    synchronized boolean awaitsVerdict(long now) {
        return suspects.entrySet().stream()
                .anyMatch(suspect -> !suspect.getKey().isKnownNotToHoldBus()
                        && now - suspect.getValue() < WAIT_FOR_VERDICT.toNanos());
    }
}
