package dev.permeate.poller.commissioning;

import dev.permeate.bus.clock.SharedClock;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.poller.driver.DataValues;
import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.StepwiseRead;
import dev.permeate.poller.driver.TagGroup;
import dev.permeate.poller.driver.WriteTarget;
import dev.permeate.poller.input.LatestInputs;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One read of all of a unit's tags, as a table for a person. */
final class ProbeReport {
    private static final double NANOS_PER_MILLI = 1e6;

    private final Unit unit;
    private final DataValues values = DataValues.withWireText();
    private final Map<String, Long> nanos = new HashMap<>();
    private final Set<String> errors = new LinkedHashSet<>();
    private boolean answered;
    private int requests;
    private long totalNanos;

    ProbeReport(Unit unit) {
        this.unit = unit;
    }

    /** Each tag gets the time of the request that settled it. */
    void read(TagGroup group, List<Tag> tags) {
        StepwiseRead read = group.read(values, unit.timeout());
        List<Tag> waiting = new ArrayList<>(tags);
        boolean more = true;
        while (more) {
            long began = System.nanoTime();
            more = read.step();
            long took = System.nanoTime() - began;
            requests++;
            totalNanos += took;
            waiting.stream().filter(tag -> values.get(tag.name()) != null).forEach(tag -> nanos.put(tag.name(), took));
            waiting.removeIf(tag -> nanos.containsKey(tag.name()));
            Optional.ofNullable(read.result().error()).ifPresent(errors::add);
        }
        answered |= read.result() instanceof ReadResult.Answered;
    }

    boolean answered() {
        return answered;
    }

    /** Whether some request got no usable reply. */
    boolean hasGaps() {
        return nanos.keySet().stream()
                .map(values::get)
                .anyMatch(value -> value != null && value.status() == Status.BAD_COMMUNICATION_ERROR);
    }

    /** @param addressOf says where a tag lies */
    List<String> lines(Function<Tag, WriteTarget> addressOf, Clock clock) {
        values.complete(unit, new LatestInputs(SharedClock.of(clock)::read), clock);
        List<List<String>> rows = new ArrayList<>(List.of(List.of("tag", "address", "raw", "value", "status", "ms")));
        for (Tag tag : unit.profile().tags().values()) {
            WriteTarget at = addressOf.apply(tag);
            row(tag.name(), at.address() < 0 ? at.table() : at.table() + " " + at.address(), tag.unit())
                    .ifPresent(rows::add);
        }
        unit.profile()
                .derived()
                .values()
                .forEach(tag -> row(tag.name(), "(derived)", tag.unit()).ifPresent(rows::add));

        List<String> lines = new ArrayList<>(aligned(rows));
        long good = rows.stream()
                .filter(row -> row.get(4).equals(Status.GOOD.text()))
                .count();
        lines.add("");
        lines.add(
                answered
                        ? good + " of " + (rows.size() - 1) + " tags are Good. " + requests
                                + (requests == 1 ? " request" : " requests") + " took " + millis(totalNanos) + " ms."
                        : "The PLC did not answer.");
        errors.forEach(error -> lines.add("Error: " + printable(error)));
        return lines;
    }

    private Optional<List<String>> row(String tag, String address, String measure) {
        return Optional.ofNullable(values.get(tag))
                .map(read -> Stream.of(
                                tag,
                                address,
                                values.wireText(tag),
                                read.value() == null ? "" : (read.value() + " " + measure).strip(),
                                read.status().text(),
                                Optional.ofNullable(nanos.get(tag))
                                        .map(ProbeReport::millis)
                                        .orElse(""))
                        .map(ProbeReport::printable)
                        .toList());
    }

    /** One long cell moves the rest of its row along, and does not widen the whole table. */
    private static List<String> aligned(List<List<String>> rows) {
        int widest = 40;
        String format = IntStream.range(0, rows.get(0).size())
                .mapToObj(column -> "%-"
                        + Math.min(
                                widest,
                                rows.stream()
                                        .mapToInt(row -> row.get(column).length())
                                        .max()
                                        .orElseThrow()) + "s")
                .collect(Collectors.joining("  "));
        return rows.stream()
                .map(row -> format.formatted(row.toArray()).stripTrailing())
                .toList();
    }

    private static String millis(long nanoseconds) {
        return String.format(Locale.ROOT, "%.1f", nanoseconds / NANOS_PER_MILLI);
    }

    /** A PLC's text must not steer the terminal. */
    private static String printable(String text) {
        return text.replaceAll("\\p{C}", "?");
    }
}
