package dev.permeate.gateway.opcua.node;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.expression.CelExpression;
import dev.permeate.contracts.expression.ValueKind;
import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.profile.DerivedTag;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.TagType;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;
import org.jspecify.annotations.Nullable;

/** Describes a unit's tags. Those of a profile are worked out once, for all units that have it. */
public final class TagDescriptions {
    private static final Cache<Profile, Map<String, TagDescription>> BY_PROFILE =
            Caffeine.newBuilder().weakKeys().build();

    private static final Set<TagType> UNSIGNED =
            Set.of(TagType.UINT8, TagType.UINT16, TagType.UINT32, TagType.UINT64, TagType.BCD16, TagType.BCD32);

    private TagDescriptions() {}

    /** Gives null for a name that is no tag. */
    public static Function<String, @Nullable TagDescription> of(Unit unit) {
        Map<String, TagDescription> tags = ofProfile(unit.profile());
        return name -> {
            Input input = unit.inputs().get(name);
            return input == null ? tags.get(name) : describe(input);
        };
    }

    static Optional<TagDescription> find(Unit unit, String name) {
        return Optional.ofNullable(of(unit).apply(name));
    }

    static List<TagDescription> all(Unit unit) {
        return Stream.concat(
                        ofProfile(unit.profile()).values().stream(),
                        unit.inputs().values().stream().map(TagDescriptions::describe))
                .toList();
    }

    private static Map<String, TagDescription> ofProfile(Profile profile) {
        return BY_PROFILE.get(profile, TagDescriptions::describe);
    }

    private static Map<String, TagDescription> describe(Profile profile) {
        Map<String, TagDescription> tags = new LinkedHashMap<>();
        Map<String, ValueKind> kinds = new HashMap<>();
        profile.parameters().forEach((name, value) -> kinds.put(name, ValueKind.ofValue(value)));
        for (Tag tag : profile.tags().values()) {
            kinds.put(tag.name(), ValueKind.of(tag.type()));
            tags.put(tag.name(), describe(tag));
        }
        for (DerivedTag tag : profile.derived().values()) {
            // A name that the profile does not define is an input, and so a number.
            ValueKind kind = tag.expression() instanceof CelExpression parsed
                    ? parsed.check(name -> kinds.getOrDefault(name, ValueKind.NUMBER), fault -> {})
                    : ValueKind.NUMBER;
            kinds.put(tag.name(), kind);
            tags.put(
                    tag.name(),
                    new TagDescription(
                            tag.name(),
                            tag.label(),
                            tag.description(),
                            ValueType.of(kind),
                            tag.unit(),
                            null,
                            Map.of(),
                            null,
                            true));
        }
        return tags;
    }

    private static TagDescription describe(Tag tag) {
        Role writer = tag.write() == null
                ? null
                : switch (tag.write()) {
                    case OPERATE -> Role.OPERATE;
                    case TUNE -> Role.TUNE;
                    case CONFIGURE -> Role.CONFIGURE;
                    case SEQUENCE -> null;
                };
        return new TagDescription(
                tag.name(),
                tag.label(),
                tag.description(),
                ValueType.of(tag),
                tag.unit(),
                range(tag),
                tag.states(),
                writer,
                tag.scan());
    }

    private static TagDescription describe(Input input) {
        Role writer = input.from() == null ? Role.OPERATE : null;
        return new TagDescription(
                input.name(), input.name(), "", ValueType.DOUBLE, input.unit(), null, Map.of(), writer, true);
    }

    /** Without a limit there is no range: a percent deadband of all that a register can hold would hide real changes. */
    private static @Nullable Range range(Tag tag) {
        boolean startsAtItsOffset = UNSIGNED.contains(tag.type()) && tag.scale().signum() > 0;
        BigDecimal least = tag.min() == null && startsAtItsOffset ? tag.offset() : tag.min();
        return least == null || tag.max() == null
                ? null
                : new Range(least.doubleValue(), tag.max().doubleValue());
    }
}
