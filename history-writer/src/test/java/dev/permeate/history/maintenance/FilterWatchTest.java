package dev.permeate.history.maintenance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.history.FilterTrend;
import dev.permeate.contracts.history.FilterTrend.State;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class FilterWatchTest {
    private static final FilterWatch USUAL = new FilterWatch(20, 5, "PSI");

    @Test
    void oneLowRunIsNotEnoughButTwoAre() {
        assertThat(trend(USUAL).status()).isEqualTo(State.NO_DATA);
        assertThat(trend(USUAL, 30, 30, 30, 23).status()).isEqualTo(State.GOOD);
        assertThat(trend(USUAL, 30, 30, 30, 23, 25, 23).status()).isEqualTo(State.CLOGGING);
        assertThat(trend(USUAL, 30, 30, 30, 23, 23, 30).status()).isEqualTo(State.GOOD);
    }

    @Test
    void aSteepFallWarnsWithinTheFirstRun() {
        FilterTrend trend = USUAL.trend(List.of(new FeedRun("r", Instant.EPOCH, 32, 14)));

        assertThat(trend.status()).isEqualTo(State.CLOGGING);
        assertThat(trend.changePercent()).isEqualTo(-56.2);
    }

    @Test
    void aFilterThatClogsAtOnceDoesNotDragItsBaselineDown() {
        assertThat(trend(USUAL, 32, 22, 21).baseline()).isEqualTo(32);
        assertThat(trend(USUAL, 32, 22, 21).status()).isEqualTo(State.CLOGGING);
        assertThat(trend(USUAL, 2).status()).isEqualTo(State.CLOGGING);
    }

    @Test
    void withTheFallTurnedOffOnlyTheFloorWarns() {
        FilterWatch off = new FilterWatch(0, 5, "PSI");

        assertThat(trend(off, 30, 10, 6).status()).isEqualTo(State.GOOD);
        assertThat(trend(off, 30, 10, 4).status()).isEqualTo(State.CLOGGING);
        assertThat(trend(new FilterWatch(20, 0, ""), 0, 0).changePercent()).isNull();
    }

    private static FilterTrend trend(FilterWatch watch, double... pressures) {
        return watch.trend(Arrays.stream(pressures)
                .mapToObj(psi -> new FeedRun("r", Instant.EPOCH, psi, psi))
                .toList());
    }
}
