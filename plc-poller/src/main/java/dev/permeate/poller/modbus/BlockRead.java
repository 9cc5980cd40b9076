package dev.permeate.poller.modbus;

import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.register.Codec;
import dev.permeate.contracts.register.ReadBlock;
import dev.permeate.poller.driver.ConnectionTurn;
import dev.permeate.poller.driver.DataValue;
import dev.permeate.poller.driver.DataValues;
import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.StepwiseRead;
import dev.permeate.poller.time.Moment;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One pass over the blocks of a read plan. It decodes each reply into tags, and tells the plan what the PLC refused. */
final class BlockRead implements StepwiseRead {
    private final ModbusDriver driver;
    private final LearningReadPlan plan;
    private final DataValues values;
    private final Duration timeout;
    private final Deque<LearningReadPlan.Part> remaining;
    private final Predicate<ModbusReply> onScanReply = this::takeUnlessFirstBusy;
    private @Nullable String error;
    private boolean anyAnswered;
    private boolean lastUnanswered;
    private boolean busy;
    private boolean askingAgain;

    BlockRead(ModbusDriver driver, LearningReadPlan plan, DataValues values, Duration timeout) {
        this.driver = driver;
        this.plan = plan;
        this.values = values;
        this.timeout = timeout;
        this.remaining = new ArrayDeque<>(plan.parts());
        skipRefusedParts();
    }

    @Override
    public boolean step() {
        return !remaining.isEmpty() && take(driver.read(remaining.element().query, timeout));
    }

    @Override
    public void scanStep(ConnectionTurn turn) {
        if (remaining.isEmpty()) {
            turn.finish(() -> false);
        } else {
            driver.readForScan(remaining.element().query, timeout, turn, onScanReply);
        }
    }

    @Override
    public ReadResult result() {
        return lastUnanswered && !anyAnswered
                ? new ReadResult.Unanswered(String.valueOf(error), busy)
                : new ReadResult.Answered(error, busy);
    }

    /** A scan asks once more after a busy reply, which should neither make a block's tags bad nor pass for a dead link. */
    private boolean takeUnlessFirstBusy(ModbusReply reply) {
        askingAgain = reply.busy() && !askingAgain;
        return askingAgain || take(reply);
    }

    /** Takes the reply for the first remaining part, and returns whether another is left to read. */
    private boolean take(ModbusReply reply) {
        LearningReadPlan.Part part = remaining.remove();
        if (reply instanceof ModbusReply.Done done) {
            plan.answered(part);
            decode(part.block, done.words());
        } else if (reply instanceof ModbusReply.Refused refused && reply.answered()) {
            List<LearningReadPlan.Part> halves = plan.refused(part, refused);
            remaining.addAll(halves);
            if (halves.isEmpty()) {
                markBad(part.block, refused);
            }
        } else {
            unanswered(part, reply);
        }
        anyAnswered |= reply.answered();
        lastUnanswered = !reply.answered();
        skipRefusedParts();
        return !remaining.isEmpty();
    }

    /** Parts that the PLC refused lately are not asked for again yet. Their tags take the status of that refusal. */
    private void skipRefusedParts() {
        // At least one part is always asked for, or the read could not notice that the link has gone.
        while (remaining.size() > (anyAnswered ? 0 : 1)) {
            ModbusReply.Refused refusal = plan.recentRefusal(remaining.element());
            if (refusal == null) {
                return;
            }
            markBad(remaining.remove().block, refusal);
        }
    }

    /** One failure among answers spoils one block. Two in a row, or silence from the start, mean a dead link. */
    private void unanswered(LearningReadPlan.Part part, ModbusReply reply) {
        plan.unanswered(part);
        markBad(part.block, reply);
        boolean garbled = reply.failedAs(ModbusReply.Cause.GARBLED);
        if (lastUnanswered || (!anyAnswered && (!garbled || remaining.isEmpty()))) {
            remaining.forEach(rest -> markBad(rest.block, reply));
            remaining.clear();
            anyAnswered = false;
            error = reply.reason();
        }
    }

    private void decode(ReadBlock block, int[] words) {
        Moment time = driver.now();
        for (Tag tag : block.tags()) {
            int offset = tag.address() - block.address();
            Object value = Codec.decode(tag, words, offset);
            values.put(
                    tag.name(),
                    value == null ? DataValue.bad(Status.BAD_OUT_OF_RANGE, time) : DataValue.good(value, time));
            if (tag.raw()) {
                Integer[] registers = new Integer[tag.size()];
                Arrays.setAll(registers, i -> words[offset + i]);
                values.putRaw(tag.name(), Arrays.asList(registers));
            }
        }
    }

    private void markBad(ReadBlock block, ModbusReply reply) {
        DataValue bad = DataValue.bad(reply.status(), driver.now());
        block.tags().forEach(tag -> values.put(tag.name(), bad));
        busy |= reply.busy();
        error = "reading " + block.table().text() + " " + block.address() + ": " + reply.reason();
    }
}
