package dev.permeate.history.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.history.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

class GridTest {
    private static final long MONTH = 720 * Span.HOUR;

    @Test
    void aShortRangeKeepsItsEdgesAndEndsWithAPartBucket() {
        assertThat(times(new Grid(new Span(500, 25_000), 10_000, 0).edges(0, 3)))
                .containsExactly(500L, 10_500L, 20_500L, 25_000L);
    }

    @Test
    void aLongChartReadsScansOnlyAtItsEndsAndInPendingHours() {
        Grid grid = new Grid(new Span(500, MONTH + 500), MONTH / 1000, 0);
        ReadingPlan plan = new ReadingPlan(grid.edges(0, 1000), List.of(MONTH - Span.HOUR, MONTH));
        assertThat(plan.fromScans())
                .containsExactly(new Span(500, Span.MINUTE), new Span(MONTH - Span.HOUR, MONTH + 500));
    }

    @Test
    void whereScansAreGoneBucketsAreWholeMinutes() {
        assertThat(times(new Grid(new Span(5000, 125_000), 10_000, MONTH).edges(0, 12)))
                .containsExactly(0L, 60_000L, 180_000L);
    }

    @Property(seed = "5", tries = 200)
    void pagesMeetWithoutGapOrOverlap(
            @ForAll @LongRange(max = MONTH) long from,
            @ForAll @LongRange(min = 100, max = Span.HOUR) long interval,
            @ForAll @LongRange(max = 720) long hoursGone,
            @ForAll @LongRange(min = 1, max = 299) long cut) {
        Grid grid = new Grid(new Span(from, from + 300 * interval), interval, hoursGone * Span.HOUR);
        List<Long> joined = times(grid.edges(0, cut));
        List<Long> second = times(grid.edges(cut, 300));
        joined.addAll(second.subList(1, second.size()));
        assertThat(joined).isEqualTo(times(grid.edges(0, 300))).isSorted().doesNotHaveDuplicates();
    }

    private static List<Long> times(Edges edges) {
        return new ArrayList<>(
                IntStream.rangeClosed(0, edges.buckets()).mapToObj(edges::start).toList());
    }
}
