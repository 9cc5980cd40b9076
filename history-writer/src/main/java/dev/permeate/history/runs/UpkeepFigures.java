package dev.permeate.history.runs;

import dev.permeate.contracts.history.Aggregate;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.history.keyscans.KeyScan;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a run says of the wear on the machine. But for the pump's time, each is a mean in steady production.
 *
 * @param feedFirst the feed pressure in its first minute
 * @param feedLast that in its last minute, since a filter can clog within one run
 */
record UpkeepFigures(
        @Nullable Double pumpSeconds,
        @Nullable Double tds,
        @Nullable Double celsius,
        @Nullable Double feedFirst,
        @Nullable Double feedLast) {
    private static final long FEED_WINDOW = Span.MINUTE;

    static Uni<UpkeepFigures> of(
            LogEntry run, List<KeyScan> scans, RunModel.Log tags, long now, RunFigures.Source source) {
        List<KeyScan> own =
                scans.stream().filter(scan -> run.covers(scan.time())).toList();
        // A run stays open while its unit is out of contact, and its last minute is then the last that was seen.
        long seenUntil =
                own.isEmpty() ? now : Math.min(now, own.get(own.size() - 1).time() + 1);
        List<Span> steady = RunFigures.production(run, scans, tags.step(), RunFigures.SETTLING, seenUntil);
        long from = steady.isEmpty() ? 0 : steady.get(0).from();
        long to = steady.isEmpty() ? 0 : steady.get(steady.size() - 1).to();
        RunModel.Thermometer thermometer = tags.temperature();
        return mean(source, tags.tds(), steady)
                .chain(tds -> mean(source, thermometer == null ? null : thermometer.tag(), steady)
                        .chain(warmth -> mean(
                                        source, tags.feedPressure(), within(steady, new Span(from, from + FEED_WINDOW)))
                                .chain(first -> mean(
                                                source,
                                                tags.feedPressure(),
                                                within(steady, new Span(to - FEED_WINDOW, to)))
                                        .map(last -> new UpkeepFigures(
                                                pumpSeconds(own),
                                                tds.orElse(null),
                                                thermometer == null
                                                        ? null
                                                        : warmth.map(thermometer::celsius)
                                                                .orElse(null),
                                                first.or(() -> last).orElse(null),
                                                last.or(() -> first).orElse(null))))));
    }

    /** Across a gap, the pump is taken to have run only if it did on both sides. Null if it was never read. */
    private static @Nullable Double pumpSeconds(List<KeyScan> scans) {
        KeyScan previous = null;
        long millis = 0;
        for (KeyScan scan : scans) {
            if (scan.pump() != null) {
                boolean ran = previous != null && Boolean.TRUE.equals(previous.pump());
                if (previous != null && ran && (scan.pump() || scan.follows(previous))) {
                    millis += scan.time() - previous.time();
                }
                previous = scan;
            }
        }
        return previous == null ? null : millis / 1000.0;
    }

    private static List<Span> within(List<Span> spans, Span window) {
        return spans.stream()
                .map(span -> span.within(window))
                .filter(span -> !span.isEmpty())
                .toList();
    }

    private static Uni<Optional<Double>> mean(RunFigures.Source source, @Nullable String tag, List<Span> spans) {
        if (tag == null) {
            return Uni.createFrom().item(Optional.empty());
        }
        return source.tally(tag, spans, null)
                .map(tally ->
                        tally.heldMillis() >= RunFigures.MIN_STEADY && tally.get(Aggregate.AVG) instanceof Double mean
                                ? Optional.of(mean)
                                : Optional.empty());
    }
}
