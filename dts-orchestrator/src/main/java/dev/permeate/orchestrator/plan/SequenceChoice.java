package dev.permeate.orchestrator.plan;

import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.expression.Scope;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.contracts.sequence.Sequence;
import dev.permeate.orchestrator.plc.PlcReplies;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which of a command's sequences fits the values that were read. */
public sealed interface SequenceChoice {
    record Found(SequencePlan plan) implements SequenceChoice {}

    /**
     * @param reason a clause, to follow "Cannot start now: "
     * @param unreadable a value is missing, so a sequence may apply after all
     */
    record None(String reason, boolean unreadable) implements SequenceChoice {}

    /** What must be read to choose among a command's sequences. */
    static List<String> tagsToRead(Unit unit, String command) {
        RunModel model = unit.profile().runs();
        List<Sequence> sequences = new ArrayList<>(SequencePlan.sequences(unit, command));
        if (model != null && command.equals(Command.STOP)) {
            // A stop also reads what a start requires. If that fails, the machine is at work behind another screen.
            sequences.addAll(SequencePlan.sequences(unit, Command.START));
        }
        List<@Nullable Expression> conditions = new ArrayList<>();
        for (Sequence sequence : sequences) {
            conditions.add(sequence.when());
            sequence.requires().forEach(requirement -> conditions.add(requirement.that()));
        }
        return model == null
                ? Conditions.tagsOf(unit.profile(), conditions)
                : Conditions.tagsOf(unit.profile(), conditions, model.modeRegister(), model.pump());
    }

    /** Whether the device was too busy to give the values that the choice depends on. */
    static boolean hinderedByBusyDevice(Unit unit, String command, PlcReply read) {
        return PlcReplies.busy(read)
                && (!PlcReplies.wasRead(read)
                        || (of(unit, command, read.values()) instanceof None none && none.unreadable()));
    }

    static SequenceChoice of(Unit unit, String command, Map<String, Object> values) {
        Scope scope = Scope.of(values, unit.parameters());
        List<String> unmet = new ArrayList<>();
        for (Sequence sequence : SequencePlan.sequences(unit, command)) {
            Expression when = sequence.when();
            if (when == null || Conditions.holds(when, scope)) {
                return ifAllowed(unit, sequence, scope);
            }
            if (when.evaluate(scope) == null) {
                // A later sequence may be chosen only if this one is known not to apply.
                return unreadable(when);
            }
            unmet.add(when.source());
        }
        return new None(
                unmet.isEmpty() ? "the profile no longer has that command" : "it needs " + String.join(" or ", unmet),
                false);
    }

    private static SequenceChoice ifAllowed(Unit unit, Sequence sequence, Scope scope) {
        for (Sequence.Requirement requirement : sequence.requires()) {
            if (requirement.that().evaluate(scope) == null) {
                return unreadable(requirement.that());
            }
            if (!Conditions.holds(requirement.that(), scope)) {
                return new None(requirement.otherwise(), false);
            }
        }
        return new Found(new SequencePlan(unit, sequence));
    }

    private static SequenceChoice unreadable(Expression condition) {
        return new None("the values for '" + condition.source() + "' could not be read", true);
    }
}
