package dev.permeate.launcher.check;

import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.profile.AddressScheme;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.register.ReadBlock;
import dev.permeate.contracts.register.ReadPlan;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** What {@code check} says of a file that has no faults. */
final class CheckSummary {
    private static final int TAGS_NAMED = 4;

    private CheckSummary() {}

    static List<String> of(Path file, Profile profile) {
        List<String> lines = new ArrayList<>();
        lines.add(file + " is a valid profile.");
        describe(profile, lines);
        profile.inputs()
                .declared()
                .forEach((name, input) -> lines.add(describe("Input " + name, input.unit(), input.staleAfter()) + "."));
        return lines;
    }

    static List<String> of(Path file, Fleet fleet) {
        List<String> lines = new ArrayList<>();
        lines.add(file + " is a valid fleet: " + count(fleet.units().size(), "unit") + ", "
                + count(fleet.notifications().size(), "notification target") + ".");
        Map<String, Profile> used = new LinkedHashMap<>();
        fleet.units().values().forEach(unit -> used.putIfAbsent(unit.profile().id(), unit.profile()));
        used.values().forEach(profile -> describe(profile, lines));
        describeAutomation(fleet, lines);
        describeInputs(fleet, lines);
        return lines;
    }

    private static void describeAutomation(Fleet fleet, List<String> lines) {
        List<String> units = fleet.units().values().stream()
                .filter(unit -> unit.unattended()
                        || unit.maxRun() != null
                        || !unit.stopOn().isEmpty())
                .map(unit -> "  " + unit.id() + ": " + (unit.unattended() ? "may have schedules" : "no schedules")
                        + (unit.maxRun() == null ? "" : "; stops after " + Durations.format(unit.maxRun()))
                        + (unit.stopOn().isEmpty() ? "" : "; stops on " + String.join(", ", unit.stopOn())))
                .toList();
        if (!units.isEmpty()) {
            lines.add("");
            lines.add("Units that start or stop by themselves:");
            lines.addAll(units);
        }
    }

    private static void describeInputs(Fleet fleet, List<String> lines) {
        List<String> inputs = fleet.units().values().stream()
                .flatMap(unit -> unit.inputs().values().stream().map(input -> describe(unit.id(), input)))
                .toList();
        if (!inputs.isEmpty()) {
            lines.add("");
            lines.add(count(inputs.size(), "input") + ":");
            lines.addAll(inputs);
        }
    }

    private static String describe(String unit, Input input) {
        return describe("  " + unit + "/" + input.name(), input.unit(), input.staleAfter())
                + (input.from() == null
                        ? ", sent by a client"
                        : ", from " + input.from().text());
    }

    private static String describe(String input, String measure, Duration staleAfter) {
        return input + (measure.isEmpty() ? "" : " in " + measure) + ", stale after " + Durations.format(staleAfter);
    }

    private static void describe(Profile profile, List<String> lines) {
        List<Tag> scanned = profile.scanned();

        lines.add("");
        lines.add(String.format(
                Locale.ROOT,
                "Profile %s: %s, %d read on request, %d derived; %s; %s.",
                profile.id(),
                count(scanned.size(), "scanned tag"),
                profile.tags().size() - scanned.size(),
                profile.derived().size(),
                count(profile.alarms().size(), "alarm"),
                profile.commands().isEmpty()
                        ? "no commands"
                        : "commands " + String.join(", ", profile.offeredCommands())));
        if (profile.scheme() != AddressScheme.MODBUS) {
            lines.add("Its tags are read by their " + profile.scheme().text()
                    + " addresses, as many in each request as fit.");
            return;
        }
        List<ReadBlock> plan = ReadPlan.of(scanned, profile.maxRead(), profile.maxGap());
        lines.add("Read plan: " + count(plan.size(), "request") + " a scan");
        lines.add(row("table", "addresses", "count", "tags"));
        for (ReadBlock block : plan) {
            String addresses =
                    block.address() + (block.count() == 1 ? "" : "-" + (block.address() + block.count() - 1));
            lines.add(row(block.table().text(), addresses, Integer.toString(block.count()), names(block.tags())));
        }
    }

    private static String row(String table, String addresses, String count, String tags) {
        return String.format(Locale.ROOT, "  %-9s %-12s %5s  %s", table, addresses, count, tags);
    }

    private static String names(List<Tag> tags) {
        String first = tags.stream().limit(TAGS_NAMED).map(Tag::name).collect(Collectors.joining(", "));
        return tags.size() > TAGS_NAMED ? first + " and " + (tags.size() - TAGS_NAMED) + " more" : first;
    }

    private static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
