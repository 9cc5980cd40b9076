package dev.permeate.gateway.application.live;

import dev.permeate.contracts.message.Operation;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The steps that the latest run has been seen in. A stop or a skip leaves steps out, so they cannot be inferred.
 * A gateway that starts during a run may miss the earlier ones.
 */
record StepsSeen(@Nullable String run, List<String> names) {
    static final StepsSeen NONE = new StepsSeen(null, List.of());

    StepsSeen after(Operation.@Nullable Run latest) {
        if (latest == null) {
            return NONE;
        }
        Stream<String> earlier = latest.id().equals(run) ? names.stream() : Stream.empty();
        return new StepsSeen(
                latest.id(),
                Stream.concat(earlier, Stream.of(latest.step())).distinct().toList());
    }
}
