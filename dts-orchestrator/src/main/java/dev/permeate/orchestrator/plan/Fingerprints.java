package dev.permeate.orchestrator.plan;

import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.fleet.PlcLayouts;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.sequence.Sequence;
import dev.permeate.contracts.sequence.Step;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A fingerprint tells whether a reload has changed a sequence that is under way. It changes with anything that decides
 * what is written where, and with nothing else, such as labels or alarms. Fingerprints are stored, so the text that is
 * hashed here must never change: an upgrade would then fail every stop that is half done.
 */
public final class Fingerprints {
    private Fingerprints() {}

    public static String of(Unit unit, Sequence sequence) {
        // Boats often give their PLCs the same address, so the site is a part of it.
        return hash(unit.site() + "/" + describe(unit, sequence));
    }

    /** Also accepts a fingerprint without the site, as release 0.1.0 stored it. */
    public static boolean matches(Unit unit, Sequence sequence, String stored) {
        String text = describe(unit, sequence);
        return stored.equals(hash(unit.site() + "/" + text)) || stored.equals(hash(text));
    }

    private static String hash(String text) {
        return Long.toHexString(
                UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8)).getMostSignificantBits());
    }

    private static String describe(Unit unit, Sequence sequence) {
        String steps =
                sequence.steps().stream().map(step -> describe(unit, step)).collect(Collectors.joining("\n"));
        return String.join(
                "\n",
                unit.host(),
                unit.port() + "/" + unit.unitId() + unit.connection().route(),
                source(sequence.when()),
                steps);
    }

    private static String describe(Unit unit, Step step) {
        if (step instanceof Step.Write write) {
            String tag = location(unit, write.tag());
            return list("write", tag, write.value(), source(write.guard()), source(write.unless()));
        } else if (step instanceof Step.Pulse pulse) {
            String tag = location(unit, pulse.tag());
            return list("pulse", tag, pulse.value(), pulse.release(), pulse.hold(), source(pulse.guard()));
        } else if (step instanceof Step.WaitUntil wait) {
            return list("until", source(wait.condition()), source(wait.guard()), wait.timeout(), wait.goOn());
        } else if (step instanceof Step.Read read) {
            return "read " + source(read.expect());
        }
        return "wait " + ((Step.Wait) step).duration();
    }

    /** Where the tag lies in the PLC. It is only hashed, never interpreted. */
    private static String location(Unit unit, String name) {
        return PlcLayouts.locationKey(
                Objects.requireNonNull(unit.profile().tags().get(name), name));
    }

    private static String list(@Nullable Object... parts) {
        return Arrays.toString(parts);
    }

    private static String source(@Nullable Expression expression) {
        return expression == null ? "" : expression.source();
    }
}
