package dev.permeate.alarms.evaluation;

import java.time.Instant;

/** An unbroken series of backfill scans, from the time of its first scan to the last one that was evaluated. */
record BackfillPeriod(Instant from, EvaluatedAlarms evaluated) {}
