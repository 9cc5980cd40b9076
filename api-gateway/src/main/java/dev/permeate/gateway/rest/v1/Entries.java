package dev.permeate.gateway.rest.v1;

import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Table;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.sequence.RunStep;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The shapes in which v1 shows one value. */
final class Entries {
    private static final int BITS = 16;
    private static final String DIRECT = "direct";

    private Entries() {}

    record Sensor(
            String name,
            long rawValue,
            Number scaledValue,
            Object descriptiveValue,
            String unit,
            String scale,
            String category) {
        static Sensor of(Tag tag, Number value) {
            if (tag.scale().compareTo(BigDecimal.ONE) == 0) {
                long raw = value.longValue();
                Object described =
                        tag.states().isEmpty() ? value : tag.states().getOrDefault(raw, "Unknown (" + raw + ")");
                return new Sensor(tag.label(), raw(tag, value), value, described, tag.unit(), DIRECT, tag.group());
            }
            String divisor = BigDecimal.ONE
                    .divide(tag.scale(), MathContext.DECIMAL32)
                    .stripTrailingZeros()
                    .toPlainString();
            Double scaled = value.doubleValue();
            return new Sensor(tag.label(), raw(tag, value), scaled, scaled, tag.unit(), "÷" + divisor, tag.group());
        }

        /** A register that the profile does not name. */
        static Sensor unknown(int address, int word) {
            return new Sensor("Register " + address, word, word, word, "", DIRECT, "unknown");
        }
    }

    record Timer(String name, long rawValue, double scaledValue, String unit, String category, boolean active) {
        /** A timer that belongs to no step of the run counts in the default unit. */
        static Timer of(Profile profile, Tag tag, Number value) {
            long counts = raw(tag, value);
            Duration left = Objects.requireNonNull(profile.runs()).steps().stream()
                    .filter(step -> tag.name().equals(step.timer()))
                    .findFirst()
                    .map(step -> step.duration(counts))
                    .orElseGet(() -> RunStep.DEFAULT_TIMER_UNIT.multipliedBy(counts));
            boolean active = counts > 0 && counts != V1Layout.V1.timerIdle();
            return new Timer(tag.label(), counts, left.toMillis() / 1000.0, "sec", tag.group(), active);
        }
    }

    record ClockField(String name, Number value, String unit) {}

    /** A float in two registers. */
    record Total(
            String name,
            double value,
            String unit,
            String description,
            String category,
            int highRegister,
            int lowRegister,
            int rawHigh,
            int rawLow) {
        static Total of(Tag tag, Number value, List<Integer> words) {
            // A snapshot has a float's shortest decimal. v1 rounded the binary value: 2.675 is really 2.67499995.
            double exact = tag.type() == TagType.FLOAT32 ? value.floatValue() : value.doubleValue();
            double rounded =
                    new BigDecimal(exact).setScale(2, RoundingMode.HALF_EVEN).doubleValue();
            return new Total(
                    tag.label(),
                    rounded,
                    tag.unit(),
                    tag.description(),
                    tag.group(),
                    tag.address(),
                    tag.address() + 1,
                    words.get(0),
                    words.get(1));
        }
    }

    record Bit(int bit, int address, String name, int value, boolean active) {}

    record Output(int register, int value, String binary, List<Bit> bits) {
        static Output of(Profile profile, int address, int word) {
            Map<Integer, String> names = new HashMap<>();
            for (Tag tag : profile.tags().values()) {
                if (tag.table() == Table.HOLDING && tag.address() == address && tag.bit() != null) {
                    names.put(tag.bit(), tag.label());
                }
            }
            List<Bit> bits = new ArrayList<>();
            for (int bit = 0; bit < BITS; bit++) {
                int number = address * BITS + bit + 1;
                int value = (word >> bit) & 1;
                bits.add(new Bit(bit, number, names.getOrDefault(bit, "Output " + number), value, value == 1));
            }
            String binary = Integer.toBinaryString(word | (1 << BITS)).substring(1);
            return new Output(V1Layout.V1.holdingBase() + address, word, binary, bits);
        }

        List<Bit> activeBits() {
            return bits.stream().filter(Bit::active).toList();
        }
    }

    private static long raw(Tag tag, Number value) {
        return Math.round(
                (value.doubleValue() - tag.offset().doubleValue()) / tag.scale().doubleValue());
    }
}
