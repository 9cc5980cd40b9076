package dev.permeate.gateway.rest.v1;

import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.gateway.application.live.UnitReading;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Values sorted into v1's six groups, each keyed by register number. A value that is not Good is in none. */
record Groups(
        Map<String, Entries.Sensor> sensors,
        Map<String, Entries.Timer> timers,
        Map<String, Entries.ClockField> rtc,
        Map<String, Entries.Output> outputs,
        Map<String, Entries.Total> runtime,
        Map<String, Entries.Total> waterCounters) {
    static final String RTC = "rtc";
    static final String OUTPUTS = "outputs";
    static final String RUNTIME = "runtime";
    static final String WATER_COUNTERS = "water_counters";

    static Groups empty() {
        return new Groups(
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                new LinkedHashMap<>());
    }

    static Groups of(UnitReading reading) {
        Groups groups = empty();
        Profile profile = reading.unit().profile();
        for (Tag tag : profile.tags().values()) {
            Object value = reading.values().get(tag.name());
            List<Integer> words = reading.raw().getOrDefault(tag.name(), List.of());
            if (value instanceof Number number) {
                groups.add(profile, tag, number, words);
            } else if (value != null && tag.group().equals(OUTPUTS) && !words.isEmpty()) {
                groups.add(Entries.Output.of(profile, tag.address(), words.get(0)));
            }
        }
        return groups;
    }

    /** Whether v1 shows the tag as an entry of its own. */
    static boolean shows(Tag tag) {
        return V1Layout.V1.sensorGroups().contains(tag.group())
                || V1Layout.V1.timerGroups().contains(tag.group())
                || List.of(RTC, RUNTIME, WATER_COUNTERS).contains(tag.group());
    }

    void add(Profile profile, Tag tag, Number value, List<Integer> words) {
        String key = Integer.toString(tag.address());
        String group = tag.group();
        if (V1Layout.V1.sensorGroups().contains(group)) {
            sensors.put(key, Entries.Sensor.of(tag, value));
        } else if (V1Layout.V1.timerGroups().contains(group)) {
            timers.put(key, Entries.Timer.of(profile, tag, value));
        } else if (group.equals(RTC)) {
            rtc.put(key, new Entries.ClockField(tag.label(), value, tag.unit()));
        } else if (group.equals(RUNTIME) && words.size() == 2) {
            runtime.put(key, Entries.Total.of(tag, value, words));
        } else if (group.equals(WATER_COUNTERS) && words.size() == 2) {
            waterCounters.put(key, Entries.Total.of(tag, value, words));
        }
    }

    void add(Entries.Output output) {
        outputs.put(Integer.toString(output.register()), output);
    }

    int activeOutputs() {
        return outputs.values().stream()
                .mapToInt(output -> output.activeBits().size())
                .sum();
    }
}
