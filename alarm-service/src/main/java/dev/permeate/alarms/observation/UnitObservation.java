package dev.permeate.alarms.observation;

import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.AlarmRule;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of a unit at one moment.
 *
 * @param scanned the time of the last scan, kept also when its values have gone stale
 * @param lastGood the time of the last scan that was answered
 * @param missing the status of a tag that is in neither map
 * @param linkUp null while it is too early to tell
 * @param commands null in backfill, which says nothing of them
 */
public record UnitObservation(
        Phase phase,
        @Nullable Instant scanned,
        @Nullable Instant lastGood,
        Map<String, Object> values,
        Map<String, Status> bad,
        Status missing,
        @Nullable Boolean linkUp,
        @Nullable CommandFacts commands,
        Map<String, UnchangedValue> unchanged) {

    /** The name under which {@link #value} gives the time of the last scan. No tag can have it. */
    public static final String SCAN_TIME = "scan time";

    public enum Phase {
        /** The unit is new to this replica and its first scan is not overdue yet. */
        AWAITED,
        SCANNING,
        SILENT
    }

    public static UnitObservation awaited(
            @Nullable Instant scanned, @Nullable CommandFacts commands, Map<String, UnchangedValue> unchanged) {
        Status missing = Status.BAD_WAITING_FOR_INITIAL_DATA;
        return new UnitObservation(
                Phase.AWAITED, scanned, null, Map.of(), Map.of(), missing, null, commands, unchanged);
    }

    public UnitObservation withScan(Snapshot snapshot, Instant at, Set<String> watched, Duration staleAfter) {
        if (snapshot.link() != Link.UP) {
            Status down = Status.BAD_COMMUNICATION_ERROR;
            return new UnitObservation(
                    Phase.SCANNING, at, lastGood, Map.of(), Map.of(), down, false, commands, unchanged);
        }
        Map<String, UnchangedValue> next = watched.isEmpty() ? Map.of() : new HashMap<>();
        for (String tag : watched) {
            Object value = snapshot.values().get(tag);
            UnchangedValue before = unchanged.get(tag);
            if (value != null) {
                next.put(tag, before == null ? UnchangedValue.of(value, at) : before.next(value, at, staleAfter));
            } else if (before != null) {
                next.put(tag, before);
            }
        }
        Status unknown = Status.BAD_WAITING_FOR_INITIAL_DATA;
        return new UnitObservation(
                Phase.SCANNING, at, at, snapshot.values(), snapshot.bad(), unknown, true, commands, next);
    }

    /** The observation when no scan has come in time. If the silence is excused, the link is unknown and not down. */
    public UnitObservation silent(boolean excused) {
        Status status = missing == Status.BAD_COMMUNICATION_ERROR || scanned == null
                ? missing
                : Status.UNCERTAIN_LAST_USABLE_VALUE;
        return excused
                ? new UnitObservation(
                        Phase.SILENT, scanned, null, Map.of(), Map.of(), status, null, commands, unchanged)
                : new UnitObservation(
                        Phase.SILENT, scanned, lastGood, Map.of(), Map.of(), status, false, commands, unchanged);
    }

    public UnitObservation withCommands(CommandFacts facts) {
        return new UnitObservation(phase, scanned, lastGood, values, bad, missing, linkUp, facts, unchanged);
    }

    public UnitObservation movedBy(Duration step) {
        Map<String, UnchangedValue> moved = new HashMap<>(unchanged);
        moved.replaceAll((tag, still) -> still.movedBy(step));
        return new UnitObservation(
                phase,
                scanned == null ? null : scanned.plus(step),
                lastGood == null ? null : lastGood.plus(step),
                values,
                bad,
                missing,
                linkUp,
                commands,
                moved);
    }

    /** A fact or a Good tag's value. */
    @Nullable
    public Object value(String name) {
        return switch (name) {
            case AlarmRule.LINK_UP -> linkUp;
            case AlarmRule.STOP_WAITING -> commands == null ? null : commands.stopWaiting();
            case AlarmRule.COMMAND_FAILED -> commands == null ? null : commands.commandFailed();
            case SCAN_TIME -> scanned;
            default -> values.get(name);
        };
    }

    /** Why a name has no value. */
    Status fault(String name) {
        return bad.getOrDefault(name, missing);
    }

    /** Whether the expression could have another result now than on the earlier observation. */
    public boolean differsFor(@Nullable Expression expression, UnitObservation earlier) {
        if (expression == null) {
            return false;
        }
        if (!expression.watched().isEmpty()) {
            return true;
        }
        for (String name : expression.names()) {
            Object value = value(name);
            if (!Objects.equals(value, earlier.value(name)) || (value == null && fault(name) != earlier.fault(name))) {
                return true;
            }
        }
        return false;
    }

    public boolean passedCheckpoint(UnitObservation earlier) {
        for (Map.Entry<String, UnchangedValue> entry : unchanged.entrySet()) {
            UnchangedValue before = earlier.unchanged.get(entry.getKey());
            if (entry.getValue().checkpoint() != (before == null ? 0 : before.checkpoint())) {
                return true;
            }
        }
        return false;
    }
}
