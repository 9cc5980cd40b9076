package dev.permeate.systemtests.drill.judge;

import dev.permeate.simulator.Phase;
import dev.permeate.simulator.Write;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Measures how long each run went on after its stop was owed, and for how much of that nothing said so. */
final class OverrunJudge {
    private static final Set<String> TELLING_ALARMS = Set.of("link_lost", "stop_waiting", "command_failed");

    /** The on delay of {@code link_lost}: no alarm can tell of a shorter outage. */
    private static final Duration LINK_LOST_DELAY = Duration.ofSeconds(10);

    /** The on delay of {@code stop_waiting}. */
    static final Duration STOP_WAITING_DELAY = Duration.ofSeconds(5);

    private OverrunJudge() {}

    /** @param unit with its automatic orders */
    static List<Judge.Overrun> measure(UnitLog unit, Evidence evidence) {
        List<Span> excuses = excuses(unit, evidence);
        List<Judge.Overrun> overruns = new ArrayList<>();
        for (SampledRun run : SampledRun.split(unit.unattended().samples())) {
            Instant stopped = run.stopped().orElse(evidence.end());
            unit.latestStart(run.began())
                    .flatMap(start -> owedFrom(unit, start, run))
                    .filter(stopped::isAfter)
                    .map(owed -> new Span(owed, stopped))
                    .ifPresent(span -> overruns.add(new Judge.Overrun(span, span.outside(excuses))));
        }
        return overruns;
    }

    private static Optional<Instant> owedFrom(UnitLog unit, Order start, SampledRun run) {
        Optional<Instant> priming = run.reached(Phase.PRIMING);
        if (start.name().equals("flush")
                || priming.filter(time -> caughtByLockOut(unit, start, time)).isPresent()) {
            return priming;
        }
        Goal goal = start.goal();
        if (goal == null) {
            return Optional.empty();
        }
        Instant confirmed = goal.confirmed();
        return run.met(goal).map(met -> confirmed != null && confirmed.isAfter(met) ? confirmed : met);
    }

    /** The start was still writing when the unit was locked out. */
    private static boolean caughtByLockOut(UnitLog unit, Order start, Instant priming) {
        Span starting = new Span(start.asked(), priming);
        return unit.writes().stream()
                .filter(write -> Step.of(write)
                        .filter(step -> step.command.equals("start"))
                        .isPresent())
                .map(Write::at)
                .filter(starting::contains)
                .anyMatch(time -> unit.unattended().lockOuts().stream()
                        .anyMatch(lockOut -> lockOut.certain().contains(time)));
    }

    private static List<Span> excuses(UnitLog unit, Evidence evidence) {
        return Stream.of(
                        unit.unattended().alarms().stream()
                                .filter(raised -> TELLING_ALARMS.contains(raised.alarm()))
                                .map(UnattendedLog.Raised::active),
                        unit.outages().stream().map(outage -> outage.atMost(LINK_LOST_DELAY)),
                        evidence.controlOutages().stream()
                                .map(away -> new Span(away.from(), away.to().plus(Judge.SESSION))))
                .flatMap(spans -> spans)
                .toList();
    }
}
