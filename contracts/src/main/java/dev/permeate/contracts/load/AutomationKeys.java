package dev.permeate.contracts.load;

import dev.permeate.contracts.profile.AlarmRule;
import dev.permeate.contracts.profile.Profile;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A unit's keys that say what it does by itself: {@code unattended}, {@code max_run} and {@code stop_on}. */
record AutomationKeys(boolean unattended, @Nullable Duration maxRun, List<String> stopOn) {
    private static final int MAX_STOP_ON = 100;

    static AutomationKeys read(YamlMapping entry, Profile profile) {
        if (!profile.stopsRuns()) {
            entry.forbid("profile " + profile.id() + " needs 'runs' and a stop for this", "max_run", "stop_on");
        }
        List<String> alarms = profile.alarms().stream().map(AlarmRule::id).toList();
        List<String> stopOn = entry.get("stop_on").list(0, MAX_STOP_ON).stream()
                .flatMap(item -> alarm(item, alarms, profile).stream())
                .distinct()
                .toList();
        return new AutomationKeys(entry.get("unattended").flag().orElse(false), maxRun(entry.get("max_run")), stopOn);
    }

    private static @Nullable Duration maxRun(YamlValue value) {
        if (value.text().filter(text -> !text.equalsIgnoreCase("off")).isEmpty()) {
            return null;
        }
        return value.duration(Duration.ofSeconds(1), Duration.ofDays(30)).orElse(null);
    }

    private static Optional<String> alarm(YamlValue item, List<String> alarms, Profile profile) {
        return item.text().flatMap(id -> {
            if (!alarms.contains(id)) {
                return item.refuse(
                        "profile " + profile.id() + " has no alarm " + Spelling.quote(id) + item.hint(id, alarms));
            }
            return id.equals(AlarmRule.COMMAND_FAILED)
                    ? item.refuse("command_failed would refuse the very start that clears it")
                    : Optional.of(id);
        });
    }
}
