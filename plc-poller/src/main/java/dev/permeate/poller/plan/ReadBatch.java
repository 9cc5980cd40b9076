package dev.permeate.poller.plan;

import dev.permeate.contracts.profile.Tag;
import dev.permeate.poller.driver.ConnectionTurn;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/** Tags that one request reads. */
public interface ReadBatch {
    List<Tag> tags();

    /** Where they lie, such as {@code holding 100}. */
    String place();

    /** Two batches that read the same tags between them; none if it cannot be split. */
    List<ReadBatch> halves();

    /** Makes the request, and waits for its reply. */
    BatchReply read(Duration timeout);

    /** Makes the request without blocking, and finishes the turn by passing the reply to {@code then}. */
    default void readForScan(Duration timeout, ConnectionTurn turn, Predicate<BatchReply> then) {
        turn.finishOnThread(() -> then.test(read(timeout)));
    }
}
