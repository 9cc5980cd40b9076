package dev.permeate.orchestrator.goal;

import dev.permeate.contracts.automation.TargetRules;
import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.message.Causes;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.TargetStatus;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.orchestrator.context.Cause;
import dev.permeate.orchestrator.context.Instants;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.plc.LatestScan;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Holds a run's progress against its target and its time limit.
 *
 * @param progress null while the run is awaited
 */
record RunLimits(
        UnitContext context,
        RunModel model,
        @Nullable RunGoal goal,
        @Nullable RunProgress progress) {
    /** A scheduled run has this limit if the unit has none, since a tank's sender can stick. */
    private static final Duration LONGEST_SCHEDULED = Duration.ofHours(8);

    private static final Duration LONGEST_UNREAD = Duration.ofSeconds(30);
    private static final Duration DEFAULT_SETTLE = Duration.ofSeconds(30);
    private static final RunTarget NO_TARGET = new RunTarget(null, null, null, null);

    private RunTarget until() {
        return goal == null || goal.until() == null ? NO_TARGET : goal.until();
    }

    /** Why the run must stop now; null if it may go on. */
    @Nullable
    Cause reached(LatestScan scan) {
        if (progress == null) {
            return null;
        }
        Cause met = targetMet(progress);
        if (met != null) {
            return met;
        }
        Instant endsBy = endsBy();
        if (endsBy != null && !context.now().isBefore(endsBy)) {
            String lasted = "The run has lasted " + Durations.format(Duration.between(progress.began(), endsBy));
            return context.unit().maxRun() == null
                    ? new Cause(Causes.SCHEDULE_LIMIT, lasted + ", which is the limit for a scheduled run.")
                    : new Cause(Causes.MAX_RUN, lasted + ", which is the unit's max_run.");
        }
        return unreadable(progress, scan);
    }

    private @Nullable Cause targetMet(RunProgress made) {
        RunTarget until = until();
        double gallons = made.volume().gallons();
        if (until.litres() != null && gallons * RunTarget.LITRES_PER_GALLON >= until.litres()) {
            return met("litres", new RunTarget(until.litres(), null, null, null));
        } else if (until.gallons() != null && gallons >= until.gallons()) {
            return met("gallons", new RunTarget(null, until.gallons(), null, null));
        } else if (until.durationMillis() != null && made.productionMillis(context.now()) >= until.durationMillis()) {
            return met("duration", new RunTarget(null, null, until.durationMillis(), null));
        } else if (until.tankLevel() != null && made.tank().fullFor(settle())) {
            return met(RunTarget.TANK_LEVEL, new RunTarget(null, null, null, until.tankLevel()));
        }
        return null;
    }

    private static Cause met(String part, RunTarget target) {
        return new Cause(
                Causes.target(part), "The run has reached its target of " + TargetRules.describe(target) + ".");
    }

    private @Nullable Cause unreadable(RunProgress made, LatestScan scan) {
        String tooLong = "has been unreadable for " + Durations.format(LONGEST_UNREAD);
        if (volumeTarget(until()) != null && made.counterUnreadMillis() >= LONGEST_UNREAD.toMillis()) {
            return dependsOn(model.log().gallons(), tooLong);
        } else if (until().tankLevel() == null) {
            return null;
        } else if (scan.stale(RunTarget.TANK_LEVEL)) {
            return dependsOn(RunTarget.TANK_LEVEL, "has gone stale");
        }
        return made.tank().unreadMillis() >= LONGEST_UNREAD.toMillis()
                ? dependsOn(RunTarget.TANK_LEVEL, tooLong)
                : null;
    }

    private static Cause dependsOn(String tag, String fault) {
        return new Cause(Causes.unreadable(tag), "The run's target depends on " + tag + ", which " + fault + ".");
    }

    /** The smaller of the target's two volumes, in gallons. */
    static @Nullable Double volumeTarget(RunTarget until) {
        if (until.litres() == null) {
            return until.gallons();
        }
        double gallons = until.litres() / RunTarget.LITRES_PER_GALLON;
        return until.gallons() == null ? gallons : Math.min(gallons, until.gallons());
    }

    private Duration settle() {
        return context.unit().parameters().get(RunTarget.TANK_SETTLE) instanceof Duration settle
                ? settle
                : DEFAULT_SETTLE;
    }

    private @Nullable Instant endsBy() {
        Duration limit = context.unit().maxRun();
        if (limit == null && goal != null && goal.scheduled()) {
            limit = LONGEST_SCHEDULED;
        }
        return progress == null || limit == null ? null : progress.began().plus(limit);
    }

    private @Nullable Instant durationEnds() {
        Long millis = until().durationMillis();
        return progress == null || millis == null ? null : progress.production().plusMillis(millis);
    }

    /** When the run must stop even if no scan comes; null if there is no such time. */
    @Nullable
    Instant deadline() {
        return Instants.earliest(endsBy(), progress != null && progress.producing() ? durationEnds() : null);
    }

    TargetStatus status() {
        RunGoal.OwedStop owed = goal == null ? null : goal.owed();
        boolean hasTarget = goal != null && goal.until() != null;
        return new TargetStatus(
                goal == null ? null : goal.until(),
                goal == null ? null : goal.user(),
                endsBy(),
                hasTarget ? Integer.valueOf(percent()) : null,
                progress == null ? 0 : Math.round(progress.volume().gallons() * 100) / 100.0,
                progress == null ? 0 : progress.productionMillis(context.now()),
                owed != null ? null : hasTarget ? expectedFinish() : endsBy(),
                owed == null ? null : owed.cause().code(),
                owed == null ? null : owed.cause().reason());
    }

    private int percent() {
        if (progress == null) {
            return 0;
        }
        RunTarget until = until();
        Double gallons = volumeTarget(until);
        double share = gallons == null ? 0 : progress.volume().gallons() / gallons;
        if (until.durationMillis() != null) {
            share = Math.max(share, (double) progress.productionMillis(context.now()) / until.durationMillis());
        }
        if (until.tankLevel() != null) {
            share = Math.max(share, progress.tank().share(until.tankLevel()));
        }
        return (int) Math.min(100, 100 * share);
    }

    private @Nullable Instant expectedFinish() {
        if (progress == null) {
            return null;
        }
        Double gallons = volumeTarget(until());
        Double level = until().tankLevel();
        Instant full = level == null ? null : progress.tank().expectedFull(level);
        Instant byWater = Instants.earliest(
                gallons == null ? null : progress.expectedAt(gallons), full == null ? null : full.plus(settle()));
        Instant first = Instants.earliest(byWater, durationEnds());
        return first == null ? null : Instants.earliest(first, endsBy());
    }
}
