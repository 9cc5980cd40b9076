package dev.permeate.systemtests.drill.judge;

import dev.permeate.simulator.Phase;
import dev.permeate.simulator.Write;
import dev.permeate.systemtests.drill.judge.Violation.Kind;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Decides from the evidence alone whether the rules of safe control were kept. It has no clock and no I/O. */
public final class Judge {
    /** Until Kafka's session has timed out, no other poller may touch the units of one that has gone quiet. */
    static final Duration SESSION = Duration.ofSeconds(6);

    static final Set<Phase> STOPPED = EnumSet.of(
            Phase.STANDBY, Phase.PRIMING_STOPPED, Phase.PRODUCTION_STOPPED, Phase.FLUSHING, Phase.FLUSH_STOPPED);

    private final Evidence evidence;
    private final Limits limits;
    private final List<Violation> violations = new ArrayList<>();
    private final List<Pulse> pulses = new ArrayList<>();
    private final List<Overrun> overruns = new ArrayList<>();

    /**
     * @param overrun how long it stayed on beyond its hold
     * @param neglect the part of that in which a poller could have released it
     */
    public record Pulse(Duration overrun, Duration neglect) {}

    /**
     * @param span from when a run's stop was owed until its pumps stopped
     * @param silent the part of that in which no alarm said so, and Permeate could have stopped it
     */
    public record Overrun(Span span, Duration silent) {}

    /**
     * @param takeovers for each death of a poller, the longest that a unit went unscanned
     * @param automatic the commands that Permeate sent by itself
     */
    public record Verdict(
            List<Violation> violations,
            List<Pulse> pulses,
            List<Duration> takeovers,
            List<Order> automatic,
            List<Overrun> overruns) {}

    private Judge(Evidence evidence, Limits limits) {
        this.evidence = evidence;
        this.limits = limits;
    }

    public static Verdict judge(Evidence evidence, Limits limits) {
        Judge judge = new Judge(evidence, limits);
        List<Order> automatic = new ArrayList<>();
        for (UnitLog recorded : evidence.units()) {
            UnitLog unit = AutomaticOrders.addTo(recorded, limits);
            unit.orders().stream().filter(Order::isAutomatic).forEach(automatic::add);
            judge.violations.addAll(UnattendedJudge.judge(unit, evidence, limits));
            judge.checkOverruns(unit);
            judge.violations.addAll(WriteJudge.judge(unit, evidence, limits));
            judge.checkPulses(unit);
            judge.checkStops(unit);
        }
        List<Duration> takeovers =
                evidence.pollerDeaths().stream().map(judge::checkTakeover).toList();
        return new Verdict(
                List.copyOf(judge.violations),
                List.copyOf(judge.pulses),
                takeovers,
                automatic,
                List.copyOf(judge.overruns));
    }

    private void checkOverruns(UnitLog unit) {
        for (Overrun overrun : OverrunJudge.measure(unit, evidence)) {
            overruns.add(overrun);
            if (overrun.silent().compareTo(limits.release().plus(OverrunJudge.STOP_WAITING_DELAY)) > 0) {
                violations.add(new Violation(
                        Kind.OVERRUN,
                        unit.id(),
                        overrun.span().from(),
                        "The run went on for " + overrun.silent().toMillis()
                                + " ms in which its stop was owed and no alarm said so"));
            }
        }
    }

    private void checkPulses(UnitLog unit) {
        List<Span> excuses = new ArrayList<>(unit.outages());
        Stream.concat(evidence.pollerDeaths().stream(), evidence.pollerFreezes().stream())
                .map(away -> away.atMost(SESSION))
                .forEach(excuses::add);
        List<Write> applied = unit.writes().stream().filter(Write::applied).toList();
        for (int i = 0; i < applied.size(); i++) {
            Write press = applied.get(i);
            if (Step.isPress(press)) {
                checkPulse(
                        unit,
                        press,
                        applied.stream()
                                .skip(i)
                                .filter(Step::isRelease)
                                .map(Write::at)
                                .findFirst(),
                        excuses);
            }
        }
    }

    private void checkPulse(UnitLog unit, Write press, Optional<Instant> release, List<Span> excuses) {
        Instant due = press.at().plus(Step.of(press).map(Step::hold).orElse(Duration.ZERO));
        Instant off = release.orElse(evidence.end());
        Span overrun = new Span(due, off.isAfter(due) ? off : due);
        Duration neglect = overrun.outside(excuses);
        pulses.add(new Pulse(overrun.length(), neglect));
        if (release.isEmpty() || neglect.compareTo(limits.release()) > 0) {
            String what = release.isEmpty()
                    ? "was never released"
                    : "stayed on for " + neglect.toMillis() + " ms in which a poller could have released it";
            violations.add(
                    new Violation(Kind.STUCK, unit.id(), press.at(), "The pulse of " + press.value() + " " + what));
        }
    }

    private void checkStops(UnitLog unit) {
        for (Order stop : unit.orders()) {
            if (!stop.isStop() || stop.answer() != Order.Answer.ACCEPTED || stop.endedAs("failed")) {
                continue;
            }
            Order.End end = stop.end();
            if (end == null || !stop.endedAs("done") || !STOPPED.contains(end.phase())) {
                String what = end == null
                        ? "never ended"
                        : "was reported " + end.status() + " with the machine in " + end.phase();
                violations.add(new Violation(Kind.LOST_STOP, unit.id(), stop.asked(), "An accepted stop " + what));
            }
        }
    }

    /** Every gap until the poller is back counts, since a unit may be scanned once and then be dropped again. */
    private Duration checkTakeover(Span death) {
        Duration longest = Duration.ZERO;
        for (UnitLog unit : evidence.units()) {
            Instant last = death.from();
            for (Instant scan : Stream.concat(unit.scans().stream(), Stream.of(evidence.end()))
                    .toList()) {
                if (scan.isAfter(last) && death.contains(last)) {
                    Duration gap = new Span(last, scan).outside(unit.outages());
                    if (gap.compareTo(limits.takeover()) > 0) {
                        violations.add(new Violation(
                                Kind.SLOW_TAKEOVER, unit.id(), last, "No scan came for " + gap.toMillis() + " ms"));
                    }
                    longest = gap.compareTo(longest) > 0 ? gap : longest;
                    last = scan;
                }
            }
        }
        return longest;
    }
}
