package dev.permeate.orchestrator.run;

import dev.permeate.orchestrator.context.CommandRef;
import java.time.Instant;
import java.util.List;

/**
 * A write of ours that may change the mode. A change that it explains is not the panel's.
 *
 * @param request the id of the write's request
 * @param modes where it may lead
 * @param until when it can no longer take effect
 */
public record ExpectedChange(String request, CommandRef command, List<Integer> modes, Instant until) {
    /** Whether it explains a change to that mode, made at some time after {@code earliest}. */
    boolean explains(int mode, Instant earliest) {
        return modes.contains(mode) && earliest.isBefore(until);
    }
}
