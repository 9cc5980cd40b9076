package dev.permeate.poller.modbus;

import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.register.ReadBlock;
import dev.permeate.poller.driver.DataValues;
import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.StepwiseRead;
import dev.permeate.poller.driver.TagGroup;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The requests that read some tags, adjusted to what the device turns out to accept. A refused block is split until
 * only the tags at fault are left out, and those are tried again now and then.
 */
final class LearningReadPlan implements TagGroup {
    /** How long a refused tag is left out of the reads. It doubles with each refusal. */
    private static final Duration FIRST_PAUSE = Duration.ofMillis(500);

    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(15);

    /** An exception that does not blame the address must come this often in a row before a block is split for it. */
    private static final int PERSISTENT = 3;

    /** One request of the plan. */
    static final class Part {
        final ReadBlock block;
        final ModbusQuery query;
        private ModbusReply.@Nullable Refused refusal;
        private int refusals;
        private long retryAt;

        private Part(ReadBlock block) {
            this.block = block;
            this.query = ModbusQuery.read(block.table(), block.address(), block.count());
        }
    }

    private final ModbusDriver driver;
    private final List<ReadBlock> merged;
    private final List<Part> parts = new ArrayList<>();
    private boolean outdated = true;

    /** @param merged the fewest blocks that would do, if the PLC refused nothing */
    LearningReadPlan(ModbusDriver driver, List<ReadBlock> merged) {
        this.driver = driver;
        this.merged = merged;
    }

    @Override
    public StepwiseRead read(DataValues into, Duration timeout) {
        return new BlockRead(driver, this, into, timeout);
    }

    @Override
    public ReadResult probe(Duration timeout) {
        Part first = parts().get(0);
        ModbusReply reply = driver.read(first.query, timeout);
        if (reply.answered()) {
            return new ReadResult.Answered(null, reply.busy());
        }
        unanswered(first);
        return new ReadResult.Unanswered(reply.reason(), reply.busy());
    }

    /** Why the part is left out for now; null if it is to be asked for. */
    ModbusReply.@Nullable Refused recentRefusal(Part part) {
        return part.refusal != null && driver.now().nanos() - part.retryAt < 0 ? part.refusal : null;
    }

    List<Part> parts() {
        if (outdated) {
            parts.clear();
            merged.forEach(block -> parts.add(new Part(block)));
            outdated = false;
        }
        return parts;
    }

    void answered(Part part) {
        // If the PLC now accepts a tag that it refused, the blocks that were split around that tag may merge again.
        outdated |= part.refusal != null;
        part.refusal = null;
        part.refusals = 0;
    }

    /** Some devices never answer one particular request. It moves to the end, so that the unit does not look dead. */
    void unanswered(Part part) {
        if (parts.remove(part)) {
            parts.add(part);
        }
    }

    /** Returns the halves to read in the part's place, or none if its tags take the refusal's status. */
    List<Part> refused(Part part, ModbusReply.Refused refusal) {
        boolean blamesAddress = refusal.status() == Status.BAD_OUT_OF_RANGE;
        if (refusal.temporary() || (++part.refusals < PERSISTENT && !blamesAddress)) {
            return List.of();
        }
        List<Part> halves = split(part.block);
        if (halves.isEmpty()) {
            Duration pause = FIRST_PAUSE.multipliedBy(1L << Math.min(part.refusals - 1, Byte.SIZE));
            part.refusal = refusal;
            part.retryAt = driver.now().nanos() + Math.min(pause.toNanos(), LONGEST_PAUSE.toNanos());
        } else {
            halves.forEach(half -> half.refusals = blamesAddress ? 0 : PERSISTENT - 1);
            int index = parts.indexOf(part);
            parts.remove(index);
            parts.addAll(index, halves);
        }
        return halves;
    }

    /** Cuts at the widest gap, the likeliest place for an address that does not exist; among equals, near the middle. */
    private static List<Part> split(ReadBlock block) {
        List<Tag> tags = block.tags().stream()
                .sorted(Comparator.comparingInt(Tag::address).thenComparingInt(Tag::size))
                .toList();
        Comparator<Integer> better = Comparator.<Integer>comparingInt(
                        i -> tags.get(i).address() - end(tags.get(i - 1)))
                .thenComparingInt(i -> -Math.abs(2 * i - tags.size()));
        return IntStream.range(1, tags.size())
                .filter(i -> !sameRegisters(tags.get(i - 1), tags.get(i)))
                .boxed()
                .max(better)
                .map(cut -> List.of(cover(tags.subList(0, cut)), cover(tags.subList(cut, tags.size()))))
                .orElse(List.of());
    }

    private static Part cover(List<Tag> tags) {
        Tag first = tags.get(0);
        int end = tags.stream().mapToInt(LearningReadPlan::end).max().orElseThrow();
        return new Part(new ReadBlock(first.table(), first.address(), end - first.address(), List.copyOf(tags)));
    }

    private static boolean sameRegisters(Tag one, Tag other) {
        return one.address() == other.address() && one.size() == other.size();
    }

    private static int end(Tag tag) {
        return tag.address() + tag.size();
    }
}
