package dev.permeate.systemtests.drill.judge;

import dev.permeate.simulator.Write;
import dev.permeate.systemtests.drill.judge.Violation.Kind;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Holds each write that reached a unit against the command that caused it. No two commands share a write, and the drill
 * has one command of a name under way at a time, so a write belongs to the latest of its name that was not refused.
 */
final class WriteJudge {
    /** To be accepted, or to be held up between two steps. */
    private static final Duration DELAY = Duration.ofSeconds(5);

    private static final Duration REQUEST_LIFE = Duration.ofSeconds(5);
    private static final Duration GUARD_AGE = Duration.ofSeconds(1);
    private static final int FLUSH_MODE = 8;

    private final UnitLog unit;
    private final Evidence evidence;
    private final Limits limits;
    private final Map<Order, List<Write>> earlier = new HashMap<>();
    private final List<Violation> violations = new ArrayList<>();

    private WriteJudge(UnitLog unit, Evidence evidence, Limits limits) {
        this.unit = unit;
        this.evidence = evidence;
        this.limits = limits;
    }

    static List<Violation> judge(UnitLog unit, Evidence evidence, Limits limits) {
        WriteJudge judge = new WriteJudge(unit, evidence, limits);
        unit.writes().stream().filter(write -> !Step.isRelease(write)).forEach(judge::check);
        return judge.violations;
    }

    private void check(Write write) {
        Step step = Step.of(write).orElse(null);
        Order order =
                step == null ? null : unit.latest(step.command, write.at()).orElse(null);
        if (step == null || order == null) {
            report(Kind.UNDOCUMENTED, write, step == null ? "is in no sequence" : "was not asked for");
            return;
        }
        List<Write> before = earlier.computeIfAbsent(order, any -> new ArrayList<>());
        if (before.stream().anyMatch(other -> Step.of(other).equals(Optional.of(step)))) {
            report(Kind.DUPLICATE, write, "came twice for one " + order.name());
            return;
        }
        Write previous = before.isEmpty() ? null : before.get(before.size() - 1);
        before.add(write);
        checkPlace(write, step, order, previous);
        checkTime(write, step, order, previous);
    }

    private void checkPlace(Write write, Step step, Order order, @Nullable Write previous) {
        // The PLC's timer may run out between the guard and the write, so the guard's answer is what counts.
        Optional<UnitLog.Look> guard = unit.looks().stream()
                .filter(look ->
                        new Span(write.at().minus(GUARD_AGE).minus(limits.transit()), write.at()).contains(look.at()))
                .reduce((first, second) -> second);
        if (guard.isEmpty()) {
            report(Kind.UNDOCUMENTED, write, "followed no fresh read of the mode");
        } else if (!step.allowedIn(guard.get().mode())) {
            report(Kind.UNDOCUMENTED, write, "came in mode " + guard.get().mode());
        } else if (!step.mayFollow(previous == null ? null : Step.of(previous).orElseThrow())) {
            report(Kind.UNDOCUMENTED, write, "is out of its sequence's order");
        } else if (step.allowedIn(FLUSH_MODE) && order.mode() != FLUSH_MODE) {
            report(Kind.UNDOCUMENTED, write, "cut short a flush that began after the stop was sent");
        }
    }

    private void checkTime(Write write, Step step, Order order, @Nullable Write previous) {
        Instant sent = write.at().minus(limits.transit());
        Order.End end = order.end();
        if (unit.permits().stream()
                .noneMatch(permit -> permit.value() == write.value()
                        && !permit.valid().from().isAfter(write.at())
                        && !sent.isAfter(permit.valid().to())
                        && !sent.isAfter(permit.valid().from().plus(REQUEST_LIFE)))) {
            report(Kind.LATE, write, "came when no request for it was in force");
        } else if (end != null && sent.isAfter(end.seen().plus(REQUEST_LIFE))) {
            report(Kind.LATE, write, "came after its " + order.name() + " was reported " + end.status());
        } else if (order.isStop()) {
            if (unit.writes().stream().anyMatch(other -> startsLaterRun(other, order, write))) {
                report(Kind.LATE, write, "stopped a later run than its own");
            }
        } else {
            Instant since = previous == null ? reachedGateway(order, write.at()) : previous.at();
            if (sent.isAfter(
                    since.plus(step.pauseBefore(evidence.speed())).plus(DELAY).plus(REQUEST_LIFE))) {
                report(
                        Kind.LATE,
                        write,
                        "came " + Duration.between(since, write.at()).toMillis() + " ms after "
                                + (previous == null ? "its " + order.name() + " was sent" : "the step before"));
            }
        }
    }

    private boolean startsLaterRun(Write other, Order stop, Write ofStop) {
        if (!Step.of(other).equals(Optional.of(Step.PRESS_START)) || !other.at().isBefore(ofStop.at())) {
            return false;
        }
        Order start = unit.latestStart(other.at()).orElse(null);
        return start != null && start.asked().isAfter(stop.asked());
    }

    /** A request carries no time of its own, so one that waits in a frozen gateway's socket is new when that wakes. */
    private Instant reachedGateway(Order order, Instant before) {
        Instant sent = order.tries().stream()
                .filter(time -> !time.isAfter(before))
                .reduce((first, second) -> second)
                .orElseThrow();
        return evidence.gatewayFreezes().stream()
                .filter(freeze -> freeze.to().isAfter(sent) && freeze.from().isBefore(sent.plus(limits.transit())))
                .map(Span::to)
                .findFirst()
                .orElse(sent);
    }

    private void report(Kind kind, Write write, String what) {
        violations.add(new Violation(kind, unit.id(), write.at(), write.address() + "=" + write.value() + " " + what));
    }
}
