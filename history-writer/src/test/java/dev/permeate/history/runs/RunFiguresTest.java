package dev.permeate.history.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.permeate.contracts.history.Span;
import dev.permeate.history.aggregate.Edges;
import dev.permeate.history.aggregate.Tallies;
import dev.permeate.history.aggregate.Tally;
import dev.permeate.history.packing.Cells;
import dev.permeate.history.packing.ScanLayout;
import dev.permeate.history.packing.StoredScan;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** A run that produces 2 GPM at 200 PSI for 1,120 s, of which the last 1,000 count as steady. */
class RunFiguresTest {
    private static final int SECONDS = 1120;
    private static final ScanLayout LAYOUT = new ScanLayout(List.of("corrected_flow", "high_pressure_1"), 6000);

    @Test
    void aMomentWithoutFlowHardlyMovesTheFigure() {
        assertThat(flowPerPsi(second -> false)).isEqualTo(0.01);
        assertThat(flowPerPsi(second -> second < 100)).isEqualTo(0.01);
        assertThat(flowPerPsi(second -> second == 500)).isCloseTo(0.00999, within(1e-9));
    }

    @Test
    void aRunThatLostItsFlowForAWhileDoesNotPassForFouled() {
        assertThat(flowPerPsi(second -> second >= 500 && second < 650)).isNull();
        assertThat(flowPerPsi(second -> second < 600)).isNull();
    }

    @Test
    void aRunWhoseFlowFailedForGoodHadNoFlow() {
        assertThat(flowPerPsi(second -> second >= 970)).isZero();
        assertThat(flowPerPsi(second -> second >= SECONDS - 1)).isCloseTo(0.00999, within(1e-9));
    }

    @Test
    void aRunThatAllButNeverFlowedHadNoFlow() {
        assertThat(flowPerPsi(second -> true)).isZero();
        assertThat(flowPerPsi(second -> second >= 125)).isZero();
    }

    private static @Nullable Double flowPerPsi(LongPredicate dry) {
        Voyage voyage = new Voyage().in(Voyage.PRODUCING, SECONDS).in(Voyage.STANDBY, 5);
        List<StoredScan> scans = LongStream.range(0, SECONDS)
                .mapToObj(second -> {
                    Object[] cells = {dry.test(second) ? 0.0 : 2.0, 200L};
                    return new StoredScan(second * 1000, LAYOUT, new Cells(Cells.pack(cells), cells.length), false);
                })
                .toList();
        long now = Voyage.LONG_AFTER * 1000;
        RunFigures.Source source = (tag, spans, ignored) -> {
            Tally total = new Tally();
            for (Span span : spans) {
                Tallies tallies = new Tallies(List.of(tag), new Edges(span.from(), span.to()), ignored);
                scans.stream().collect(tallies.addingScans(span, now));
                total.add(tallies.of(tag).get(0));
            }
            return Uni.createFrom().item(total);
        };
        LogEntry run = voyage.log(Voyage.LONG_AFTER).get(0);
        return RunFigures.of(run, voyage.keyScans(), Voyage.RULES.model().log(), now, source)
                .await()
                .indefinitely()
                .flowPerPsi();
    }
}
