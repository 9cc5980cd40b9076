package dev.permeate.contracts.load;

import dev.permeate.contracts.expression.CelExpression;
import dev.permeate.contracts.profile.Amount;
import dev.permeate.contracts.profile.MaintenanceItem;
import dev.permeate.contracts.sequence.RunModel;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a profile's maintenance items. */
final class MaintenanceReader {
    private static final int MAX_ITEMS = 100;

    private final ProfileNames names;
    private final @Nullable RunModel runs;
    private final UniqueNames ids = new UniqueNames();

    MaintenanceReader(ProfileNames names, @Nullable RunModel runs) {
        this.names = names;
        this.runs = runs;
    }

    List<MaintenanceItem> read(YamlValue list) {
        return list.list(0, MAX_ITEMS).stream()
                .flatMap(
                        item -> item
                                .mapping(
                                        "id",
                                        "label",
                                        "advice",
                                        "hours",
                                        "gallons",
                                        "days",
                                        "clogging",
                                        "cleans_membrane")
                                .stream())
                .map(this::item)
                .toList();
    }

    private MaintenanceItem item(YamlMapping entry) {
        String id = ids.id(entry.require("id")).orElse("");
        if (runs == null) {
            entry.forbid(
                    "it needs the profile's 'runs'; without them an item can be due only by 'days'",
                    "hours",
                    "gallons",
                    "clogging",
                    "cleans_membrane");
        } else if (runs.log().feedPressure() == null) {
            entry.forbid("it needs 'feed_pressure' in the 'log' of 'runs'", "clogging");
        }
        boolean cleansMembrane = entry.get("cleans_membrane").flag().orElse(false);
        if (entry.isSound()
                && !cleansMembrane
                && Stream.of("hours", "gallons", "days", "clogging").noneMatch(entry::has)) {
            entry.fault("this item would never be due; give it 'hours', 'gallons' or 'days'");
        }
        return new MaintenanceItem(
                id,
                entry.get("label").text().orElse(id),
                entry.get("advice").text().orElse(""),
                amount(entry.get("hours")),
                amount(entry.get("gallons")),
                amount(entry.get("days")),
                entry.get("clogging")
                        .mapping("warn_at", "floor")
                        .map(this::clogging)
                        .orElse(null),
                cleansMembrane);
    }

    private MaintenanceItem.Clogging clogging(YamlMapping entry) {
        Amount warnAt = amount(entry.require("warn_at"));
        if (warnAt.of(names.parameters()) >= 100) {
            entry.get("warn_at").fault("expected a fall in percent, from 0 to less than 100");
        }
        return new MaintenanceItem.Clogging(warnAt, amount(entry.get("floor")));
    }

    private Amount amount(YamlValue value) {
        return value.text()
                .flatMap(text -> CelExpression.canName(text) ? parameter(value, text) : number(value))
                .orElse(Amount.ZERO);
    }

    private static Optional<Amount> number(YamlValue value) {
        return value.decimal()
                .flatMap(number -> number.signum() < 0
                        ? value.<Amount>refuse("expected a number that is not negative; 0 turns it off")
                        : Optional.of(new Amount.Fixed(number.doubleValue())));
    }

    private Optional<Amount> parameter(YamlValue value, String name) {
        List<String> numbers = names.parameters().keySet().stream()
                .filter(known -> names.parameters().get(known) instanceof Number)
                .toList();
        return numbers.contains(name)
                ? Optional.of(new Amount.Parameter(name))
                : value.refuse(Spelling.quote(name) + " is neither a number nor a parameter that holds one"
                        + value.hint(name, numbers));
    }
}
