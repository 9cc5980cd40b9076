package dev.permeate.systemtests.drill.judge;

import java.time.Duration;

/**
 * The limits that depend on the machine's speed.
 *
 * @param transit from a poller's last check of a write to the simulator's stamp on it
 * @param release for which a pulse may stay on once a poller could have released it, and for which a run may go on
 *     past its target on top of the on delay of {@code stop_waiting}
 * @param takeover from a poller's death to the next scan
 */
public record Limits(Duration transit, Duration release, Duration takeover) {
    public static final Limits PROMISED =
            new Limits(Duration.ofMillis(250), Duration.ofSeconds(5), Duration.ofSeconds(15));
}
