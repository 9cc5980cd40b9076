package dev.permeate.alarms.notification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.alarms.notification.channel.DeliveryException;
import dev.permeate.alarms.notification.channel.JsonBodies;
import dev.permeate.alarms.notification.message.Notices;
import dev.permeate.alarms.notification.schedule.NoticeList;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.AlarmState.Shelving;
import dev.permeate.contracts.message.EventDetails.AlarmChange;
import dev.permeate.contracts.message.EventDetails.AlarmChange.Change;
import dev.permeate.contracts.message.EventDetails.RunChange;
import dev.permeate.contracts.message.Operation;
import org.junit.jupiter.api.Test;

/** Which events of the journal reach a target. */
class NotificationPlannerTest {
    private final Target target = new Target("min_severity: 500");

    @Test
    void byDefaultAnAlarmIsSentOnceAndNothingElseIs() {
        target.raise("high")
                .raise("mild", 499)
                .write("r1", "aurora", run(RunChange.Phase.ENDED))
                .run(1000);
        target.clear("high").restartAfter(5).run(1000);

        assertThat(target.story()).containsExactly("0 alarm e0");
    }

    @Test
    void anEventThatIsJournalledTwiceIsSentOnce() {
        target.write("a", "aurora", activation(700, false)).write("a", "aurora", activation(700, false));

        assertThat(target.run(1).story()).containsExactly("0 alarm a");
    }

    @Test
    void anUpgradeCarriesOnFromTheOffsetThatTheFirstReleaseLeft() {
        Target upgraded = new Target("repeat: 1m").raise("delivered").raise("waiting");

        assertThat(upgraded.upgradeAt(1).run(60).story()).containsExactly("0 alarm e1", "60 alarm e1:repeat:1");
    }

    @Test
    void theEndOfARunIsToldOnceToThoseWhoAskWhateverTheirSeverity() {
        Target skipper = new Target("runs: true, units: [aurora], min_severity: 900");
        skipper.refusal = notification -> new DeliveryException("it answered 500");
        skipper.write("r0", "aurora", run(RunChange.Phase.STARTED))
                .write("r1", "aurora", run(RunChange.Phase.ENDED))
                .write("r2", "boreas", run(RunChange.Phase.ENDED))
                .run(0);
        skipper.refusal = notification -> null;
        skipper.restartAfter(5).run(5).restartAfter(5).run(5);

        assertThat(skipper.story()).containsExactly("5 run r1");
        assertThat(JsonBodies.of(skipper.received.get(0))).hasToString("""
                {"v":1,"type":"run","id":"r1","text":"MY Aurora: It happened.","event_id":"r1","unit":"aurora",\
                "unit_name":"MY Aurora","time":"2030-01-01T00:00:00Z","message":"It happened.","run_id":"run-1",\
                "reason":"completed"}""");
    }

    @Test
    void backfillMakesOneMessageOnceItHasAllBeenJudged() {
        target.write("h1", "aurora", activation(700, true)).write("mild", "aurora", activation(499, true));
        for (int i = 0; i < 20; i++) {
            target.run(5).backfillProgresses();
        }
        target.write("h2", "aurora", activation(900, true)).raise("live").run(1000);

        assertThat(target.story()).containsExactly("100 alarm e3", "110 away away:h1:2");
        assertThat(target.received.get(1).headline())
                .isEqualTo("While you were away: 2 alarms, the worst on MY Aurora: Level is 91 (high, severity 900)");
    }

    @Test
    void theWorstAlarmOfALongVoyageIsNamedEvenIfTheListWasFullBeforeIt() {
        for (int i = 0; i < NoticeList.MAX_LISTED; i++) {
            target.write("h" + i, "aurora", activation(500, true));
        }
        target.write("worst", "aurora", activation(900, true)).run(10);

        assertThat(target.received).singleElement().satisfies(away -> {
            assertThat(away.headline()).contains("1001 alarms", "severity 900");
            assertThat(away.notices()).hasSize(NoticeList.MAX_LISTED);
        });
    }

    @Test
    void backfillThatIsStillBeingJudgedDoesNotCountAsUndelivered() {
        target.refusal = notification -> new DeliveryException("it answered 500");
        target.write("h1", "aurora", activation(700, true));

        assertThat(target.run(9).waiting()).isZero();
        assertThat(target.run(1).waiting()).isOne();
    }

    @Test
    void backfillThatNeverEndsIsToldOfEveryQuarterOfAnHour() {
        target.write("h1", "aurora", activation(700, true));
        for (int i = 0; i < 200; i++) {
            target.run(5).backfillProgresses();
        }

        assertThat(target.story()).containsExactly("900 away away:h1:1");
    }

    @Test
    void theMessageOfBackfillSurvivesARestartAndIsNeitherRepeatedNorHeldBack() {
        Target later = new Target("after: 15m, repeat: 1m, on_clear: true");
        later.write("h1", "aurora", activation(900, true)).run(5);

        assertThat(later.restartAfter(5).run(20).restartAfter(5).run(1000).story())
                .containsExactly("20 away away:h1:1");
    }

    @Test
    void anActivationThatWasToldLiveIsNotToldAgainFromBackfill() {
        target.write("a", "aurora", activation(700, false)).write("a", "aurora", activation(700, true));

        assertThat(target.run(60).story()).containsExactly("0 alarm a");
    }

    private static AlarmChange activation(int severity, boolean historical) {
        AlarmState state = Notices.state("high", severity, true, false, Shelving.UNSHELVED, false);
        return new AlarmChange("high", Change.ACTIVATED, state, null, historical);
    }

    private static RunChange run(RunChange.Phase phase) {
        return new RunChange("run-1", phase, null, Operation.Origin.API, "completed");
    }
}
