package dev.permeate.poller.plan;

import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.poller.driver.DataValues;
import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.StepwiseRead;
import dev.permeate.poller.driver.TagGroup;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The requests that read some tags, adjusted to what the device turns out to accept. A batch that keeps failing is split
 * until only the tags at fault are left out. Those are tried again now and then, and so is the batch as a whole.
 */
final class LearningReadPlan implements TagGroup {
    /** How long a tag is left out of the reads. It doubles with each failure. */
    private static final Duration FIRST_PAUSE = Duration.ofMillis(500);

    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(15);

    /** Each try at a tag that the device ignores costs a wait, and a new connection. */
    private static final Duration LONGEST_PAUSE_FOR_SILENCE = Duration.ofMinutes(1);

    /** A poor link can get a sound batch split, so the whole is tried again after this long. It doubles too. */
    private static final Duration FIRST_REJOIN = Duration.ofMinutes(2);

    /** A failure that does not blame an address must come this often in a row before a batch is split for it. */
    private static final int PERSISTENT = 3;

    private static final int PERSISTENTLY_BUSY = 20;
    private static final int PATIENT_EVERY = 16;
    private static final int MOST_DOUBLINGS = 10;

    /** One request of the plan. */
    static final class Part {
        final ReadBatch batch;

        /** The batch that it was split from, or its own. */
        private final ReadBatch whole;

        private BatchReply.@Nullable Setback leftOutFor;
        private long retryAt;
        private int failures;

        private Part(ReadBatch batch, ReadBatch whole) {
            this.batch = batch;
            this.whole = whole;
        }

        /** The device is known to ignore it, so its silence says nothing about the link. */
        boolean isIgnored() {
            return leftOutFor instanceof BatchReply.Failed;
        }

        /** Now and then it gets the whole timeout all the same, in case it is merely slow. */
        boolean deservesOnlyABriefWait() {
            return isIgnored() && failures % PATIENT_EVERY != 0;
        }
    }

    private record Rejoin(long at, int tries) {}

    final ReadPlanner planner;
    private final Function<List<Tag>, List<ReadBatch>> merge;
    private final List<Part> parts = new ArrayList<>();
    private final Map<ReadBatch, Rejoin> rejoins = new LinkedHashMap<>();
    private int probes;

    LearningReadPlan(ReadPlanner planner, Function<List<Tag>, List<ReadBatch>> merge, List<ReadBatch> batches) {
        this.planner = planner;
        this.merge = merge;
        batches.forEach(batch -> parts.add(new Part(batch, batch)));
    }

    @Override
    public StepwiseRead read(DataValues into, Duration timeout) {
        return new BatchRead(this, List.copyOf(parts), into, timeout);
    }

    /** Some devices ignore a read that spans a gap, and others any but a whole block, so probes take turns at both. */
    @Override
    public ReadResult probe(Duration timeout) {
        Part part = parts.stream().filter(each -> !each.isIgnored()).findFirst().orElse(parts.get(0));
        List<Tag> tags = part.batch.tags();
        ReadBatch batch = probes % 2 == 0
                ? merge.apply(List.of(tags.get(probes / 2 % tags.size()))).get(0)
                : part.batch;
        BatchReply reply = batch.read(timeout);
        if (reply instanceof BatchReply.Failed failed) {
            probes = (probes + 1) & Integer.MAX_VALUE;
            moveToEnd(part);
            return new ReadResult.Unanswered(failed.reason(), failed.busy());
        }
        planner.heard();
        return new ReadResult.Answered(null, reply instanceof BatchReply.Refused refused && refused.busy());
    }

    /** Why the part is left out for now; null if it is to be asked for. */
    BatchReply.@Nullable Setback leftOutFor(Part part, boolean evenIfDue) {
        return part.leftOutFor != null && (evenIfDue || planner.now().nanos() - part.retryAt < 0)
                ? part.leftOutFor
                : null;
    }

    void answered(Part part) {
        planner.heard();
        planner.succeeded(part.batch);
        // If the PLC now accepts a tag that it refused, the batch that was split around that tag may work again.
        if (part.leftOutFor != null && !part.whole.equals(part.batch)) {
            rejoins.put(part.whole, new Rejoin(planner.now().nanos(), 0));
        }
        part.leftOutFor = null;
    }

    /** Returns the halves to read in the part's place, or none if its tags take the refusal's status. */
    List<Part> refused(Part part, BatchReply.Refused refusal) {
        planner.heard();
        int inARow = planner.failed(part.batch);
        if (refusal.temporary()) {
            return inARow < PERSISTENTLY_BUSY ? List.of() : splitForGood(part, 0);
        }
        boolean blamesAddress = refusal.status() == Status.BAD_OUT_OF_RANGE;
        if (!blamesAddress && inARow < PERSISTENT) {
            return List.of();
        }
        List<Part> halves = blamesAddress ? split(part) : splitForGood(part, PERSISTENT - 1);
        if (halves.isEmpty()) {
            leaveOut(part, refusal, inARow, LONGEST_PAUSE);
        }
        return halves;
    }

    /** The same for a request with no usable reply. It moves to the end, so that the unit does not look dead. */
    List<Part> unanswered(Part part, BatchReply.Failed failure) {
        moveToEnd(part);
        int inARow = failure.cause() == FailureCause.UNREACHABLE ? 0 : planner.failed(part.batch);
        if (inARow < PERSISTENT) {
            return List.of();
        }
        List<Part> halves = splitForGood(part, PERSISTENT - 1);
        if (halves.isEmpty()) {
            leaveOut(part, failure, inARow, LONGEST_PAUSE_FOR_SILENCE);
        }
        return halves;
    }

    /** A batch that was split, and is due to be tried whole; null if there is none. */
    @Nullable
    ReadBatch dueToRejoin() {
        return rejoins.isEmpty()
                ? null
                : rejoins.entrySet().stream()
                        .filter(rejoin ->
                                planner.now().nanos() - rejoin.getValue().at() >= 0)
                        .map(Map.Entry::getKey)
                        .findFirst()
                        .orElse(null);
    }

    void triedWhole(ReadBatch whole, BatchReply reply) {
        Rejoin last = Objects.requireNonNull(rejoins.remove(whole));
        if (reply instanceof BatchReply.Values) {
            int first = parts.stream().map(part -> part.whole).toList().indexOf(whole);
            parts.removeIf(part -> part.whole.equals(whole));
            parts.add(first, new Part(whole, whole));
            planner.succeeded(whole);
            planner.rejoin(whole);
        } else {
            rejoins.put(whole, new Rejoin(after(doubled(FIRST_REJOIN, last.tries() + 1)), last.tries() + 1));
        }
    }

    private void moveToEnd(Part part) {
        if (parts.remove(part)) {
            parts.add(part);
        }
    }

    private void leaveOut(Part part, BatchReply.Setback why, int inARow, Duration longest) {
        part.leftOutFor = why;
        part.failures = inARow;
        part.retryAt = after(Collections.min(List.of(doubled(FIRST_PAUSE, inARow - 1), longest)));
    }

    /** A split that took several reads to find is kept for the device's other plans too. */
    private List<Part> splitForGood(Part part, int inheritedFailures) {
        List<Part> halves = split(part);
        for (Part half : halves) {
            planner.keepApart(half.batch);
            planner.countAsFailed(half.batch, inheritedFailures);
            rejoins.putIfAbsent(part.whole, new Rejoin(after(FIRST_REJOIN), 0));
        }
        return halves;
    }

    private List<Part> split(Part part) {
        List<Part> halves = part.batch.halves().stream()
                .map(half -> new Part(half, part.whole))
                .toList();
        int index = parts.indexOf(part);
        if (!halves.isEmpty()) {
            planner.succeeded(part.batch);
            parts.remove(index);
            parts.addAll(index, halves);
        }
        return halves;
    }

    private long after(Duration pause) {
        return planner.now().nanos() + pause.toNanos();
    }

    private static Duration doubled(Duration first, int times) {
        return first.multipliedBy(1L << Math.min(times, MOST_DOUBLINGS));
    }
}
