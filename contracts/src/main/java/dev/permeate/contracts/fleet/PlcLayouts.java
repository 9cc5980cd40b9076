package dev.permeate.contracts.fleet;

import dev.permeate.contracts.expression.Guards;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcLayout;
import dev.permeate.contracts.message.PlcLayout.TagLocation;
import dev.permeate.contracts.profile.DerivedTag;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Table;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.WordOrder;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lets a service notice that a unit's PLC or tags have moved, without itself knowing what an address means. */
public final class PlcLayouts {
    private PlcLayouts() {}

    /** The layout that the sender of a request means. */
    public static PlcLayout of(Unit unit, PlcAction action) {
        Profile profile = unit.profile();
        Map<String, TagLocation> tags = new TreeMap<>();
        List<String> names = new ArrayList<>(namedBy(action, profile).distinct().toList());
        for (int i = 0; i < names.size(); i++) {
            Tag tag = profile.tags().get(names.get(i));
            DerivedTag derived = profile.derived().get(names.get(i));
            if (tag != null) {
                tags.put(tag.name(), locate(tag));
            } else if (derived != null) {
                derived.expression().names().stream()
                        .filter(input -> !names.contains(input))
                        .forEachOrdered(names::add);
            }
        }
        return plcOf(unit, tags);
    }

    private static PlcLayout plcOf(Unit unit, Map<String, TagLocation> tags) {
        String route = unit.connection().route();
        return new PlcLayout(
                unit.site(), unit.host(), unit.port(), unit.unitId(), tags, route.isEmpty() ? null : route);
    }

    private static Stream<String> namedBy(PlcAction action, Profile profile) {
        if (action instanceof PlcAction.Read read) {
            return read.tags().stream();
        }
        if (action instanceof PlcAction.Write write) {
            return Stream.concat(Stream.of(write.tag()), namedBy(write.guard(), profile));
        }
        return action instanceof PlcAction.Pulse pulse
                ? Stream.concat(Stream.of(pulse.tag()), namedBy(pulse.guard(), profile))
                : Stream.empty();
    }

    private static Stream<String> namedBy(@Nullable String guard, Profile profile) {
        try {
            return guard == null ? Stream.empty() : Guards.compile(profile, guard).names().stream();
        } catch (IllegalArgumentException noGuard) {
            // The poller refuses it, with the reason.
            return Stream.empty();
        }
    }

    /** The first thing that a poller's own copy of the unit has otherwise, in words for a person; empty if they agree. */
    public static Optional<String> difference(PlcLayout meant, Unit own) {
        PlcLayout plc = plcOf(own, Map.of());
        if (!meant.site().equals(own.site())
                || !Objects.equals(meant.route(), plc.route())
                || !meant.host().equalsIgnoreCase(own.host())
                || meant.port() != own.port()
                || meant.unitId() != own.unitId()) {
            return Optional.of("the poller's fleet file differs: it has the PLC at "
                    + describePlc(plc) + ", and the request at "
                    + describePlc(meant));
        }
        for (Map.Entry<String, TagLocation> expected : meant.tags().entrySet()) {
            Tag tag = own.profile().tags().get(expected.getKey());
            if (tag == null || !locate(tag).equals(expected.getValue())) {
                return Optional.of("the poller's profile differs: it has " + expected.getKey() + " at "
                        + (tag == null ? "no address" : describe(locate(tag))) + ", and the request at "
                        + describe(expected.getValue()));
            }
        }
        return Optional.empty();
    }

    private static String describePlc(PlcLayout plc) {
        return plc.host() + ":" + plc.port() + " (" + (plc.route() == null ? "" : plc.route() + ", ") + "unit id "
                + plc.unitId() + ", site " + plc.site() + ")";
    }

    /** Text that changes whenever the tag moves. Hashes of it are stored, so it must stay as it is. */
    public static String locationKey(Tag tag) {
        return Objects.toString(tag.at(), "")
                + Arrays.toString(new Object[] {
                    tag.table(), tag.address(), tag.type(), tag.order(), tag.bit(), tag.scale(), tag.offset()
                });
    }

    /** Whether a raw register write goes to the tag's first register. */
    public static boolean writesTo(PlcAction.WriteRegister write, Tag tag) {
        return tag.at() == null && tag.table() == Table.HOLDING && tag.address() == write.address();
    }

    private static TagLocation locate(Tag tag) {
        return new TagLocation(
                tag.table(),
                tag.address(),
                tag.type(),
                tag.order(),
                tag.bit(),
                tag.length(),
                tag.scale(),
                tag.offset(),
                tag.at());
    }

    private static String describe(TagLocation at) {
        return (at.at() != null ? at.at() : at.table().text() + " " + at.address())
                + (at.bit() == null ? "" : " bit " + at.bit()) + " ("
                + at.type().text()
                + (at.length() == 0 ? "" : " of " + at.length())
                + (at.order() == WordOrder.ABCD ? "" : ", " + at.order())
                + (at.scale().compareTo(BigDecimal.ONE) == 0
                        ? ""
                        : ", scale " + at.scale().doubleValue())
                + (at.offset().signum() == 0 ? "" : ", offset " + at.offset().doubleValue())
                + ")";
    }
}
