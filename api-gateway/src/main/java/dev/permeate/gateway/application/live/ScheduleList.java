package dev.permeate.gateway.application.live;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Automation;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A unit's schedules.
 *
 * @param unattended whether the fleet file allows the unit to have schedules
 * @param held why no schedule would run just now; null if they would, or if there are none
 * @param awaitsResume they came from a backup, and do not run until someone resumes them
 */
public record ScheduleList(
        List<ScheduleView> schedules,
        boolean unattended,
        @Nullable String held,
        boolean awaitsResume) {

    public static ScheduleList of(Unit unit, Automation automation) {
        return new ScheduleList(
                automation.schedules().stream().map(ScheduleView::of).toList(),
                unit.unattended(),
                automation.schedulesHeld(),
                Boolean.TRUE.equals(automation.awaitsResume()));
    }

    public ScheduleView find(String id) {
        return schedules.stream()
                .filter(schedule -> schedule.id().equals(id))
                .findFirst()
                .orElseThrow(() -> unknown(id));
    }

    public static RefusedException unknown(String id) {
        return new Refusal.NotFound(
                        CommandReply.Refusal.UNKNOWN_SCHEDULE.text(), "This unit has no schedule '" + id + "'")
                .exception();
    }
}
