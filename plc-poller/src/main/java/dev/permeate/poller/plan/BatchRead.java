package dev.permeate.poller.plan;

import dev.permeate.poller.driver.ConnectionTurn;
import dev.permeate.poller.driver.DataValue;
import dev.permeate.poller.driver.DataValues;
import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.StepwiseRead;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One pass over the batches of a read plan. It gives every tag a value or a status, and tells the plan what failed. */
final class BatchRead implements StepwiseRead {
    private static final Duration BRIEF_WAIT = Duration.ofMillis(250);
    private static final int LATENCY_MARGIN = 4;

    private final LearningReadPlan plan;
    private final DataValues values;
    private final Duration timeout;
    private final Deque<LearningReadPlan.Part> remaining;
    private final Predicate<BatchReply> onScanReply = this::takeUnlessFirstBusy;
    private @Nullable ReadBatch rejoining;
    private @Nullable String error;
    private boolean anyAnswered;
    private boolean lastUnanswered;
    private boolean busy;
    private boolean askingAgain;
    private boolean waitedInVain;
    private int timeouts;
    private long requestBegan;
    private long slowestAnswer;

    BatchRead(LearningReadPlan plan, List<LearningReadPlan.Part> parts, DataValues values, Duration timeout) {
        this.plan = plan;
        this.values = values;
        this.timeout = timeout;
        this.remaining = new ArrayDeque<>(parts);
        skipLeftOut();
    }

    @Override
    public boolean step() {
        ReadBatch next = next();
        return next != null && take(next.read(beginRequest()));
    }

    @Override
    public void scanStep(ConnectionTurn turn) {
        ReadBatch next = next();
        if (next == null) {
            turn.finish(() -> false);
        } else {
            next.readForScan(beginRequest(), turn, onScanReply);
        }
    }

    @Override
    public ReadResult result() {
        return lastUnanswered && !anyAnswered
                ? new ReadResult.Unanswered(String.valueOf(error), busy)
                : new ReadResult.Answered(error, busy);
    }

    private @Nullable ReadBatch next() {
        return remaining.isEmpty() ? rejoining : remaining.element().batch;
    }

    /** Returns how long to wait. A request that is likely to be ignored must not make the whole read late. */
    private Duration beginRequest() {
        requestBegan = System.nanoTime();
        boolean doubtful =
                anyAnswered && (remaining.isEmpty() || remaining.element().deservesOnlyABriefWait());
        return doubtful
                ? Collections.min(List.of(timeout, BRIEF_WAIT.plusNanos(slowestAnswer * LATENCY_MARGIN)))
                : timeout;
    }

    /** A scan asks once more after a busy reply, which should neither make a batch's tags bad nor pass for a dead link. */
    private boolean takeUnlessFirstBusy(BatchReply reply) {
        askingAgain = reply instanceof BatchReply.Setback setback && setback.busy() && !askingAgain;
        return askingAgain || take(reply);
    }

    /** Takes the reply to the last request, and returns whether another is to be made. */
    private boolean take(BatchReply reply) {
        if (rejoining != null) {
            plan.triedWhole(rejoining, reply);
            rejoining = null;
            return false;
        }
        LearningReadPlan.Part part = remaining.remove();
        if (reply instanceof BatchReply.Failed failed) {
            unanswered(part, failed);
        } else {
            answered(part, reply);
        }
        skipLeftOut();
        // It comes after all the tags have been read, so that its failure spoils none of them.
        rejoining = remaining.isEmpty() && anyAnswered && !waitedInVain ? plan.dueToRejoin() : null;
        return next() != null;
    }

    private void answered(LearningReadPlan.Part part, BatchReply reply) {
        slowestAnswer = Math.max(slowestAnswer, System.nanoTime() - requestBegan);
        anyAnswered = true;
        lastUnanswered = false;
        if (reply instanceof BatchReply.Refused refused) {
            List<LearningReadPlan.Part> halves = plan.refused(part, refused);
            remaining.addAll(halves);
            if (halves.isEmpty()) {
                markBad(part, refused);
            }
        } else {
            plan.answered(part);
            String trouble = ((BatchReply.Values) reply).decodeInto(values);
            error = trouble == null ? error : trouble;
        }
    }

    /** One failure among answers spoils one batch. Two in a row, two timeouts, or silence from the start mean a dead link. */
    private void unanswered(LearningReadPlan.Part part, BatchReply.Failed failed) {
        boolean expected = part.isIgnored() && anyAnswered && failed.cause() != FailureCause.UNREACHABLE;
        List<LearningReadPlan.Part> halves = plan.unanswered(part, failed);
        remaining.addAll(halves);
        if (halves.isEmpty()) {
            markBad(part, failed);
        }
        waitedInVain = true;
        if (expected) {
            return;
        }
        boolean worthGoingOn = !halves.isEmpty() || (failed.cause() == FailureCause.GARBLED && !remaining.isEmpty());
        timeouts += failed.cause() == FailureCause.SILENT ? 1 : 0;
        if (lastUnanswered || timeouts > 1 || (!anyAnswered && !worthGoingOn)) {
            remaining.forEach(rest -> markBad(rest, failed));
            remaining.clear();
            anyAnswered = false;
            error = failed.reason();
        }
        lastUnanswered = true;
    }

    /** Parts that failed lately are not asked for again yet, and no read waits for more than one that is ignored. */
    private void skipLeftOut() {
        // At least one part is always asked for, or the read could not notice that the link has gone.
        while (remaining.size() > (anyAnswered ? 0 : 1)) {
            LearningReadPlan.Part part = remaining.element();
            BatchReply.Setback setback = plan.leftOutFor(part, part.isIgnored() && (waitedInVain || !anyAnswered));
            if (setback == null) {
                return;
            }
            markBad(remaining.remove(), setback);
        }
    }

    private void markBad(LearningReadPlan.Part part, BatchReply.Setback setback) {
        DataValue bad = DataValue.bad(setback.status(), plan.planner.now());
        part.batch.tags().forEach(tag -> values.put(tag.name(), bad));
        busy |= setback.busy();
        error = "reading " + part.batch.place() + ": " + setback.reason();
    }
}
