package dev.permeate.contracts.load;

import dev.permeate.contracts.expression.CelExpression;
import dev.permeate.contracts.profile.DerivedTag;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads the derived tags, which may use one another in any order but a circle. */
final class DerivedTagReader {
    private static final int MAX_DECIMALS = 15;

    private record Pending(DerivedTag tag, CelExpression expression, YamlValue where) {}

    private record Visit(Pending pending, Iterator<String> inputs) {}

    private final ProfileNames names;
    private final Map<String, Pending> waiting = new LinkedHashMap<>();

    DerivedTagReader(ProfileNames names) {
        this.names = names;
    }

    void read(String name, YamlMapping entry) {
        entry.forbid(
                "a tag with an 'expression' is computed, not kept in the PLC",
                "table",
                "address",
                "at",
                "invalid",
                "type",
                "order",
                "bit",
                "length",
                "scale",
                "offset",
                "write",
                "min",
                "max",
                "scan",
                "raw",
                "states");
        String label = entry.get("label").text().orElse(name);
        String unit = entry.get("unit").text().orElse("");
        Integer decimals = entry.get("decimals").integer(0, MAX_DECIMALS).orElse(null);
        String group = entry.get("group").text().orElse("");
        String description = entry.get("description").text().orElse("");
        YamlValue where = entry.get("expression");
        where.parsed(CelExpression::parse).ifPresent(expression -> {
            DerivedTag tag = new DerivedTag(name, label, expression, unit, decimals, group, description);
            waiting.putIfAbsent(name, new Pending(tag, expression, where));
        });
    }

    /** Checks and adds each tag after those that it uses. To be called once every name is declared. */
    void finish() {
        while (!waiting.isEmpty()) {
            addWithInputs(waiting.values().iterator().next());
        }
    }

    /** Depth first, without recursion, since a chain may be thousands of tags long. */
    private void addWithInputs(Pending start) {
        Deque<Visit> path = new ArrayDeque<>();
        Set<String> onPath = new LinkedHashSet<>();
        enter(start, path, onPath);
        while (!path.isEmpty()) {
            Visit visit = path.getLast();
            Pending current = visit.pending();
            if (!visit.inputs().hasNext()) {
                names.add(
                        current.tag(),
                        names.check(current.expression(), current.where(), ProfileNames.Use.DERIVED_TAG));
                waiting.remove(current.tag().name());
                onPath.remove(current.tag().name());
                path.removeLast();
                continue;
            }
            String name = visit.inputs().next();
            Pending input = waiting.get(name);
            if (input != null && onPath.contains(name)) {
                String members = onPath.stream()
                        .dropWhile(member -> !member.equals(name))
                        .collect(Collectors.joining(" -> "));
                input.where().fault("derived tags form a cycle: " + members + " -> " + name);
            } else if (input != null) {
                enter(input, path, onPath);
            }
        }
    }

    private static void enter(Pending pending, Deque<Visit> path, Set<String> onPath) {
        path.addLast(new Visit(pending, pending.expression().names().iterator()));
        onPath.add(pending.tag().name());
    }
}
