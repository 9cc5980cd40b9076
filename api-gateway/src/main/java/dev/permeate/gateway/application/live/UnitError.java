package dev.permeate.gateway.application.live;

import dev.permeate.contracts.message.EventDetails;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Something that went wrong with a unit, or happened to it unasked. */
public sealed interface UnitError {
    /** A lost link, a failed command, or what is wrong with the last scan. */
    record Failure(@Nullable Instant time, String text) implements UnitError {}

    record PanelChange(EventDetails.ModeChange change) implements UnitError {}
}
