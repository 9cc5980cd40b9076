package dev.permeate.history.membrane;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A run that had steady production, with its means in that time. */
record MeasuredRun(
        String id,
        Instant started,
        double flowPerPsi,
        @Nullable Double tds,
        @Nullable Double celsius) {}
