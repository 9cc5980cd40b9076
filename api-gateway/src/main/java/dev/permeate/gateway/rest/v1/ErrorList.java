package dev.permeate.gateway.rest.v1;

import dev.permeate.contracts.message.EventDetails;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.UnitError;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The reply of {@code /api/errors}: lost links, failed commands, and mode changes made at the panel. */
record ErrorList(List<Entry> errors, int count) {
    private static final int SHOWN = 10;

    record Entry(@Nullable String timestamp, String error) {
        static Entry of(UnitError error) {
            return error instanceof UnitError.Failure failure
                    ? new Entry(Envelopes.time(failure.time()), failure.text())
                    : of(((UnitError.PanelChange) error).change());
        }

        static Entry of(EventDetails.ModeChange change) {
            return new Entry(
                    Envelopes.time(change.time()),
                    "R1000 External Change: " + change.from() + " → " + change.to() + " ("
                            + V1Layout.V1.changeType(change) + ")");
        }
    }

    static ErrorList of(LiveUnit unit) {
        List<Entry> shown = unit.recentErrors(SHOWN).stream().map(Entry::of).toList();
        return new ErrorList(shown, shown.size());
    }
}
