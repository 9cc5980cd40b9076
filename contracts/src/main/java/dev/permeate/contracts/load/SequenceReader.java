package dev.permeate.contracts.load;

import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.sequence.Sequence;
import dev.permeate.contracts.sequence.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a profile's sequences. */
final class SequenceReader {
    private static final int MAX_SEQUENCES = 200;
    private static final int MAX_STEPS = 100;
    private static final Set<String> RESERVED = Set.of("cancel", "write");

    private final ProfileNames names;
    private final StepReader steps;

    /** For each command, the line of a sequence that is always chosen. */
    private final Map<String, Integer> unconditional = new HashMap<>();

    SequenceReader(ProfileNames names) {
        this.names = names;
        this.steps = new StepReader(names);
    }

    List<Sequence> read(YamlValue list) {
        return list.list(0, MAX_SEQUENCES).stream()
                .flatMap(item -> item.mapping("command", "label", "when", "requires", "steps").stream())
                .map(this::sequence)
                .toList();
    }

    private Sequence sequence(YamlMapping entry) {
        Optional<String> command = entry.require("command").text(UniqueNames.ID, UniqueNames.ID_RULE);
        command.ifPresent(name -> checkCommand(name, entry));
        Sequence sequence = new Sequence(
                command.orElse(""),
                entry.get("label").text().or(() -> command).orElse(""),
                names.guard(entry.get("when")).orElse(null),
                entry.get("requires").list(0, MAX_STEPS).stream()
                        .flatMap(item -> requirement(item).stream())
                        .toList(),
                entry.require("steps").list(1, MAX_STEPS).stream()
                        .flatMap(item -> steps.read(item).stream())
                        .toList());
        if (sequence.command().equals(Command.STOP)) {
            conditions(sequence)
                    .flatMap(condition -> condition.names().stream())
                    .filter(names.inputs()::has)
                    .findFirst()
                    .ifPresent(input -> entry.fault(
                            "a stop cannot depend on the input '" + input + "', since a silent sender would block it"));
        }
        return sequence;
    }

    private static Stream<Expression> conditions(Sequence sequence) {
        List<@Nullable Expression> all = new ArrayList<>();
        all.add(sequence.when());
        sequence.requires().forEach(requirement -> all.add(requirement.that()));
        for (Step step : sequence.steps()) {
            if (step instanceof Step.Write write) {
                Collections.addAll(all, write.guard(), write.unless());
            } else if (step instanceof Step.WaitUntil wait) {
                Collections.addAll(all, wait.guard(), wait.condition());
            } else if (step instanceof Step.Pulse pulse) {
                all.add(pulse.guard());
            } else if (step instanceof Step.Read read) {
                all.add(read.expect());
            }
        }
        return all.stream().flatMap(Stream::ofNullable);
    }

    private void checkCommand(String command, YamlMapping entry) {
        if (RESERVED.contains(command.toLowerCase(Locale.ROOT))) {
            entry.get("command").fault("'" + command + "' is reserved; choose another name");
        }
        Integer earlier = unconditional.get(command);
        if (earlier != null) {
            entry.fault(
                    "this sequence can never run: the one for '" + command + "' on line " + earlier + " has no 'when'");
        } else if (!entry.has("when")) {
            unconditional.put(command, entry.line());
        }
    }

    private Optional<Sequence.Requirement> requirement(YamlValue item) {
        return item.mapping("that", "otherwise").flatMap(entry -> {
            Optional<String> otherwise = entry.get("otherwise").text();
            return names.guard(entry.require("that"))
                    .map(that -> new Sequence.Requirement(that, otherwise.orElse(that.source() + " does not hold")));
        });
    }
}
