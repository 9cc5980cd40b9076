package dev.permeate.alarms.evaluation;

import static dev.permeate.alarms.evaluation.Boat.seconds;
import static dev.permeate.contracts.message.ServiceStatus.State.IN_SERVICE;
import static dev.permeate.contracts.message.ServiceStatus.State.LAID_UP;
import static dev.permeate.contracts.message.ServiceStatus.State.LOCKED_OUT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.message.AlarmAction.Kind;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.profile.Profile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayUpTest {
    private static final Profile BUILT_IN = ProfileLoader.builtIn(ProfileLoader.DEFAULT_ID);

    private final Boat boat = Boat.idle().scan(10);

    @Test
    void theLinkAndFlushAlarmsEndAndStayAwayAlsoWithAProfileOfTheFirstRelease() throws IOException {
        String copied = Files.readString(Path.of("../system-tests/releases/0.1.0/files/dts-watermaker.yaml"))
                + "  - {id: link_lost, when: '!link_up', on_delay: 2s}\n";
        boat.reload(ProfileLoader.parse(copied), Map.of("flush_interval", seconds(15)));
        boat.scan(10).linkDown(10);

        layUp().linkDown(60).restartAfter(seconds(60)).silence(60).scan(60);

        assertThat(boat.story())
                .containsExactly(
                        "15 flush_overdue activated",
                        "21 link_lost activated",
                        "30 flush_overdue removed",
                        "30 link_lost removed");
        assertThat(boat.alarms()).noneMatch(AlarmState::retain);
    }

    @Test
    void backInServiceTheyStartAfreshWithTheirFullDelays() {
        boat.reload(BUILT_IN, Map.of("flush_interval", seconds(30)));
        layUp().linkDown(90).service(IN_SERVICE, boat.now).linkDown(20).scan(40);

        assertThat(boat.story())
                .containsExactly("110 link_lost activated", "120 link_lost cleared", "150 flush_overdue activated");
        assertThat(boat.alarms()).map(AlarmState::id).doesNotContainAnyElementsOf(AutomationRules.IDS);
    }

    @Test
    void oneThatWasDisabledIsStillDisabledAfterwards() {
        boat.act("flush_overdue", Kind.DISABLE);
        boat.act("link_lost", Kind.DISABLE);
        layUp().scan(5).act("link_lost", Kind.ENABLE);
        boat.linkDown(30).scan(1).service(IN_SERVICE, boat.now).scan(5);

        assertThat(boat.alarm("flush_overdue").enabled()).isFalse();
        assertThat(boat.changes()).containsExactly("flush_overdue disabled", "link_lost disabled", "link_lost enabled");
    }

    @Test
    void aLockOutSilencesAndAddsNothing() {
        List<AlarmState> before = boat.alarms();

        assertThat(boat.service(LOCKED_OUT, boat.now).scan(1).alarms()).isEqualTo(before);
        assertThat(boat.linkDown(20).changes()).containsExactly("link_lost activated");
    }

    @ParameterizedTest
    @ValueSource(longs = {5, 6, 7, 8})
    void anyStepOfARunIsCriticalAtOnceEvenIfThePumpCannotBeRead(long mode) {
        layUp().scan(5).spoil("high_pressure_pump").set("system_mode", mode).scan(5);
        boat.linkDown(5).set("high_pressure_pump", false).set("system_mode", 2L).scan(1);

        assertThat(boat.story()).containsExactly("15 laid_up_run activated", "25 laid_up_run cleared");
        assertThat(boat.alarm("laid_up_run").severity()).isEqualTo(900);
    }

    @Test
    void soIsThePumpBehindAnotherScreenAndTheAlarmOutlastsTheLayUpUntilConfirmed() {
        layUp().restartAfter(seconds(5))
                .set("system_mode", 9L)
                .set("high_pressure_pump", true)
                .scan(5);
        boat.service(IN_SERVICE, boat.now).scan(5).act("laid_up_run", Kind.ACKNOWLEDGE);
        boat.scan(1).act("laid_up_run", Kind.CONFIRM);

        assertThat(boat.scan(1).story())
                .containsExactly(
                        "15 laid_up_run activated",
                        "20 laid_up_run cleared",
                        "25 laid_up_run acknowledged",
                        "26 laid_up_run confirmed");
        assertThat(boat.alarms()).map(AlarmState::id).doesNotContain("laid_up_run");
    }

    @Test
    void theLastRunBeforeItRaisesNothingThoughItsScansAreReadLater() {
        boat.restartAfter(seconds(50));
        layUp().set("system_mode", 8L).backlog(10, 50).set("system_mode", 2L).backlog(50, 60);

        assertThat(boat.scan(5).story()).isEmpty();
    }

    @Test
    void aClockSetBackWhileTheServiceIsStoppedHidesNoRun() {
        layUp().restartAfter(Duration.ofDays(-1)).set("system_mode", 5L).scan(2);

        assertThat(boat.changes()).containsExactly("laid_up_run activated");
    }

    @Test
    void backfillShowsARunButNoLostLink() {
        layUp().restartAfter(seconds(600)).scan(5);

        boat.backfillLinkDown(10, 100).set("system_mode", 5L).backfill(100, 110);

        assertThat(boat.story()).containsExactly("100 laid_up_run activated (historical)");
    }

    @Test
    void backfillThatComesAfterTheLayUpShowsOnlyTheLinkLostSinceItsEnd() {
        layUp().restartAfter(seconds(600))
                .service(IN_SERVICE, Boat.START.plusSeconds(300))
                .scan(5);

        boat.backfillLinkDown(10, 400);

        assertThat(boat.story()).containsExactly("310 link_lost activated (historical)");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 400, -400})
    void theReminderComesAfter180DaysThroughRestartsAndAStepOfTheClock(int stepDays) {
        Instant since = boat.now;
        layUp().restartAfter(Duration.ofDays(100)).stepClock(Duration.ofDays(stepDays));
        boat.service(LAID_UP, since)
                .restartAfter(Duration.ofDays(80).minusSeconds(5))
                .silence(5);
        assertThat(boat.changes()).isEmpty();

        boat.silence(1).restartAfter(seconds(5)).silence(5);

        assertThat(boat.changes()).containsExactly("laid_up_reminder activated");
        assertThat(boat.alarm("laid_up_reminder").message()).endsWith("laid up for 180d");
    }

    @Test
    void theReminderFollowsItsParameterAndANewLayUpCountsAfresh() {
        boat.reload(BUILT_IN, Map.of("lay_up_reminder", seconds(20)));
        layUp().scan(30);
        layUp().scan(30);

        assertThat(boat.story())
                .containsExactly(
                        "30 laid_up_reminder activated",
                        "40 laid_up_reminder cleared",
                        "60 laid_up_reminder activated");
    }

    @Test
    void aUnitThatIsNoWatermakerIsRemindedTooWhateverItsParameterOfThatNameMeans() {
        Boat tank = Boat.tank("");
        tank.reload(Boat.profile(""), Map.of("lay_up_reminder", 3L));

        tank.service(LAID_UP, tank.now.minus(Duration.ofDays(180)).plusSeconds(5))
                .scan(10);

        assertThat(tank.story()).containsExactly("5 laid_up_reminder activated");
    }

    private Boat layUp() {
        return boat.service(LAID_UP, boat.now);
    }
}
