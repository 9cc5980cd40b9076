package dev.permeate.systemtests.drill.judge;

import java.time.Instant;

/** A broken promise, and where to look for its cause. */
public record Violation(Kind kind, String unit, Instant at, String detail) {
    public enum Kind {
        DUPLICATE("Duplicate writes"),
        UNDOCUMENTED("Writes outside the documented sequences"),
        LATE("Late writes"),
        STUCK("Stuck pulses"),
        LOST_STOP("Stops neither carried out nor reported failed"),
        STARTED_TWICE("Schedules that ran twice"),
        STARTED_OFF_TIME("Schedules that ran early or late"),
        STARTED_LOCKED_OUT("Starts during a lock-out"),
        OVERRUN("Runs past their target with no alarm"),
        UNEXPLAINED("Automatic acts with no true cause in the journal"),
        SLOW_TAKEOVER("Scans that resumed too slowly"),
        NO_RECOVERY("Failures to recover");

        private final String label;

        Kind(String label) {
            this.label = label;
        }

        public String label() {
            return label;
        }
    }
}
