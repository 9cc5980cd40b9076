package dev.permeate.alarms.evaluation;

import com.fasterxml.jackson.databind.JsonNode;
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

/** Turns a unit's state into its record on the alarms topic, and back. The field names here are a stored format. */
public final class Storage {
    private static final int FORMAT = 1;
    private static final StoredFormat<Memory> MEMORY = new StoredFormat<>(Memory.class, FORMAT);

    /**
     * What {@link UnitAlarms#memory} holds.
     *
     * @param duty null for an idle unit
     */
    record Memory(
            int v,
            @Nullable Instant newest,
            CommandFacts commands,
            Map<String, Stillness> stillness,
            Map<String, Episode> episodes,
            Map<String, Countdown> countdowns,
            List<Answer> answers,
            @Nullable Held backfill,
            @Nullable Duty duty) {}

    /** @param alarms only those that are active, disabled, suppressed or counting down */
    record Held(Instant from, @Nullable Instant scanned, Map<String, Stillness> stillness, List<Alarm> alarms) {}

    private Storage() {}

    public static UnitAlarms write(String unit, Watch watch, Instant now) {
        Map<String, Episode> episodes = new TreeMap<>();
        Map<String, Countdown> countdowns = new TreeMap<>();
        for (Alarm alarm : watch.live.alarms()) {
            if (alarm.episode() != null) {
                episodes.put(alarm.state().id(), alarm.episode());
            }
            if (alarm.countdown() != null) {
                countdowns.put(alarm.state().id(), alarm.countdown());
            }
        }
        Evidence evidence = watch.live.evidence();
        Memory memory = new Memory(
                FORMAT,
                watch.dating.newest(),
                Objects.requireNonNullElse(evidence.commands(), CommandFacts.NONE),
                evidence.stillness(),
                episodes,
                countdowns,
                watch.answers,
                watch.backfill == null ? null : held(watch.backfill),
                watch.duty == Duty.IDLE ? null : watch.duty);
        return new UnitAlarms(Message.VERSION, unit, now, watch.alarms(), Json.tree(memory));
    }

    /** A record without a memory still gives its conditions. */
    public static Watch read(UnitAlarms stored, Instant now) {
        JsonNode tree = stored.memory();
        Memory memory = tree == null || tree.isNull()
                ? new Memory(FORMAT, null, CommandFacts.NONE, Map.of(), Map.of(), Map.of(), List.of(), null, null)
                : MEMORY.read(Json.write(tree));
        List<Alarm> alarms = stored.alarms().stream()
                .map(state -> new Alarm(
                        state,
                        memory.episodes().get(state.id()),
                        memory.countdowns().get(state.id())))
                .toList();
        Track live = new Track(Evidence.awaited(memory.newest(), memory.commands(), memory.stillness()), alarms);
        Held held = memory.backfill();
        return new Watch(
                null,
                Reception.from(now),
                Dating.after(memory.newest()),
                live,
                held == null ? null : stretch(held),
                memory.answers(),
                Objects.requireNonNullElse(memory.duty(), Duty.IDLE));
    }

    private static Held held(Stretch stretch) {
        Evidence evidence = stretch.track().evidence();
        List<Alarm> alarms = stretch.track().alarms().stream()
                .filter(alarm -> alarm.state().active()
                        || !alarm.state().enabled()
                        || alarm.state().suppressed()
                        || alarm.countdown() != null)
                .toList();
        return new Held(stretch.from(), evidence.scanned(), evidence.stillness(), alarms);
    }

    private static Stretch stretch(Held held) {
        return new Stretch(
                held.from(), new Track(Evidence.awaited(held.scanned(), null, held.stillness()), held.alarms()));
    }
}
