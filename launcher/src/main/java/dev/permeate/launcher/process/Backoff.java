package dev.permeate.launcher.process;

import java.time.Duration;

/**
 * How long to wait before restarting a child: hardly at all at first, and longer each time that it exits soon after
 * starting.
 */
final class Backoff {
    static final Duration SHORTEST = Duration.ofMillis(250);
    static final Duration LONGEST = Duration.ofSeconds(8);
    static final Duration STEADY = Duration.ofSeconds(15);

    private Duration next = SHORTEST;

    Duration after(Duration lifetime) {
        Duration delay = lifetime.compareTo(STEADY) >= 0 ? SHORTEST : next;
        Duration doubled = delay.multipliedBy(2);
        next = doubled.compareTo(LONGEST) > 0 ? LONGEST : doubled;
        return delay;
    }
}
