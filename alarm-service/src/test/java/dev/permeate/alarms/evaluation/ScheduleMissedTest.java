package dev.permeate.alarms.evaluation;

import static dev.permeate.alarms.evaluation.Boat.seconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.message.AlarmAction.Kind;
import dev.permeate.contracts.message.AlarmState;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ScheduleMissedTest {
    private static final String MISSED = "Schedule morning missed 07:00: the link was down";

    private final Boat boat = Boat.idle().scan(10);

    @Test
    void itSaysWhatWasMissedSurvivesARestartAndIsListedOnlyUntilConfirmed() {
        List<AlarmState> before = boat.alarms();
        assertThat(before).map(AlarmState::id).doesNotContainAnyElementsOf(AutomationRules.IDS);

        boat.scheduleMissed(MISSED).restartAfter(seconds(5)).scan(5).act("schedule_missed", Kind.ACKNOWLEDGE);
        boat.scan(5).scheduleMissed(null).scan(5);
        assertThat(boat.alarm("schedule_missed").message()).isEqualTo(MISSED);
        boat.act("schedule_missed", Kind.CONFIRM);

        assertThat(boat.scan(1).alarms()).isEqualTo(before);
        assertThat(boat.story())
                .containsExactly(
                        "10 schedule_missed activated",
                        "20 schedule_missed acknowledged",
                        "25 schedule_missed cleared",
                        "30 schedule_missed confirmed");
    }

    @Test
    void aLaterMissHasItsOwnMessageInWhichBracesStandForNothing() {
        boat.scheduleMissed(MISSED).scan(1).scheduleMissed(null).scan(1).scheduleMissed("Refused: {tds_high} {?}");

        assertThat(boat.alarm("schedule_missed").message()).isEqualTo("Refused: (tds_high) (?)");
    }

    @Test
    void backfillDoesNotRaiseIt() {
        boat.restartAfter(seconds(600)).scheduleMissed(MISSED).scan(5).backfill(10, 100);

        assertThat(boat.story()).containsExactly("610 schedule_missed activated");
    }

    @Test
    void aProfilesOwnRuleOfThatIdMeansWhatItDid() {
        Boat own = Boat.tank("");
        own.reload(ProfileLoader.parse("""
                id: tank
                tags: [{name: schedule_missed, table: coil, address: 0, type: bool}]
                alarms: [{id: schedule_missed, when: schedule_missed}]
                """), Map.of());

        own.set("schedule_missed", false)
                .scheduleMissed(MISSED)
                .scan(5)
                .set("schedule_missed", true)
                .scan(1);

        assertThat(own.story()).containsExactly("5 schedule_missed activated");
    }
}
