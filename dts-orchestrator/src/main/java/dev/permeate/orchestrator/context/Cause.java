package dev.permeate.orchestrator.context;

import dev.permeate.contracts.message.Causes;

/**
 * Why Permeate sends a command by itself.
 *
 * @param code one of {@link Causes}
 * @param reason the same in a sentence
 */
public record Cause(String code, String reason) {}
