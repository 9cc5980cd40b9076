package dev.permeate.orchestrator.admission;

import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.run.RunTracker;

/** The refusals that several rules give, each with its wording. */
record CommandRefusals(CommandLog commands, RunTracker runs) {
    void busy(CommandRef command, String reason) {
        commands.refuse(command, Refusal.BUSY, reason + runs.whereItIs());
    }

    void wrongState(CommandRef command, String why) {
        String reason = "Cannot " + command.name() + " now: " + why + "." + runs.whereItIs();
        commands.refuse(command, Refusal.WRONG_STATE, reason);
    }

    void expired(CommandRef command) {
        String reason = "It could not be accepted in time, and nothing was written. Try again, or use the panel.";
        commands.refuse(command, Refusal.EXPIRED, reason);
    }

    /** @param more a further sentence, or nothing */
    void linkDown(CommandRef command, String cause, String more) {
        String reason = "The link to the PLC is down (" + cause + "), and nothing was written." + more;
        commands.refuse(command, Refusal.LINK_DOWN, reason + " Use the panel.");
    }
}
