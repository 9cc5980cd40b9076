package dev.permeate.orchestrator.run;

import dev.permeate.contracts.message.Causes;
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

    /** One of {@link Causes}, if this change stopped a run; null if nobody made it. */
    @Nullable
    String cause() {
        if (command != null) {
            return Objects.requireNonNullElse(command.causeCode(), Causes.COMMAND);
        }
        return panel ? Causes.PANEL : null;
    }

    String user() {
        return Objects.requireNonNullElse(person(), Event.SYSTEM);
    }
}
