package dev.permeate.orchestrator.state;

import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.Schedule;
import dev.permeate.contracts.message.ScheduleStatus;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The stored shapes of a unit's automation, under the same rules as {@link StoredMemory}. */
final class StoredAutomation {
    private StoredAutomation() {}

    record Goal(
            StoredMemory.@Nullable Ref start,
            @Nullable String run,
            Instant since,
            @Nullable Instant startEnded,
            boolean mayRun,
            @Nullable RunTarget until,
            @Nullable String user,
            @Nullable Owed owed) {}

    record Owed(
            String cause,
            String reason,
            int tries,
            @Nullable Instant nextTry) {}

    record Progress(
            String run,
            Instant began,
            Instant scanned,
            Instant production,
            boolean producing,
            double flow,
            Volume volume,
            long counterUnreadMillis,
            Tank tank) {}

    record Volume(
            double counted,
            double flowedUncounted,
            double calibrationCounted,
            double calibrationFlowed,
            @Nullable Double reading,
            double flowed,
            double mostFlowed,
            double seconds,
            boolean watched,
            @Nullable Doubt doubt) {}

    record Doubt(int rises, double gallons, double flowed, double pace) {}

    record Tank(
            @Nullable Level first,
            @Nullable Level last,
            @Nullable Instant fullSince,
            long unreadMillis) {}

    record Level(Instant time, double value) {}

    record Entry(
            Schedule schedule,
            String user,
            Instant saved,
            Instant next,
            boolean skip,
            @Nullable Instant used,
            ScheduleStatus.@Nullable Occurrence last) {}

    record Alarm(String id, boolean active, boolean acked, Instant since) {}
}
