package dev.permeate.orchestrator.sequence;

import dev.permeate.contracts.message.PlcAction;
import dev.permeate.orchestrator.context.CommandRef;
import java.time.Instant;

/**
 * A pulse that has been asked for and is not known to be released.
 *
 * @param due when the first release is to be asked for, or after that, when the last one was
 * @param releases how many have been asked for
 */
public record OwedRelease(CommandRef command, PlcAction.Release release, Instant due, int releases) {
    String releaseIdPrefix() {
        return release.pulse() + ":release-";
    }
}
