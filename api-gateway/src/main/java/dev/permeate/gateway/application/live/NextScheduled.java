package dev.permeate.gateway.application.live;

import dev.permeate.contracts.message.Automation;
import dev.permeate.contracts.message.ScheduleStatus;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The earliest coming time of a unit's schedules.
 *
 * @param schedule its id
 * @param held why it would not run as things stand
 */
public record NextScheduled(
        String schedule,
        String command,
        Instant time,
        @Nullable String held) {

    static @Nullable NextScheduled of(Automation automation) {
        NextScheduled earliest = null;
        for (ScheduleStatus status : automation.schedules()) {
            Instant next = status.next();
            if (next != null && (earliest == null || next.isBefore(earliest.time()))) {
                earliest = new NextScheduled(
                        status.schedule().id(), status.schedule().command(), next, automation.schedulesHeld());
            }
        }
        return earliest;
    }
}
