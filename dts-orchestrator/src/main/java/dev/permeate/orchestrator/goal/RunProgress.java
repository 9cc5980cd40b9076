package dev.permeate.orchestrator.goal;

import dev.permeate.contracts.message.Operation.Run;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.plan.Modes;
import dev.permeate.orchestrator.plc.LatestScan;
import dev.permeate.orchestrator.plc.Observation;
import dev.permeate.orchestrator.run.RunTracker;
import dev.permeate.orchestrator.run.StepTimer;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the run under way has made so far. Every run is measured, since any may be given a target later.
 *
 * @param began when the run did. After a gap that leaves it unclear whether this is a new run, when the old one did
 * @param scanned the time of the last scan that is in these figures
 * @param production when production began, or while {@code producing} is false, when the timers will have got there
 * @param flow the last product flow that was read, in gallons a minute
 * @param counterUnreadMillis for how long the answered scans have had no water counter
 */
public record RunProgress(
        String run,
        Instant began,
        Instant scanned,
        Instant production,
        boolean producing,
        double flow,
        VolumeMeter volume,
        long counterUnreadMillis,
        TankWatch tank) {
    /** Stands in for a flow that has never been read, so that the counter can still be held to the time. */
    private static final double ASSUMED_FLOW = 1;

    private static final double SECONDS_A_MINUTE = 60;
    private static final Duration FURTHEST = Duration.ofDays(365);

    /** @param scan the last one, which may be from just before the run */
    static RunProgress beginning(UnitContext context, RunModel model, Run run, Instant began, LatestScan scan) {
        boolean fresh = scan.freshAt(run.started(), context.unit()) && scan.freshAt(context.now(), context.unit());
        VolumeMeter volume = VolumeMeter.from(fresh ? scan.number(model.log().gallons()) : null);
        boolean producing = run.step().equals(model.log().step());
        Instant since = run.stepStarted();
        Instant scanned = fresh && scan.time().isAfter(since) ? scan.time() : since;
        return new RunProgress(run.id(), began, scanned, since, producing, ASSUMED_FLOW, volume, 0, TankWatch.NONE);
    }

    /** @param levelTarget the tank level at which the run is to stop, if it has one */
    RunProgress after(
            UnitContext context, RunModel model, RunTracker runs, LatestScan scan, @Nullable Double levelTarget) {
        if (!scan.answered() || !scan.time().isAfter(scanned)) {
            return this;
        }
        Run current = Objects.requireNonNull(runs.underWay());
        StepTimer timer = runs.last().timer();
        boolean producingNow = producing || current.step().equals(model.log().step()) || producingUnseen(model, scan);
        Instant from = producing ? production : productionBegins(model, current, timer, producingNow);
        double flowNow =
                Math.max(0, Objects.requireNonNullElse(scan.number(model.log().flow()), flow));
        long millis = scan.time().toEpochMilli() - scanned.toEpochMilli();
        long longestStep = context.unit().staleAfter().toMillis();

        VolumeMeter meter = volume;
        if (producingNow) {
            boolean gap = millis > longestStep;
            double meanFlow = !producing ? flowNow : gap ? Math.max(flow, flowNow) : (flow + flowNow) / 2;
            double seconds = Math.max(0, seconds(from.isAfter(scanned) ? from : scanned, scan.time()));
            meter = meter.afterFlow(meanFlow / SECONDS_A_MINUTE, seconds, gap ? millis / 1000.0 : 0);
        }
        Double counter = scan.number(model.log().gallons());
        long watchedMillis = Math.min(millis, longestStep);
        return new RunProgress(
                run,
                began,
                scan.time(),
                from,
                producingNow,
                flowNow,
                counter == null ? meter : meter.afterReading(counter, timer == null ? 1 : timer.speed()),
                counter == null ? counterUnreadMillis + watchedMillis : 0,
                tank.after(scan, watchedMillis, producingNow, levelTarget));
    }

    /** Behind another screen the steps do not show, but the PLC still goes through them. */
    private boolean producingUnseen(RunModel model, LatestScan scan) {
        Observation seen = scan.observation();
        Integer mode = seen.mode(model);
        return (mode == null || Modes.indexOf(model, mode) < 0)
                && seen.pumpOn(model)
                && scan.time().isAfter(production);
    }

    /** Production that is first seen after a gap has begun when the timers led there, or when it was seen if that is sooner. */
    private Instant productionBegins(RunModel model, Run current, @Nullable StepTimer timer, boolean begun) {
        if (!begun) {
            return timer == null
                    ? production
                    : timer.expectedAt(model, model.log().step());
        }
        Instant earliest = production.isAfter(scanned) ? production : scanned;
        boolean seen = current.step().equals(model.log().step());
        return seen && current.stepStarted().isBefore(earliest) ? current.stepStarted() : earliest;
    }

    RunProgress forNewTarget() {
        return new RunProgress(
                run, began, scanned, production, producing, flow, volume, counterUnreadMillis, tank.forNewTarget());
    }

    long productionMillis(Instant now) {
        return producing ? Math.max(0, now.toEpochMilli() - production.toEpochMilli()) : 0;
    }

    /** Null while no water is being made. */
    @Nullable
    Instant expectedAt(double gallons) {
        double pace = volume.calibration().ratio() * flow / SECONDS_A_MINUTE;
        return producing && pace > 0 ? after(scanned, (gallons - volume.gallons()) / pace) : null;
    }

    static double seconds(Instant from, Instant to) {
        return (to.toEpochMilli() - from.toEpochMilli()) / 1000.0;
    }

    /** Null if that is too far off to mean anything. */
    static @Nullable Instant after(Instant time, double seconds) {
        return seconds > FURTHEST.toSeconds() ? null : time.plusMillis(Math.round(Math.max(0, seconds) * 1000));
    }
}
