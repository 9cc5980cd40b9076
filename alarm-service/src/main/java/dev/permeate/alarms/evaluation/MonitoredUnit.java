package dev.permeate.alarms.evaluation;

import dev.permeate.alarms.observation.AutomationFacts;
import dev.permeate.alarms.observation.CommandFacts;
import dev.permeate.alarms.observation.RunStatus;
import dev.permeate.alarms.observation.ScanArrivals;
import dev.permeate.alarms.observation.ScanTimestamps;
import dev.permeate.alarms.observation.UnitObservation;
import dev.permeate.contracts.message.AlarmState;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that the service keeps of one unit. It is never changed in place.
 */
public final class MonitoredUnit {
    /** The rules that the alarms were last evaluated by; null until the first input after it is made or restored. */
    final @Nullable Rules rules;

    final ScanArrivals arrivals;
    final ScanTimestamps timestamps;
    final EvaluatedAlarms live;
    final @Nullable BackfillPeriod backfill;
    final List<ActionResult> actionResults;
    final RunStatus runStatus;
    final AutomationFacts automation;

    MonitoredUnit(
            @Nullable Rules rules,
            ScanArrivals arrivals,
            ScanTimestamps timestamps,
            EvaluatedAlarms live,
            @Nullable BackfillPeriod backfill,
            List<ActionResult> actionResults,
            RunStatus runStatus,
            AutomationFacts automation) {
        this.rules = rules;
        this.arrivals = arrivals;
        this.timestamps = timestamps;
        this.live = live;
        this.backfill = backfill;
        this.actionResults = actionResults;
        this.runStatus = runStatus;
        this.automation = automation;
    }

    /** A unit that has never been seen. */
    public static MonitoredUnit begin(Instant now) {
        return begin(List.of(), now);
    }

    static MonitoredUnit begin(List<Alarm> alarms, Instant now) {
        EvaluatedAlarms live = new EvaluatedAlarms(UnitObservation.awaited(null, CommandFacts.NONE, Map.of()), alarms);
        return new MonitoredUnit(
                null,
                ScanArrivals.from(now),
                ScanTimestamps.after(null),
                live,
                null,
                List.of(),
                RunStatus.IDLE,
                AutomationFacts.NONE);
    }

    /**
     * The state after a step of the clock. The backfill is not moved, because it goes only by its scans' timestamps.
     */
    public MonitoredUnit movedBy(Duration step, Instant now) {
        return new MonitoredUnit(
                rules,
                arrivals.movedBy(step),
                timestamps.movedBy(step, now),
                live.movedBy(step),
                backfill,
                actionResults.stream().map(result -> result.movedBy(step)).toList(),
                runStatus,
                automation.movedBy(step).notAheadOf(now));
    }

    MonitoredUnit removed(EvaluatedAlarms kept) {
        return new MonitoredUnit(
                rules, arrivals, timestamps, kept, backfill, actionResults, RunStatus.REMOVED, automation);
    }

    public List<AlarmState> alarms() {
        return live.alarms().stream().map(Alarm::state).toList();
    }
}
