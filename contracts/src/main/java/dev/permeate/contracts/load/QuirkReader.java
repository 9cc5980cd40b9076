package dev.permeate.contracts.load;

import dev.permeate.contracts.profile.ModbusQuirks;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads the keys for Modbus devices that depart from the standard. A profile gives defaults, and a unit its own. */
final class QuirkReader {
    static final List<String> KEYS = List.of("request_gap", "connect_delay", "write_function", "tolerate");

    private static final Duration LONGEST_GAP = Duration.ofSeconds(5);
    private static final Duration LONGEST_DELAY = Duration.ofSeconds(10);

    /** A write must follow its guard's first read within a second, and there is a gap before each request in between. */
    private static final Duration LONGEST_GAP_WITH_GUARDS = Duration.ofMillis(400);

    private static final List<Integer> WRITE_FUNCTIONS = List.of(5, 6, 15, 16);

    private QuirkReader() {}

    static ModbusQuirks read(YamlMapping entry, ModbusQuirks defaults, boolean hasSequences) {
        Duration gap =
                entry.get("request_gap").duration(Duration.ZERO, LONGEST_GAP).orElse(defaults.requestGap());
        if (hasSequences && gap.compareTo(LONGEST_GAP_WITH_GUARDS) > 0) {
            entry.forbid(
                    "with more than " + Durations.format(LONGEST_GAP_WITH_GUARDS)
                            + ", the guards of the profile's sequences would be too old to trust",
                    "request_gap");
        }
        Set<Integer> functions = writeFunctions(entry.get("write_function"));
        return new ModbusQuirks(
                gap,
                entry.get("connect_delay")
                        .duration(Duration.ZERO, LONGEST_DELAY)
                        .orElse(defaults.connectDelay()),
                functions.isEmpty() ? defaults.onlyFunction16() : functions.contains(16),
                functions.isEmpty()
                        ? defaults.onlyFunction15()
                        : functions.contains(15) || (functions.contains(16) && !functions.contains(5)),
                entry.has("tolerate")
                        ? entry.get("tolerate").oneOrList().stream()
                                .flatMap(item -> item.choice(ModbusQuirks.ReplyPart.class).stream())
                                .collect(Collectors.toUnmodifiableSet())
                        : defaults.tolerated());
    }

    private static Set<Integer> writeFunctions(YamlValue value) {
        Set<Integer> functions = new HashSet<>();
        for (YamlValue item : value.oneOrList()) {
            item.text()
                    .flatMap(text -> YamlValue.number(text)
                            .map(BigDecimal::intValue)
                            .filter(WRITE_FUNCTIONS::contains)
                            .or(() -> item.refuse("expected 6 or 16 for registers, or 5 or 15 for coils, not "
                                    + Spelling.quote(text))))
                    .ifPresent(functions::add);
        }
        if (functions.containsAll(List.of(6, 16)) || functions.containsAll(List.of(5, 15))) {
            value.fault("give one function for registers and one for coils at most");
        }
        return functions;
    }
}
