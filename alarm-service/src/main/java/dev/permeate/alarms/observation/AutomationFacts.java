package dev.permeate.alarms.observation;

import dev.permeate.contracts.message.Automation;
import dev.permeate.contracts.message.ServiceStatus;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the orchestrator last said of a unit's schedules and lay-up.
 *
 * @param scheduleMissed which time was missed and why; null if none was
 * @param layUp the latest one. It is kept when it has ended, because backfill from that time may still come
 */
public record AutomationFacts(
        @Nullable String scheduleMissed, @Nullable LayUp layUp) {
    public static final AutomationFacts NONE = new AutomationFacts(null, null);

    /**
     * @param reported its beginning as the orchestrator dates it, which tells one lay-up from the next
     * @param from its beginning, moved by each step of the clock since
     * @param until null while it lasts
     */
    public record LayUp(
            Instant reported, Instant from, @Nullable Instant until) {
        public boolean covers(Instant time) {
            return !time.isBefore(from) && (until == null || time.isBefore(until));
        }
    }

    public boolean laidUp() {
        return layUp != null && layUp.until() == null;
    }

    public AutomationFacts after(Automation automation, Instant now) {
        ServiceStatus service = automation.service();
        LayUp next = layUp;
        if (service != null && service.state() == ServiceStatus.State.LAID_UP) {
            if (next == null || next.until() != null || !next.reported().equals(service.since())) {
                next = new LayUp(service.since(), ScanTimestamps.notAhead(service.since(), now), null);
            }
        } else if (next != null && next.until() == null) {
            Instant until = service == null ? now : ScanTimestamps.notAhead(service.since(), now);
            next = new LayUp(next.reported(), next.from(), until);
        }
        return new AutomationFacts(automation.scheduleMissed(), next);
    }

    /** A lay-up that has ended stays where it was, like the backfill that it is kept for. */
    public AutomationFacts movedBy(Duration step) {
        return layUp == null || !laidUp() ? this : beginning(layUp, layUp.from().plus(step));
    }

    /** A lay-up dated in the future, as after the clock was set back unseen, would hide a run until then. */
    public AutomationFacts notAheadOf(Instant now) {
        return layUp == null || !laidUp() ? this : beginning(layUp, ScanTimestamps.notAhead(layUp.from(), now));
    }

    private AutomationFacts beginning(LayUp current, Instant from) {
        return new AutomationFacts(scheduleMissed, new LayUp(current.reported(), from, null));
    }
}
