package dev.permeate.contracts.load;

import dev.permeate.contracts.address.Dialect;
import dev.permeate.contracts.expression.ValueKind;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.profile.WriteClass;
import dev.permeate.contracts.register.RawValues;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a tag that lies in the PLC. */
final class TagReader {
    /** Modbus function 16 carries fewer registers than a read. */
    private static final int MAX_WRITE = 123;

    private static final int MAX_INVALID = 64;

    private final @Nullable Dialect dialect;
    private final int maxRead;

    TagReader(@Nullable Dialect dialect, int maxRead) {
        this.dialect = dialect;
        this.maxRead = maxRead;
    }

    /** @return nothing if too much is wrong to say what kind of tag it is */
    Optional<Tag> read(String name, YamlMapping entry) {
        entry.forbid("only a tag with an 'expression' is rounded", "decimals");
        Optional<TagLayout> layout = TagLayout.read(entry, dialect);
        TagLayout at = layout.orElse(TagLayout.typed("", TagType.FLOAT64, 0));
        Tag tag = new Tag(
                name,
                entry.get("label").text().orElse(name),
                at.table(),
                at.address(),
                at.type(),
                at.order(),
                at.bit(),
                at.length(),
                scale(entry.get("scale")),
                entry.get("offset").decimal().orElse(BigDecimal.ZERO),
                entry.get("unit").text().orElse(""),
                entry.get("write").choice(WriteClass.class).orElse(null),
                entry.get("min").decimal().orElse(null),
                entry.get("max").decimal().orElse(null),
                entry.get("scan").flag().orElse(true),
                entry.get("raw").flag().orElse(false),
                entry.get("group").text().orElse(""),
                entry.get("description").text().orElse(""),
                states(entry.get("states")),
                at.typedAt(),
                invalid(entry.get("invalid"), at.type()));
        if (layout.isEmpty()) {
            return Optional.empty();
        }
        if (tag.at() == null) {
            checkExtent(tag, entry);
        }
        checkRange(tag, entry);
        return Optional.of(tag);
    }

    private static BigDecimal scale(YamlValue value) {
        return value.decimal()
                .flatMap(scale -> scale.signum() == 0 ? value.refuse("it cannot be 0") : Optional.of(scale))
                .orElse(BigDecimal.ONE);
    }

    /** A value that the type cannot hold would never match, and the sensor's fault would pass for a reading. */
    private static List<BigDecimal> invalid(YamlValue value, TagType type) {
        List<YamlValue> items = value.oneOrList();
        if (items.size() > MAX_INVALID) {
            value.fault("expected at most " + MAX_INVALID + " values");
        }
        List<BigDecimal> listed = new ArrayList<>();
        for (YamlValue item : ValueKind.of(type) == ValueKind.NUMBER ? items : List.<YamlValue>of()) {
            item.decimal().ifPresent(raw -> {
                if (canHold(type, raw)) {
                    listed.add(raw);
                } else {
                    item.fault("the type " + type.text() + " never holds " + raw.toPlainString()
                            + "; give the raw value as the type reads it, such as -32768 for 0x8000 in an int16");
                }
            });
        }
        return List.copyOf(listed);
    }

    private static boolean canHold(TagType type, BigDecimal raw) {
        return RawValues.as(type == TagType.BCD16 || type == TagType.BCD32 ? TagType.UINT32 : type, raw) != null;
    }

    private static Map<Long, String> states(YamlValue value) {
        Map<Long, String> states = new LinkedHashMap<>();
        value.entries().forEach((key, label) -> {
            Optional<BigDecimal> number = YamlValue.number(key)
                    .filter(each -> each.scale() == 0 && each.toBigInteger().bitLength() < Long.SIZE);
            if (number.isEmpty()) {
                label.fault("the key of a state must be a whole number");
            } else if (states.put(number.get().longValue(), label.text().orElse("")) != null) {
                label.fault("duplicate state");
            }
        });
        return states.isEmpty() ? Map.of() : Collections.unmodifiableMap(states);
    }

    private void checkExtent(Tag tag, YamlMapping entry) {
        if (tag.address() + tag.size() - 1 > TagLayout.LAST_ADDRESS) {
            entry.fault(tag.name() + " takes " + tag.size() + " registers, so it runs past address "
                    + TagLayout.LAST_ADDRESS);
        }
        if (tag.size() > maxRead) {
            entry.fault(tag.name() + " takes " + tag.size() + " registers, but max_read is " + maxRead
                    + " and a value is never split");
        }
        if (!tag.table().writable()) {
            entry.forbid(tag.name() + " is in the " + tag.table().text() + " table, which is read-only", "write");
        } else if (tag.size() > MAX_WRITE) {
            entry.forbid("one write takes at most " + MAX_WRITE + " registers", "write");
        }
    }

    private static void checkRange(Tag tag, YamlMapping entry) {
        if (ValueKind.of(tag.type()) != ValueKind.NUMBER) {
            entry.forbid(
                    "it is for numbers, and this is a " + tag.type().text(),
                    "scale",
                    "offset",
                    "min",
                    "max",
                    "invalid");
        } else if (tag.min() != null && tag.max() != null && tag.min().compareTo(tag.max()) > 0) {
            entry.get("min").fault("it is above max");
        }
    }
}
