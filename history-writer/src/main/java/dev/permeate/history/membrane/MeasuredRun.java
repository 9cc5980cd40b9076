package dev.permeate.history.membrane;

import java.time.Instant;

/** A run that had steady production. */
record MeasuredRun(String id, Instant started, double flowPerPsi) {}
