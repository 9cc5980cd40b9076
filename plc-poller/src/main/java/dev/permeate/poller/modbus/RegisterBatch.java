package dev.permeate.poller.modbus;

import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.register.Codec;
import dev.permeate.contracts.register.ReadBlock;
import dev.permeate.poller.driver.ConnectionTurn;
import dev.permeate.poller.driver.DataValue;
import dev.permeate.poller.driver.DataValues;
import dev.permeate.poller.plan.BatchReply;
import dev.permeate.poller.plan.FailureCause;
import dev.permeate.poller.plan.ReadBatch;
import dev.permeate.poller.time.Moment;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A block of neighbouring tags, which one Modbus request reads. */
final class RegisterBatch implements ReadBatch {
    private final ModbusDriver driver;
    private final ReadBlock block;
    private final ModbusQuery query;

    RegisterBatch(ModbusDriver driver, ReadBlock block) {
        this.driver = driver;
        this.block = block;
        this.query = ModbusQuery.read(block.table(), block.address(), block.count());
    }

    @Override
    public List<Tag> tags() {
        return block.tags();
    }

    @Override
    public String place() {
        return block.table().text() + " " + block.address();
    }

    @Override
    public BatchReply read(Duration timeout) {
        return translate(driver.read(query, timeout));
    }

    @Override
    public void readForScan(Duration timeout, ConnectionTurn turn, Predicate<BatchReply> then) {
        driver.readForScan(query, timeout, turn, reply -> then.test(translate(reply)));
    }

    private BatchReply translate(ModbusReply reply) {
        if (reply instanceof ModbusReply.Done done) {
            return (BatchReply.Values) values -> decode(done.words(), values);
        } else if (reply instanceof ModbusReply.Failed failed) {
            return new BatchReply.Failed(failed.cause(), reply.reason(), false);
        }
        return reply.answered()
                ? new BatchReply.Refused(
                        reply.status(), reply.reason(), ((ModbusReply.Refused) reply).temporary(), reply.busy())
                : new BatchReply.Failed(FailureCause.SILENT, reply.reason(), reply.busy());
    }

    private @Nullable String decode(int[] words, DataValues values) {
        Moment time = driver.now();
        for (Tag tag : block.tags()) {
            int offset = tag.address() - block.address();
            values.put(tag.name(), DataValue.ofRaw(tag, Codec.raw(tag, words, offset), time));
            if (tag.raw()) {
                Integer[] registers = new Integer[tag.size()];
                Arrays.setAll(registers, i -> words[offset + i]);
                values.putRaw(tag.name(), Arrays.asList(registers));
            }
            if (values.keepsWireText()) {
                values.putWireText(
                        tag.name(),
                        Arrays.stream(words, offset, offset + tag.size())
                                .mapToObj(word -> (block.table().holdsBits() ? "%d" : "0x%04X").formatted(word))
                                .collect(Collectors.joining(" ")));
            }
        }
        return null;
    }

    /** Cuts at the widest gap, the likeliest place for an address that does not exist; among equals, near the middle. */
    @Override
    public List<ReadBatch> halves() {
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

    private ReadBatch cover(List<Tag> tags) {
        Tag first = tags.get(0);
        int end = tags.stream().mapToInt(RegisterBatch::end).max().orElseThrow();
        return new RegisterBatch(
                driver, new ReadBlock(first.table(), first.address(), end - first.address(), List.copyOf(tags)));
    }

    private static boolean sameRegisters(Tag one, Tag other) {
        return one.address() == other.address() && one.size() == other.size();
    }

    private static int end(Tag tag) {
        return tag.address() + tag.size();
    }
}
