package dev.permeate.alarms.evaluation;

import dev.permeate.alarms.observation.UnitObservation;
import java.time.Duration;
import java.util.List;

/** A unit's alarms and the observation that they were last evaluated on. Live scans and backfill each have one. */
record EvaluatedAlarms(UnitObservation observation, List<Alarm> alarms) {

    EvaluatedAlarms movedBy(Duration step) {
        return new EvaluatedAlarms(
                observation.movedBy(step),
                alarms.stream().map(alarm -> alarm.movedBy(step)).toList());
    }
}
