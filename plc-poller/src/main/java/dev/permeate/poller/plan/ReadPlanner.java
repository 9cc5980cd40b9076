package dev.permeate.poller.plan;

import dev.permeate.contracts.profile.Tag;
import dev.permeate.poller.driver.TagGroup;
import dev.permeate.poller.time.Moment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Makes one device's read plans, and keeps what they learn. A guard's plan is made afresh each time, and must not repeat
 * a request that the scans have found the device to ignore.
 */
public final class ReadPlanner {
    private static final int MOST_REMEMBERED = 1000;
    private static final Object NEVER_SPLIT = new Object();

    /** @param answers how many requests the device had answered at the last of these failures */
    private record Failures(int inARow, long answers) {}

    private final Supplier<Moment> clock;
    private final Map<List<Tag>, Failures> failures = new HashMap<>();

    /** Tags may share a request only if they have the same value here. Plans are made on any thread. */
    private final Map<String, Object> pieces = new ConcurrentHashMap<>();

    private long answers;

    public ReadPlanner(Supplier<Moment> clock) {
        this.clock = clock;
    }

    /** @param merge gives the fewest batches that would read some tags, if the device refused nothing */
    public TagGroup plan(List<Tag> tags, Function<List<Tag>, List<ReadBatch>> merge) {
        Map<Object, List<Tag>> together = new LinkedHashMap<>();
        for (Tag tag : tags) {
            together.computeIfAbsent(pieces.getOrDefault(tag.name(), NEVER_SPLIT), unused -> new ArrayList<>())
                    .add(tag);
        }
        return new LearningReadPlan(
                this,
                merge,
                together.values().stream()
                        .flatMap(some -> merge.apply(some).stream())
                        .toList());
    }

    Moment now() {
        return clock.get();
    }

    /** The device is there, whatever it said. */
    void heard() {
        answers++;
    }

    void succeeded(ReadBatch batch) {
        if (!failures.isEmpty()) {
            failures.remove(batch.tags());
        }
    }

    /**
     * Returns how often in a row the batch has now failed. A failure does not count unless the device has answered
     * something since the one before, because a dead link says nothing about a request.
     */
    int failed(ReadBatch batch) {
        Failures before = failures.get(batch.tags());
        int inARow = before == null ? 1 : before.inARow() + (before.answers() == answers ? 0 : 1);
        countAsFailed(batch, inARow);
        return inARow;
    }

    void countAsFailed(ReadBatch batch, int inARow) {
        if (failures.size() >= MOST_REMEMBERED) {
            failures.clear();
        }
        failures.put(batch.tags(), new Failures(inARow, answers));
    }

    void keepApart(ReadBatch piece) {
        Object token = new Object();
        piece.tags().forEach(tag -> pieces.put(tag.name(), token));
    }

    void rejoin(ReadBatch whole) {
        whole.tags().forEach(tag -> pieces.remove(tag.name()));
    }
}
