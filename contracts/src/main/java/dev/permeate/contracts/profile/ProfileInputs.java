package dev.permeate.contracts.profile;

import java.time.Duration;
import java.util.Map;
import java.util.Set;

/**
 * The inputs that a profile's expressions may name.
 *
 * @param declared those that the profile gives to each of its units
 * @param assumed those that it only names. Each of its units must declare them
 */
public record ProfileInputs(Map<String, Declared> declared, Set<String> assumed) {
    public static final ProfileInputs NONE = new ProfileInputs(Map.of(), Set.of());

    /** A unit may override each of these. */
    public record Declared(String unit, Duration staleAfter) {}

    public boolean has(String name) {
        return declared.containsKey(name) || assumed.contains(name);
    }
}
