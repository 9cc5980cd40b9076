package dev.permeate.contracts.automation;

import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.profile.DerivedTag;
import dev.permeate.contracts.profile.Tag;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks and describes the target of a run. */
public final class TargetRules {
    public static final double MAX_LITRES = 1_000_000;
    public static final Duration MIN_DURATION = Duration.ofSeconds(1);
    public static final Duration MAX_DURATION = Duration.ofDays(7);

    private static final double MAX_GALLONS = 250_000;
    private static final double MAX_LEVEL = 1_000_000;
    private static final double FULL_PERCENT = 100;

    private TargetRules() {}

    /** @throws IllegalArgumentException with the reason, unless a run of that unit can be given that target */
    public static void check(Unit unit, RunTarget target) {
        if (!unit.profile().stopsRuns()) {
            throw new IllegalArgumentException(
                    "The profile " + unit.profile().id() + " needs 'runs' and a stop before a run can have a target");
        }
        if (parts(target).isEmpty()) {
            throw new IllegalArgumentException("A target needs litres, gallons, duration or tank_level");
        }
        checkAmount("litres", target.litres(), MAX_LITRES);
        checkAmount("gallons", target.gallons(), MAX_GALLONS);
        Long millis = target.durationMillis();
        if (millis != null && (millis < MIN_DURATION.toMillis() || millis > MAX_DURATION.toMillis())) {
            throw new IllegalArgumentException("duration must be from " + Durations.format(MIN_DURATION) + " to "
                    + Durations.format(MAX_DURATION));
        }
        if (target.tankLevel() != null) {
            String levelUnit = levelUnit(unit)
                    .orElseThrow(() -> new IllegalArgumentException(
                            "This unit has no tank_level. Declare it under 'inputs' in the fleet file"));
            checkAmount(RunTarget.TANK_LEVEL, target.tankLevel(), levelUnit.equals("%") ? FULL_PERCENT : MAX_LEVEL);
        }
    }

    /** The unit of measure of the tank's level; empty if the unit's scans hold no level. */
    public static Optional<String> levelUnit(Unit unit) {
        String name = RunTarget.TANK_LEVEL;
        return Optional.ofNullable(unit.inputs().get(name))
                .map(Input::unit)
                .or(() -> Optional.ofNullable(unit.profile().tags().get(name))
                        .filter(Tag::scan)
                        .map(Tag::unit))
                .or(() ->
                        Optional.ofNullable(unit.profile().derived().get(name)).map(DerivedTag::unit));
    }

    /** Such as "200 litres or a tank level of 95". */
    public static String describe(RunTarget target) {
        return String.join(" or ", parts(target));
    }

    /** To two decimals at most. */
    public static String plain(double number) {
        return BigDecimal.valueOf(number)
                .setScale(2, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }

    private static List<String> parts(RunTarget target) {
        List<String> parts = new ArrayList<>();
        if (target.litres() != null) {
            parts.add(amount(target.litres()) + " litres");
        }
        if (target.gallons() != null) {
            parts.add(amount(target.gallons()) + " gallons");
        }
        if (target.durationMillis() != null) {
            parts.add(Durations.format(Duration.ofMillis(target.durationMillis())) + " of production");
        }
        if (target.tankLevel() != null) {
            parts.add("a tank level of " + amount(target.tankLevel()));
        }
        return parts;
    }

    private static String amount(double number) {
        return Double.isFinite(number) ? plain(number) : String.valueOf(number);
    }

    private static void checkAmount(String name, @Nullable Double amount, double most) {
        if (amount != null && !(amount > 0 && amount <= most)) {
            throw new IllegalArgumentException(name + " must be above 0 and at most " + plain(most));
        }
    }
}
