package dev.permeate.systemtests.drill.judge;

import dev.permeate.simulator.Write;
import dev.permeate.systemtests.drill.judge.UnattendedLog.Booking;
import dev.permeate.systemtests.drill.judge.UnattendedLog.LockOut;
import dev.permeate.systemtests.drill.judge.Violation.Kind;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Holds what Permeate did by itself against what the drill had left it to do. */
final class UnattendedJudge {
    private static final Duration SCHEDULE_GRACE = Duration.ofSeconds(60);
    private static final Duration REQUEST_LIFE = Duration.ofSeconds(5);

    /** The counter is a 32-bit float, and is sampled ten times a second. */
    private static final double GALLONS_TOLERANCE = 0.05;

    /** Permeate knows when production began only to within a scan. */
    private static final Duration SCAN = Duration.ofSeconds(1);

    private final UnitLog unit;
    private final UnattendedLog log;
    private final Evidence evidence;
    private final Limits limits;
    private final List<Violation> violations = new ArrayList<>();

    private UnattendedJudge(UnitLog unit, Evidence evidence, Limits limits) {
        this.unit = unit;
        this.log = unit.unattended();
        this.evidence = evidence;
        this.limits = limits;
    }

    /** @param unit with its automatic orders */
    static List<Violation> judge(UnitLog unit, Evidence evidence, Limits limits) {
        UnattendedJudge judge = new UnattendedJudge(unit, evidence, limits);
        judge.log.bookings().forEach(judge::checkBooking);
        judge.checkMisses();
        judge.log.lockOuts().forEach(judge::checkLockOut);
        unit.orders().stream().filter(Order::isAutomatic).forEach(judge::checkCause);
        return judge.violations;
    }

    private void checkBooking(Booking booking) {
        List<Order> starts = unit.orders().stream()
                .filter(order -> booking.cause().equals(order.cause()))
                .toList();
        if (starts.size() > 1) {
            report(
                    Kind.STARTED_TWICE,
                    starts.get(1).asked(),
                    "Schedule " + booking.id() + " ran " + starts.size() + " times");
        } else if (starts.size() == 1) {
            Duration after = Duration.between(booking.due(), starts.get(0).asked());
            if (after.isNegative() || after.compareTo(SCHEDULE_GRACE.plus(limits.transit())) > 0) {
                report(
                        Kind.STARTED_OFF_TIME,
                        starts.get(0).asked(),
                        "Schedule " + booking.id() + " ran " + after.toMillis() + " ms after its time");
            }
        } else if (!booking.result().equals(Booking.TOO_LATE)
                && log.journal().stream().noneMatch(entry -> booking.cause().equals(entry.cause()))) {
            report(
                    Kind.UNEXPLAINED,
                    booking.due(),
                    "Schedule " + booking.id() + " did not run, and the journal does not say why");
        }
    }

    /** Saving the next schedule clears the alarm, so each miss must raise it anew. */
    private void checkMisses() {
        List<Booking> missed = log.bookings().stream()
                .filter(booking -> booking.result().equals("missed"))
                .toList();
        long raised = log.alarms().stream()
                .filter(alarm -> alarm.alarm().equals("schedule_missed"))
                .count();
        if (raised < missed.size()) {
            report(
                    Kind.UNEXPLAINED,
                    missed.get(0).due(),
                    missed.size() + " schedules were missed, and schedule_missed was raised " + raised + " times");
        }
    }

    private void checkLockOut(LockOut lockOut) {
        Span locked = lockOut.certain();
        for (Order order : unit.orders()) {
            if (order.isStart() && order.answer() == Order.Answer.ACCEPTED && locked.contains(order.asked())) {
                report(Kind.STARTED_LOCKED_OUT, order.asked(), "A " + order.name() + " was accepted during a lock-out");
            }
        }
        for (Write write : unit.writes()) {
            boolean begins = Step.of(write)
                    .filter(step -> step == Step.REQUEST || step == Step.PRESS_START)
                    .isPresent();
            if (begins && locked.contains(write.at()) && !wasOnItsWay(write, locked.from())) {
                report(
                        Kind.STARTED_LOCKED_OUT,
                        write.at(),
                        write.address() + "=" + write.value() + " was requested during a lock-out");
            }
        }
    }

    /** A request that the poller already has cannot be taken back. */
    private boolean wasOnItsWay(Write write, Instant locked) {
        return !write.at().isAfter(locked.plus(REQUEST_LIFE).plus(limits.transit()))
                && unit.permits().stream()
                        .noneMatch(permit -> permit.value() == write.value()
                                && permit.valid().from().isAfter(locked)
                                && !permit.valid().from().isAfter(write.at()));
    }

    private void checkCause(Order order) {
        Optional<Order> start = unit.latestStart(order.asked());
        boolean warranted = order.isStop()
                ? start.filter(itsStart -> warrants(itsStart, order)).isPresent()
                : log.bookings().stream()
                        .anyMatch(booking -> booking.cause().equals(order.cause())
                                && booking.command().equals(order.name()));
        if (!warranted) {
            report(
                    Kind.UNEXPLAINED,
                    order.asked(),
                    "Permeate sent a " + order.name() + " with the cause '" + order.cause() + "', which did not hold");
        } else if (order.isStop() && followsAStopThatDidNotFail(start.orElseThrow(), order)) {
            report(
                    Kind.DUPLICATE,
                    order.asked(),
                    "Permeate stopped one run twice, though its first stop had not failed");
        }
    }

    private boolean followsAStopThatDidNotFail(Order start, Order stop) {
        return unit.orders().stream()
                .filter(other -> other.isStop() && other.isAutomatic())
                .filter(other ->
                        other.asked().isAfter(start.asked()) && other.asked().isBefore(stop.asked()))
                .anyMatch(other -> !other.endedAs("failed")
                        || Objects.requireNonNull(other.end()).seen().isAfter(stop.asked()));
    }

    private boolean warrants(Order start, Order stop) {
        Goal goal = start.goal();
        Double gallons = goal == null ? null : goal.gallons();
        boolean flush = start.name().equals("flush");
        Span soFar = new Span(start.asked(), stop.asked());
        Instant by = stop.asked().plus(limits.transit());
        Optional<SampledRun> run = SampledRun.split(log.samples()).stream()
                .filter(each -> soFar.contains(each.began()))
                .findFirst();
        return switch (Objects.requireNonNull(stop.cause())) {
            case "flush" -> flush;
            case "service:locked_out" ->
                log.lockOuts().stream().anyMatch(lockOut -> lockOut.possible().overlaps(soFar));
            case "target:gallons" ->
                gallons != null
                        && run.flatMap(its -> its.made(gallons - GALLONS_TOLERANCE))
                                .filter(met -> !met.isAfter(by))
                                .isPresent();
            // If production began out of sight, Permeate has to guess when.
            case "target:duration" ->
                goal != null
                        && goal.production() != null
                        && run.flatMap(its -> its.met(goal))
                                .filter(met -> !met.isAfter(by.plus(SCAN)) || wasDisturbed(soFar))
                                .isPresent();
            case "outage", "unreadable:dts_total" -> (goal != null || flush) && wasDisturbed(soFar);
            default -> false;
        };
    }

    private boolean wasDisturbed(Span span) {
        return Stream.concat(unit.outages().stream(), evidence.controlOutages().stream())
                .anyMatch(span::overlaps);
    }

    private void report(Kind kind, Instant at, String detail) {
        violations.add(new Violation(kind, unit.id(), at, detail));
    }
}
