package dev.permeate.alarms.evaluation;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.alarms.observation.AutomationFacts;
import dev.permeate.alarms.observation.CommandFacts;
import dev.permeate.alarms.observation.RunStatus;
import dev.permeate.alarms.observation.ScanArrivals;
import dev.permeate.alarms.observation.ScanTimestamps;
import dev.permeate.alarms.observation.UnchangedValue;
import dev.permeate.alarms.observation.UnitObservation;
import dev.permeate.bus.units.StoredFormat;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.UnitAlarms;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Turns a unit's state into its record on the alarms topic, and back.
 * The fields of {@link Memory}, and of every record within it, are a stored format.
 */
public final class StoredAlarms {
    private static final int FORMAT = 1;
    private static final StoredFormat<Memory> MEMORY = new StoredFormat<>(Memory.class, FORMAT);

    /**
     * What {@link UnitAlarms#memory} holds.
     *
     * @param duty null for an idle unit
     * @param automation null if it would be {@link AutomationFacts#NONE}
     */
    record Memory(
            int v,
            @Nullable Instant newest,
            CommandFacts commands,
            Map<String, UnchangedValue> stillness,
            Map<String, Episode> episodes,
            Map<String, RunningDelay> countdowns,
            List<ActionResult> answers,
            @Nullable StoredBackfill backfill,
            @Nullable RunStatus duty,
            @Nullable AutomationFacts automation) {}

    /** @param alarms only those that are active, disabled, suppressed or counting down */
    record StoredBackfill(
            Instant from, @Nullable Instant scanned, Map<String, UnchangedValue> stillness, List<Alarm> alarms) {}

    private StoredAlarms() {}

    public static UnitAlarms write(String unit, MonitoredUnit monitored, Instant now) {
        Map<String, Episode> episodes = new TreeMap<>();
        Map<String, RunningDelay> countdowns = new TreeMap<>();
        for (Alarm alarm : monitored.live.alarms()) {
            if (alarm.episode() != null) {
                episodes.put(alarm.state().id(), alarm.episode());
            }
            if (alarm.runningDelay() != null) {
                countdowns.put(alarm.state().id(), alarm.runningDelay());
            }
        }
        UnitObservation observation = monitored.live.observation();
        Memory memory = new Memory(
                FORMAT,
                monitored.timestamps.newest(),
                Objects.requireNonNullElse(observation.commands(), CommandFacts.NONE),
                observation.unchanged(),
                episodes,
                countdowns,
                monitored.actionResults,
                monitored.backfill == null ? null : storedBackfill(monitored.backfill),
                monitored.runStatus == RunStatus.IDLE ? null : monitored.runStatus,
                monitored.automation.equals(AutomationFacts.NONE) ? null : monitored.automation);
        return new UnitAlarms(Message.VERSION, unit, now, monitored.alarms(), Json.tree(memory));
    }

    /** A record without a memory still gives its conditions. */
    public static MonitoredUnit read(UnitAlarms stored, Instant now) {
        JsonNode tree = stored.memory();
        Memory memory = tree == null || tree.isNull()
                ? new Memory(FORMAT, null, CommandFacts.NONE, Map.of(), Map.of(), Map.of(), List.of(), null, null, null)
                : MEMORY.read(Json.write(tree));
        List<Alarm> alarms = stored.alarms().stream()
                .map(state -> new Alarm(
                        state,
                        memory.episodes().get(state.id()),
                        memory.countdowns().get(state.id())))
                .toList();
        EvaluatedAlarms live = new EvaluatedAlarms(
                UnitObservation.awaited(memory.newest(), memory.commands(), memory.stillness()), alarms);
        StoredBackfill storedBackfill = memory.backfill();
        return new MonitoredUnit(
                null,
                ScanArrivals.from(now),
                ScanTimestamps.after(memory.newest()),
                live,
                storedBackfill == null ? null : period(storedBackfill),
                memory.answers(),
                Objects.requireNonNullElse(memory.duty(), RunStatus.IDLE),
                Objects.requireNonNullElse(memory.automation(), AutomationFacts.NONE)
                        .notAheadOf(now));
    }

    private static StoredBackfill storedBackfill(BackfillPeriod period) {
        UnitObservation observation = period.evaluated().observation();
        List<Alarm> alarms = period.evaluated().alarms().stream()
                .filter(alarm -> alarm.state().active()
                        || !alarm.state().enabled()
                        || alarm.state().suppressed()
                        || alarm.runningDelay() != null)
                .toList();
        return new StoredBackfill(period.from(), observation.scanned(), observation.unchanged(), alarms);
    }

    private static BackfillPeriod period(StoredBackfill storedBackfill) {
        return new BackfillPeriod(
                storedBackfill.from(),
                new EvaluatedAlarms(
                        UnitObservation.awaited(storedBackfill.scanned(), null, storedBackfill.stillness()),
                        storedBackfill.alarms()));
    }
}
