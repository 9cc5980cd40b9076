package dev.permeate.history.runs;

import dev.permeate.contracts.message.Event;
import org.jspecify.annotations.Nullable;

/** When and why a run ended. The reasons are the orchestrator's words. */
record LoggedEnding(
        long time, @Nullable String reason, @Nullable String stoppedBy) {
    static final String UNSEEN = "its end was not seen";

    static LoggedEnding unseen(long lastSeen, @Nullable String stoppedBy) {
        return new LoggedEnding(lastSeen, UNSEEN, stoppedBy);
    }

    /**
     * An end that only the scans show. The orchestrator missed it, so it cannot have sent a stop at that time.
     *
     * @param stoppedBy who had stopped the run before the orchestrator lost track of it
     * @param byItself whether the PLC's timers can have ended it
     */
    static LoggedEnding scanned(long time, @Nullable String stoppedBy, boolean byItself) {
        if (stoppedBy != null && !stoppedBy.equals(Event.PANEL)) {
            return new LoggedEnding(time, "stopped by command", stoppedBy);
        }
        return byItself && stoppedBy == null
                ? new LoggedEnding(time, "completed", null)
                : new LoggedEnding(time, "stopped at the panel", Event.PANEL);
    }

    boolean seen() {
        return !UNSEEN.equals(reason);
    }

    LoggedEnding notBefore(long earliest) {
        return new LoggedEnding(Math.max(time, earliest), reason, stoppedBy);
    }
}
