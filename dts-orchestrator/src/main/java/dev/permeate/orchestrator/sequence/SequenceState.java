package dev.permeate.orchestrator.sequence;

import dev.permeate.orchestrator.context.CommandRef;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What {@link SequenceRunner} keeps between inputs.
 *
 * @param unconfirmedWrite for a profile without runs: when a sequence ended whose writes may yet set the machine going
 */
public record SequenceState(
        @Nullable RunningSequence running, @Nullable Instant unconfirmedWrite) {
    public static final SequenceState EMPTY = new SequenceState(null, null);

    public @Nullable CommandRef runningCommand() {
        return running == null ? null : running.command();
    }
}
