package dev.permeate.poller.typed;

import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.TagType;
import java.util.Objects;

/**
 * Where a value lies, and what it is. Pulse notes store it, so its fields must keep their names.
 *
 * @param at in the profile's dialect
 * @param length in characters, for a string; otherwise 0
 */
public record TypedPlace(String at, TagType type, int length) {
    static TypedPlace of(Tag tag) {
        return new TypedPlace(Objects.requireNonNull(tag.at(), tag.name()), tag.type(), tag.length());
    }
}
