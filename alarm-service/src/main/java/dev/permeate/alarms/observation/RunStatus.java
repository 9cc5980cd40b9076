package dev.permeate.alarms.observation;

import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Named;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.sequence.RunModel;
import org.jspecify.annotations.Nullable;

/**
 * Whether a unit was running when last seen, which decides whether its removal raises an alarm. It is taken from the
 * scans, because the orchestrator ends the run of a removed unit, perhaps before this service has read the edit.
 */
public enum RunStatus implements Named {
    IDLE,
    /** A run is under way, the pump is on, or a stop is waiting. */
    RUNNING,
    /** It has left the fleet file, and the journal says so. */
    REMOVED;

    public RunStatus after(Snapshot scan, @Nullable RunModel runs, boolean stopWaiting) {
        if (stopWaiting) {
            return RUNNING;
        }
        if (runs == null) {
            return scan.link() == Link.UP ? IDLE : this;
        }
        Object pump = scan.values().get(runs.pump());
        if (Boolean.TRUE.equals(pump)) {
            return RUNNING;
        }
        if (!(scan.values().get(runs.mode()) instanceof Number mode)) {
            return this;
        }
        if (runs.step(mode.intValue()).isPresent()) {
            return RUNNING;
        }
        // Any other mode is a screen on the panel, behind which a run goes on.
        return runs.idle().contains(mode.intValue()) ? IDLE : this;
    }
}
