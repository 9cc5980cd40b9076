package dev.permeate.alarms.evaluation;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The result of an operator's action, kept so that the same action gets the same reply if it comes again. */
record ActionResult(
        String id,
        Instant deadline,
        String result,
        @Nullable String reason) {

    ActionResult movedBy(Duration step) {
        return new ActionResult(id, deadline.plus(step), result, reason);
    }
}
