package dev.permeate.alarms.observation;

/** What the orchestrator last said of a unit's commands. */
public record CommandFacts(boolean stopWaiting, boolean commandFailed) {
    public static final CommandFacts NONE = new CommandFacts(false, false);
}
