package dev.permeate.bus.units;

import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.UnreadableMessageException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stored record that has its version in the field {@code v}. A newer version is refused even if it would parse,
 * because this program would misread it, or drop what it does not know the next time that it stores it.
 *
 * @param version the newest that this program knows
 */
public record StoredFormat<T>(Class<T> type, int version) {
    private record Versioned(@Nullable Integer v) {}

    /** @throws UnreadableStateException if it is malformed, or of a newer version */
    public T read(byte @Nullable [] json) {
        try {
            Integer found = Json.read(json, Versioned.class).v();
            if (found != null && found > version) {
                throw new UnreadableStateException("a newer release stored it in format " + found
                        + ", and this one reads formats up to " + version);
            }
            return Json.read(json, type);
        } catch (UnreadableMessageException e) {
            throw new UnreadableStateException(String.valueOf(e.getMessage()));
        }
    }
}
