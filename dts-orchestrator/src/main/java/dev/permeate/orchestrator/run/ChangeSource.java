package dev.permeate.orchestrator.run;

import dev.permeate.contracts.message.Event;
import dev.permeate.orchestrator.context.CommandRef;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Who changed the mode: a command of ours, or else the panel, or else the PLC itself. */
record ChangeSource(@Nullable CommandRef command, boolean panel) {
    static final ChangeSource PLC = new ChangeSource(null, false);

    /** The command's user, or {@link Event#PANEL}; null if nobody did. */
    @Nullable
    String person() {
        if (command != null) {
            return command.user();
        }
        return panel ? Event.PANEL : null;
    }

    String user() {
        return Objects.requireNonNullElse(person(), Event.SYSTEM);
    }
}
