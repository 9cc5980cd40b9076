package dev.permeate.alarms.evaluation;

import static dev.permeate.alarms.evaluation.Boat.seconds;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TargetUnwatchedTest {
    private final Boat boat = Boat.producing().scan(10).target();

    @Test
    void itIsRaisedWhenTheOrchestratorFallsSilentAndClearsWithItsNextReport() {
        boat.scan(30).target().scan(60).target();

        assertThat(boat.story()).containsExactly("86 target_unwatched activated", "100 target_unwatched cleared");
    }

    @Test
    void aRestartOfThisServiceOnlyDelaysIt() {
        boat.scan(30).restartAfter(seconds(5)).scan(50);

        assertThat(boat.story()).containsExactly("91 target_unwatched activated");
    }

    @Test
    void timeWithoutALinkAndARunWithoutATargetDoNotCount() {
        boat.linkDown(100).scan(20).silence(100).scan(20).operation(false, false);

        assertThat(boat.scan(100).changes()).noneMatch(change -> change.startsWith("target_unwatched"));
    }
}
