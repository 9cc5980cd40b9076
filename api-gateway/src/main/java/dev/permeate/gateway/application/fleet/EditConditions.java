package dev.permeate.gateway.application.fleet;

import dev.permeate.gateway.application.refusal.Refusal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The terms on which a caller wants a change made.
 *
 * @param revisions those of which one must still be the latest; null for any
 * @param force a unit may be removed or moved although a run is under way
 * @param abandon a unit may be removed although its stop cannot be carried out
 * @param preview nothing is published
 */
public record EditConditions(@Nullable List<Long> revisions, boolean force, boolean abandon, boolean preview) {
    static final EditConditions PREVIEW = new EditConditions(null, false, false, true);

    void requireLatest(long latest) {
        if (revisions != null && !revisions.contains(latest)) {
            throw new Refusal.Stale(
                            "stale_revision",
                            "The fleet has changed since you read it, and is now at revision " + latest
                                    + ". Nothing was changed")
                    .exception();
        }
    }
}
