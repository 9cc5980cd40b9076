package dev.permeate.gateway.application.live;

import dev.permeate.contracts.message.Operation;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between a unit's operation from the topic and the one from a command's reply. The topic is authoritative, but
 * a reply can arrive first. Their times tell which is later, and times are wrong after the clock is set, so a reply is
 * trusted for a few seconds at most. The caller holds the unit's lock.
 */
final class LatestOperation {
    /** Kafka has the state before the reply is sent, so the topic is seldom more than milliseconds behind. */
    static final Duration REPLY_STANDS = Duration.ofSeconds(3);

    private record Replied(Operation operation, long received) {}

    private final SteadyClock clock;
    private @Nullable Operation stored;
    private @Nullable Replied replied;

    LatestOperation(SteadyClock clock) {
        this.clock = clock;
    }

    void stored(Operation operation) {
        stored = withoutMemory(operation, operation.time());
        if (replied != null && !operation.time().isBefore(replied.operation().time())) {
            replied = null;
        }
    }

    void replied(Operation operation) {
        Operation held = current();
        if (held == null || clock.isLater(operation.time(), held.time())) {
            replied = new Replied(withoutMemory(operation, operation.time()), clock.millis());
        }
    }

    @Nullable
    Operation current() {
        if (replied != null && stored != null && clock.millis() - replied.received() > REPLY_STANDS.toMillis()) {
            replied = null;
        }
        return replied == null ? stored : replied.operation();
    }

    /** The orchestrator stores a run's operation again every so often, with nothing new but its time. */
    static boolean saysTheSame(@Nullable Operation previous, Operation next) {
        return previous != null && withoutMemory(previous, next.time()).equals(next);
    }

    private static Operation withoutMemory(Operation full, Instant time) {
        return new Operation(
                full.v(),
                full.unit(),
                time,
                full.mode(),
                full.modeSince(),
                full.run(),
                full.activity(),
                full.commands(),
                full.externalChanges(),
                full.stopWaiting(),
                full.commandFailed(),
                null,
                full.automation());
    }
}
