package dev.permeate.orchestrator.schedule;

import dev.permeate.contracts.message.ScheduleStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Scheduler} keeps between inputs.
 *
 * @param missed keeps the alarm {@code schedule_missed} active
 */
public record ScheduleState(
        List<ScheduleEntry> entries, @Nullable String missed) {
    public static final ScheduleState EMPTY = new ScheduleState(List.of(), null);

    public List<ScheduleStatus> statuses(boolean runUnderWay) {
        return entries.stream().map(entry -> entry.status(runUnderWay)).toList();
    }
}
