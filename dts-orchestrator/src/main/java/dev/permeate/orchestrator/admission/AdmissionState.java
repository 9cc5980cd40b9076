package dev.permeate.orchestrator.admission;

import dev.permeate.contracts.message.PlcAction;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.plc.PendingRequest;
import java.util.List;

/** What {@link CommandAdmission} keeps between inputs: the commands whose callers have had no reply yet. */
public record AdmissionState(List<PendingCommand> commands, List<PendingWrite> writes) {
    public static final AdmissionState EMPTY = new AdmissionState(List.of(), List.of());

    /** How many commands of one unit may await a decision, and how many single writes their outcome. */
    static final int MAX_PENDING = 64;

    public record PendingWrite(CommandRef command, PlcAction action, PendingRequest request) {}

    boolean has(String id) {
        return commands.stream().anyMatch(pending -> pending.command().id().equals(id))
                || writes.stream().anyMatch(write -> write.command().id().equals(id));
    }
}
