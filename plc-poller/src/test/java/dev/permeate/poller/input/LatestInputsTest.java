package dev.permeate.poller.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.InputValue;
import dev.permeate.contracts.message.Status;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LatestInputsTest extends InputFixture {
    private static final Status STALE = Status.UNCERTAIN_LAST_USABLE_VALUE;
    private static final Status UNKNOWN = Status.BAD_WAITING_FOR_INITIAL_DATA;

    @BeforeEach
    void holdTheUnit() {
        latest.hold(List.of(unit));
        latest.restored(latest.wanted());
    }

    private InputValue aged(double level, long seconds) {
        return new InputValue(1, "wm", "tank_level", now.minusSeconds(seconds), level, null, "sender");
    }

    private void arrive(double level, long secondsOld) {
        latest.accept(aged(level, secondsOld), false);
    }

    @Test
    void aValueAgesFromItsOwnTimeAndNotFromItsArrival() {
        assertThat(level()).isEqualTo(UNKNOWN);
        arrive(62.5, 100);

        pass(20);
        assertThat(level()).isEqualTo(62.5);
        pass(1);
        assertThat(level()).isEqualTo(STALE);

        arrive(63, 0);
        assertThat(level()).isEqualTo(63.0);
    }

    @Test
    void aLateOlderValueDoesNotReplaceANewerOneButOneOfTheSameMillisecondDoes() {
        arrive(70, 1);
        arrive(60, 5);
        assertThat(level()).isEqualTo(70.0);

        arrive(71, 1);
        assertThat(level()).isEqualTo(71.0);
    }

    @ParameterizedTest
    @ValueSource(longs = {-86_400, -30, 30, 86_400})
    void aStepOfTheClockChangesNoAgeAndNoOrder(long seconds) {
        arrive(50, 0);
        pass(10);
        step(seconds);
        pass(110);
        assertThat(level()).isEqualTo(50.0);
        pass(1);
        assertThat(level()).isEqualTo(STALE);

        step(seconds);
        arrive(51, 0);
        assertThat(level()).isEqualTo(51.0);
    }

    @Test
    void aValueFromTheFutureIsIgnoredAndBlocksNoLaterOne() {
        arrive(99, -3600);
        assertThat(level()).isEqualTo(UNKNOWN);

        arrive(40, 0);
        assertThat(level()).isEqualTo(40.0);
    }

    @Test
    void aValueFromAClockThatIsSlightlyAheadLivesNoLonger() {
        arrive(40, -2);

        pass(121);

        assertThat(level()).isEqualTo(STALE);
    }

    @Test
    void afterATakeoverNothingShowsUntilTheLatestRecordHasBeenRead() {
        LatestInputs.Wanted earlier = latest.wanted();
        latest.hold(List.of());
        latest.hold(List.of(unit));

        latest.accept(aged(10, 121), true);
        latest.restored(earlier);
        assertThat(level()).isEqualTo(UNKNOWN);

        latest.accept(aged(20, 119), true);
        latest.restored(latest.wanted());
        assertThat(level()).isEqualTo(20.0);
        assertThat(latest.wanted().lookBack()).isGreaterThan(Duration.ofMinutes(2));
    }

    @Test
    void aRecordThatIsReadAgainAfterTheClockWasSetBackIsNotRevived() {
        InputValue last = aged(50, 0);
        latest.accept(last, false);
        step(-600);
        pass(610);

        latest.accept(last, true);

        assertThat(level()).isEqualTo(STALE);
    }

    @Test
    void aReloadKeepsTheValueUnlessTheSourceHasChanged() {
        arrive(50, 0);
        latest.hold(List.of(unit(null)));
        assertThat(level()).isEqualTo(50.0);

        unit = unit(SOURCE);
        latest.hold(List.of(unit));
        arrive(51, 0);
        latest.restored(latest.wanted());
        assertThat(level()).isEqualTo(UNKNOWN);
    }
}
