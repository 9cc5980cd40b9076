package dev.permeate.history.runs;

import dev.permeate.contracts.history.Aggregate;
import dev.permeate.contracts.history.LoggedRun;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.history.aggregate.Sentinel;
import dev.permeate.history.aggregate.Tally;
import dev.permeate.history.keyscans.KeyScan;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the samples of a run's production say of it. */
record RunFigures(LoggedRun.@Nullable Tds tds, @Nullable Double flowPerPsi) {
    /** How long production takes to settle. */
    static final long SETTLING = 2 * Span.MINUTE;

    static final long MIN_STEADY = 10_000;
    private static final Sentinel NO_FLOW = new Sentinel(0L);

    /** A run that had flow for less of its time than this gets no mean, because the lower mean would look like fouling. */
    private static final double MIN_SHARE_FLOWING = 0.98;

    /** Tallies a unit's tag over some times. */
    @FunctionalInterface
    interface Source {
        Uni<Tally> tally(String tag, List<Span> spans, @Nullable Sentinel ignored);
    }

    static Uni<RunFigures> of(LogEntry run, List<KeyScan> scans, RunModel.Log tags, long now, Source source) {
        List<Span> steady = production(run, scans, tags.step(), SETTLING, now);
        return source.tally(tags.tds(), production(run, scans, tags.step(), 0, now), null)
                .chain(tds ->
                        flowPerPsi(tags, steady, source).map(figure -> new RunFigures(tds(tds), figure.orElse(null))));
    }

    /**
     * The times in that step at which the pump ran. A stop by command stops the pump a second before the mode moves on.
     *
     * @param delay how much to leave out after the step begins
     */
    static List<Span> production(LogEntry run, List<KeyScan> scans, String step, long delay, long now) {
        LoggedEnding ending = run.ending();
        // An end that was not seen is itself a scan of the last step.
        long end = ending == null ? now : ending.time() + (ending.seen() ? 0 : 1);
        List<Span> spans = new ArrayList<>();
        for (int i = 0; i < run.steps().size(); i++) {
            if (run.steps().get(i).name().equals(step)) {
                long to = i + 1 < run.steps().size() ? run.steps().get(i + 1).millis() : end;
                spans.addAll(pumping(new Span(run.steps().get(i).millis() + delay, to), scans));
            }
        }
        return spans;
    }

    private static List<Span> pumping(Span span, List<KeyScan> scans) {
        List<Span> spans = new ArrayList<>();
        long since = span.from();
        boolean stopped = false;
        for (KeyScan scan : scans) {
            if (scan.time() < span.to() && Boolean.FALSE.equals(scan.pump()) != stopped) {
                stopped = !stopped;
                if (stopped) {
                    spans.add(new Span(since, scan.time()));
                }
                since = Math.max(span.from(), scan.time());
            }
        }
        if (!stopped) {
            spans.add(new Span(since, span.to()));
        }
        spans.removeIf(Span::isEmpty);
        return spans;
    }

    private static LoggedRun.@Nullable Tds tds(Tally tds) {
        if (tds.get(Aggregate.MIN) instanceof Number min
                && tds.get(Aggregate.MAX) instanceof Number max
                && tds.get(Aggregate.AVG) instanceof Number mean) {
            return new LoggedRun.Tds(min.doubleValue(), max.doubleValue(), mean.doubleValue());
        }
        return null;
    }

    private static Uni<Optional<Double>> flowPerPsi(RunModel.Log tags, List<Span> steady, Source source) {
        return source.tally(tags.flow(), steady, null).chain(flow -> {
            Uni<Tally> whileFlowing = isDry(flow.get(Aggregate.MIN))
                    ? source.tally(tags.flow(), steady, NO_FLOW)
                    : Uni.createFrom().item(flow);
            return whileFlowing.chain(flowing -> source.tally(tags.pressure(), steady, null)
                    .map(pressure -> Optional.ofNullable(flowPerPsi(flow, flowing.heldMillis(), pressure))));
        });
    }

    /** @param flowing for how many milliseconds the flow was not zero */
    private static @Nullable Double flowPerPsi(Tally flow, long flowing, Tally pressure) {
        if (Math.min(flow.heldMillis(), pressure.heldMillis()) >= MIN_STEADY
                && flow.get(Aggregate.AVG) instanceof Double gpm
                && pressure.get(Aggregate.AVG) instanceof Double psi
                && psi > 0) {
            if (flowing >= MIN_SHARE_FLOWING * flow.heldMillis()) {
                return gpm / psi;
            }
            boolean failedForGood = isDry(flow.get(Aggregate.LAST)) && flow.heldMillis() - flowing >= MIN_STEADY;
            return flowing < MIN_STEADY || failedForGood ? 0.0 : null;
        }
        return null;
    }

    private static boolean isDry(Object flow) {
        return flow instanceof Number gpm && gpm.doubleValue() <= 0;
    }
}
