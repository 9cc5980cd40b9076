package dev.permeate.systemtests.drill;

import dev.permeate.simulator.Phase;
import dev.permeate.simulator.Write;
import dev.permeate.systemtests.drill.judge.Evidence;
import dev.permeate.systemtests.drill.judge.Judge;
import dev.permeate.systemtests.drill.judge.Order;
import dev.permeate.systemtests.drill.judge.Span;
import dev.permeate.systemtests.drill.judge.UnattendedLog;
import dev.permeate.systemtests.drill.judge.UnitLog;
import dev.permeate.systemtests.drill.judge.Violation;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The outcome of a fault drill, as text.
 *
 * @param failures to recover, which the drill saw for itself
 */
record Report(Instant began, List<Blow> blows, Evidence evidence, Judge.Verdict verdict, List<Violation> failures) {
    private static final int MOST_TRACES = 10;
    private static final Duration TRACE_REACH = Duration.ofSeconds(30);

    private record Line(Instant at, String text) {}

    List<Violation> violations() {
        return Stream.concat(verdict.violations().stream(), failures.stream())
                .sorted(Comparator.comparing(Violation::at))
                .toList();
    }

    String text() {
        StringBuilder text = new StringBuilder();
        violations().stream()
                .limit(MOST_TRACES)
                .forEach(violation -> text.append(trace(violation)).append('\n'));
        text.append(row("Faults in " + seconds(Duration.between(began, evidence.end())), "dealt (in mid-pulse)"));
        blows.stream()
                .collect(Collectors.groupingBy(
                        blow -> blow.target() + ": " + blow.harm(), TreeMap::new, Collectors.toList()))
                .forEach((kind, some) -> text.append(row("  " + kind, tally(some))));
        text.append(row("  all", tally(blows))).append('\n');

        text.append(row("Commands", "done, failed, cancelled, refused, in doubt"));
        Stream.of("start", "skip", "stop", "flush").forEach(name -> text.append(row("  " + name, outcomes(name))));
        text.append(unattended());
        List<Write> writes = evidence.units().stream()
                .flatMap(unit -> unit.writes().stream())
                .toList();
        text.append(row("Writes that reached a PLC", writes.size()))
                .append(row("Pulses", verdict.pulses().size()))
                .append(row(
                        "  longest beyond its hold",
                        longest(verdict.pulses().stream().map(Judge.Pulse::overrun))))
                .append(row(
                        "  longest once a poller could release it",
                        longest(verdict.pulses().stream().map(Judge.Pulse::neglect))))
                .append(row(
                        "Longest gap in scans at each poller's death",
                        verdict.takeovers().stream().map(Report::seconds).collect(Collectors.joining(", "))))
                .append('\n');
        for (Violation.Kind kind : Violation.Kind.values()) {
            text.append(row(
                    kind.label(),
                    violations().stream()
                            .filter(violation -> violation.kind() == kind)
                            .count()));
        }
        Stream.concat(orders(), verdict.automatic().stream())
                .filter(order -> order.isStop() && order.endedAs("failed"))
                .forEach(stop -> text.append("\nA stop was reported failed: ")
                        .append(Objects.requireNonNull(stop.end()).reason()));
        return text.toString();
    }

    private String unattended() {
        List<UnattendedLog> logs =
                evidence.units().stream().map(UnitLog::unattended).toList();
        Stream<String> results =
                logs.stream().flatMap(log -> log.bookings().stream()).map(UnattendedLog.Booking::result);
        Stream<String> causes =
                verdict.automatic().stream().filter(Order::isStop).map(Order::cause);
        return row("Schedules", counts(results))
                + row("Automatic stops", counts(causes))
                + row(
                        "Lock-outs",
                        logs.stream().mapToInt(log -> log.lockOuts().size()).sum())
                + row("Runs that came to their target", verdict.overruns().size())
                + row(
                        "  longest beyond it",
                        longest(verdict.overruns().stream()
                                .map(overrun -> overrun.span().length())))
                + row(
                        "  longest with no alarm and no outage",
                        longest(verdict.overruns().stream().map(Judge.Overrun::silent)));
    }

    private static String counts(Stream<String> words) {
        return words
                .collect(Collectors.groupingBy(word -> word, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(count -> count.getValue() + " " + count.getKey())
                .collect(Collectors.joining(", "));
    }

    static String row(String label, Object value) {
        return String.format(Locale.ROOT, "%-52s %s%n", label, value);
    }

    static String seconds(Duration duration) {
        return String.format(Locale.ROOT, "%.1f s", duration.toMillis() / 1000.0);
    }

    private static String longest(Stream<Duration> durations) {
        return seconds(durations.max(Comparator.naturalOrder()).orElse(Duration.ZERO));
    }

    private static String tally(List<Blow> some) {
        return some.size() + " (" + some.stream().filter(Blow::midPulse).count() + ")";
    }

    private Stream<Order> orders() {
        return evidence.units().stream().flatMap(unit -> unit.orders().stream());
    }

    private String outcomes(String name) {
        return Stream.<Predicate<Order>>of(
                        order -> order.endedAs("done"),
                        order -> order.endedAs("failed"),
                        order -> order.endedAs("cancelled"),
                        order -> order.answer() == Order.Answer.REFUSED,
                        order -> order.answer() == Order.Answer.IN_DOUBT)
                .map(outcome ->
                        String.valueOf(orders().filter(order -> order.name().equals(name))
                                .filter(outcome)
                                .count()))
                .collect(Collectors.joining(", "));
    }

    /** The faults, commands and writes around a violation, with times that can be looked up in the logs. */
    private String trace(Violation violation) {
        Span around = new Span(violation.at().minus(TRACE_REACH), violation.at().plus(TRACE_REACH));
        Stream<Line> faults = blows.stream()
                .filter(blow ->
                        !blow.target().equals(Blow.LINK) || blow.victim().equals(violation.unit()))
                .map(blow -> new Line(blow.span().from(), "FAULT " + blow.describe()));
        Stream<Line> ofUnit = evidence.units().stream()
                .filter(unit -> unit.id().equals(violation.unit()))
                .flatMap(Report::lines);
        return Stream.concat(faults, ofUnit)
                .filter(line -> around.contains(line.at()))
                .sorted(Comparator.comparing(Line::at))
                .map(line -> "  " + line.at().truncatedTo(ChronoUnit.MILLIS) + " " + line.text() + "\n")
                .collect(Collectors.joining(
                        "",
                        violation.kind() + " on " + violation.unit() + " at " + violation.at() + ": "
                                + violation.detail() + "\n",
                        ""));
    }

    private static Stream<Line> lines(UnitLog unit) {
        List<Line> lines = new ArrayList<>();
        for (Order order : unit.orders()) {
            lines.add(new Line(
                    order.asked(),
                    order.name() + " sent in mode " + order.mode() + ": " + order.answer() + " on try "
                            + order.tries().size() + (order.goal() == null ? "" : ", with " + order.goal())));
            Order.End end = order.end();
            if (end != null) {
                lines.add(new Line(
                        end.seen(),
                        order.name() + " seen " + end.status() + " in " + end.phase() + ". " + end.reason()));
            }
        }
        for (Write write : unit.writes()) {
            lines.add(new Line(
                    write.at(),
                    "write " + write.address() + "=" + write.value() + " in mode " + write.mode() + " on connection "
                            + write.connection() + (write.applied() ? "" : ", lost")));
        }
        return Stream.concat(lines.stream(), lines(unit.unattended()));
    }

    private static Stream<Line> lines(UnattendedLog log) {
        List<Line> lines = new ArrayList<>();
        log.bookings().forEach(booking -> lines.add(new Line(booking.due(), "due: " + booking)));
        for (UnattendedLog.LockOut lockOut : log.lockOuts()) {
            lines.add(new Line(lockOut.certain().from(), "lock-out confirmed"));
            lines.add(new Line(lockOut.certain().to(), "end of the lock-out sent"));
        }
        log.journal()
                .forEach(entry -> lines.add(new Line(
                        entry.at(),
                        "journal: " + entry.name() + " " + entry.outcome() + ", cause " + entry.cause() + ". "
                                + entry.reason())));
        log.alarms()
                .forEach(raised -> lines.add(new Line(
                        raised.active().from(),
                        "alarm " + raised.alarm() + " for "
                                + seconds(raised.active().length()))));
        Phase phase = null;
        for (UnattendedLog.Sample sample : log.samples()) {
            if (sample.phase() != phase) {
                phase = sample.phase();
                lines.add(new Line(
                        sample.at(),
                        String.format(Locale.ROOT, "machine in %s at %.2f gallons", phase, sample.gallons())));
            }
        }
        return lines.stream();
    }
}
