package dev.permeate.gateway.rest.v1;

import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Table;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.register.Codec;
import dev.permeate.gateway.application.command.Registers;
import dev.permeate.gateway.application.refusal.RefusedException;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * One {@code select}: which registers to read, and what to make of the answers. It reads in up to three rounds. The
 * first joins neighbours into few requests. Whatever the PLC refuses is asked for alone, since the gap may have been
 * the cause; and an unnamed register that is no input register is last tried as a holding register.
 */
final class Selection implements Registers.ReadPlan {
    static final int MAX_ITEMS = 64;
    private static final int MAX_ADDRESS = 0xFFFF;
    private static final Pattern NUMBER = Pattern.compile("\\+?\\d{1,9}");

    private sealed interface Item {
        PlcAction.Range range();
    }

    private record NamedTag(Tag tag) implements Item {
        @Override
        public PlcAction.Range range() {
            return new PlcAction.Range(tag.table(), tag.address(), tag.size());
        }
    }

    private record OutputRegister(int address) implements Item {
        @Override
        public PlcAction.Range range() {
            return new PlcAction.Range(Table.HOLDING, address, 1);
        }
    }

    private record Unnamed(Table table, int address) implements Item {
        @Override
        public PlcAction.Range range() {
            return new PlcAction.Range(table, address, 1);
        }
    }

    private final Profile profile;
    private final Groups found = Groups.empty();
    private Set<Item> wanted = new LinkedHashSet<>();
    private List<PlcAction.Range> ranges;
    private int reads;

    /** As in v1, a group or key that means nothing is passed over. */
    Selection(Profile profile, List<String> groups, List<String> keys) {
        if (groups.size() > MAX_ITEMS || keys.size() > MAX_ITEMS) {
            throw RefusedException.badRequest(
                    "A select may name " + MAX_ITEMS + " groups and " + MAX_ITEMS + " keys at most");
        }
        this.profile = profile;
        List<Tag> shown = profile.tags().values().stream().filter(Groups::shows).toList();
        shown.stream().filter(tag -> groups.contains(tag.group())).forEach(tag -> wanted.add(new NamedTag(tag)));
        if (groups.contains(Groups.OUTPUTS)) {
            V1Layout.V1.outputRegisters().forEach(address -> wanted.add(new OutputRegister(address)));
        }
        keys.stream()
                .filter(NUMBER.asMatchPredicate())
                .map(Integer::parseInt)
                .filter(key -> key <= MAX_ADDRESS)
                .forEach(key -> wanted.add(item(shown, key)));
        this.ranges = joined();
    }

    @Override
    public List<PlcAction.Range> ranges() {
        return ranges;
    }

    @Override
    public void accept(List<PlcReply.Registers> answers) {
        reads += ranges.size();
        Set<Item> again = new LinkedHashSet<>();
        for (Item item : wanted) {
            int index = covering(item.range());
            PlcReply.Registers answer = answers.get(index);
            if (answer.status() == Status.GOOD) {
                int from = item.range().address() - answer.address();
                add(item, answer.words().subList(from, from + item.range().count()));
            } else if (!ranges.get(index).equals(item.range())) {
                again.add(item);
            } else if (item instanceof Unnamed unnamed && unnamed.table() == Table.INPUT) {
                again.add(new Unnamed(Table.HOLDING, unnamed.address()));
            }
        }
        wanted = again;
        ranges = again.stream().map(Item::range).distinct().toList();
    }

    Groups found() {
        return found;
    }

    int reads() {
        return reads;
    }

    private static Item item(List<Tag> shown, int key) {
        int output = key - V1Layout.V1.holdingBase();
        if (V1Layout.V1.outputRegisters().contains(output)) {
            return new OutputRegister(output);
        }
        return shown.stream()
                .filter(tag -> tag.address() == key)
                .findFirst()
                .<Item>map(NamedTag::new)
                .orElse(new Unnamed(Table.INPUT, key));
    }

    private List<PlcAction.Range> joined() {
        List<PlcAction.Range> sorted = wanted.stream()
                .map(Item::range)
                .sorted(Comparator.comparing(PlcAction.Range::table).thenComparing(PlcAction.Range::address))
                .toList();
        Deque<PlcAction.Range> joined = new ArrayDeque<>();
        for (PlcAction.Range next : sorted) {
            PlcAction.Range last = joined.peekLast();
            if (last != null
                    && last.table() == next.table()
                    && next.address() - end(last) <= profile.maxGap()
                    && end(next) - last.address() <= profile.maxRead()) {
                joined.removeLast();
                joined.add(new PlcAction.Range(
                        last.table(), last.address(), Math.max(end(last), end(next)) - last.address()));
            } else {
                joined.add(next);
            }
        }
        return List.copyOf(joined);
    }

    /** An item's own range where it has one, so that no item is asked for alone twice. */
    private int covering(PlcAction.Range part) {
        int own = ranges.indexOf(part);
        return own >= 0
                ? own
                : IntStream.range(0, ranges.size())
                        .filter(i -> ranges.get(i).table() == part.table()
                                && ranges.get(i).address() <= part.address()
                                && end(part) <= end(ranges.get(i)))
                        .findFirst()
                        .orElseThrow();
    }

    private void add(Item item, List<Integer> words) {
        if (item instanceof NamedTag named) {
            int[] registers = words.stream().mapToInt(Integer::intValue).toArray();
            if (Codec.decode(named.tag(), registers, 0) instanceof Number value) {
                found.add(profile, named.tag(), value, words);
            }
        } else if (item instanceof OutputRegister output) {
            found.add(Entries.Output.of(profile, output.address(), words.get(0)));
        } else {
            int address = item.range().address();
            found.sensors().put(Integer.toString(address), Entries.Sensor.unknown(address, words.get(0)));
        }
    }

    private static int end(PlcAction.Range range) {
        return range.address() + range.count();
    }
}
