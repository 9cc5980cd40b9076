package dev.permeate.orchestrator.run;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.orchestrator.plc.Observation;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of the latest observations of a unit, to judge the next one by.
 *
 * @param time of the latest observation that showed the mode
 * @param beforeFlush when a step before the flush was last seen
 * @param timer that of the step in which the run under way was last seen
 * @param water null unless that step is production
 */
public record LastObservation(
        Instant time,
        Instant beforeFlush,
        @Nullable StepTimer timer,
        @Nullable TrailingMode trailing,
        @Nullable WaterCount water) {
    public static final LastObservation NONE = new LastObservation(Instant.EPOCH, Instant.EPOCH, null, null, null);

    /** While a run is under way this is stored at least so often, so a stored time may be this much too early. */
    public static final Duration STORED_EVERY = Duration.ofSeconds(30);

    /** A time further ahead than this was stored before the clock was set back, and must not block all later ones. */
    private static final long MAX_AHEAD_SECONDS = 5;

    /**
     * The mode before the last change. Scans and our own reads overlap, and the scanned mode may trail its register, so
     * just after one source has shown a change the other may still show the old mode. That is not a change back.
     *
     * @param scanned which source may still show it
     */
    public record TrailingMode(int mode, boolean scanned, Instant until) {}

    /** Whether there is a gap in the observations, if the next is made at that time. */
    boolean gapUntil(Instant next, Unit unit) {
        return next.toEpochMilli() - time.toEpochMilli() > unit.staleAfter().toMillis();
    }

    boolean outdates(Observation seen, int mode, Instant now) {
        boolean older =
                seen.scanned() ? !seen.time().isAfter(time) : seen.time().isBefore(time);
        if (older && time.getEpochSecond() - now.getEpochSecond() <= MAX_AHEAD_SECONDS) {
            return true;
        }
        return trailing != null
                && trailing.mode() == mode
                && trailing.scanned() == seen.scanned()
                && !seen.time().isAfter(trailing.until());
    }
}
