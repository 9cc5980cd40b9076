package dev.permeate.gateway.application.live;

import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.TargetStatus;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How the run under way, or the one that a start is bringing about, will end by itself.
 *
 * @param until null if only a time limit, a flush or a stop that is owed ends the run
 * @param user who set the target; system for a schedule
 * @param live false while the link is down or the orchestrator is silent. The figures are then the last known
 * @param progress from 0 to 100, of the part that is furthest along
 * @param gallons made so far in this run
 * @param litres the same in litres
 * @param production time in production so far
 * @param expectedFinish null unless the figures are live, and show how fast the run is going
 * @param endsBy when max_run, or the limit of a scheduled run, stops it at the latest
 * @param stopCause set once the stop is owed
 * @param stopReason the same in a sentence
 */
public record TargetView(
        @Nullable Until until,
        @Nullable String user,
        boolean live,
        @Nullable Integer progress,
        double gallons,
        double litres,
        String production,
        @Nullable Instant expectedFinish,
        @Nullable Instant endsBy,
        @Nullable String stopCause,
        @Nullable String stopReason) {
    /** While scans come, the orchestrator reports on a target every 5 s, and on a run that has only a time limit every 30 s. */
    private static final Duration SILENCE = Duration.ofSeconds(15);

    private static final Duration SILENCE_WITHOUT_TARGET = Duration.ofSeconds(40);

    public static @Nullable TargetView of(UnitReading reading, Operation operation) {
        TargetStatus target = operation.automationOrNone().target();
        if (target == null) {
            return null;
        }
        boolean live = isLive(reading, operation, target.until() == null ? SILENCE_WITHOUT_TARGET : SILENCE);
        return new TargetView(
                Until.of(target.until()),
                target.user(),
                live,
                target.percent(),
                hundredths(target.gallons()),
                hundredths(target.gallons() * RunTarget.LITRES_PER_GALLON),
                Durations.format(Duration.ofSeconds(target.productionMillis() / 1000)),
                live ? target.expectedFinish() : null,
                target.endsBy(),
                target.stopCause(),
                target.stopReason());
    }

    private static boolean isLive(UnitReading reading, Operation operation, Duration silence) {
        Instant scanned = reading.time();
        return reading.link() == Link.UP
                && scanned != null
                && scanned.isBefore(
                        operation.time().plus(silence).plus(reading.unit().staleAfter()));
    }

    private static double hundredths(double amount) {
        return Math.round(amount * 100) / 100.0;
    }
}
