package dev.permeate.orchestrator.schedule;

import static dev.permeate.orchestrator.model.Targets.gallons;
import static dev.permeate.orchestrator.model.Targets.level;
import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.AutomationChange.DeleteSchedule;
import dev.permeate.contracts.message.AutomationChange.SaveSchedule;
import dev.permeate.contracts.message.AutomationChange.SetService;
import dev.permeate.contracts.message.AutomationChange.SkipSchedule;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.CommandChange;
import dev.permeate.contracts.message.Operation.Run;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.Schedule;
import dev.permeate.contracts.message.ScheduleStatus;
import dev.permeate.contracts.message.ScheduleStatus.Result;
import dev.permeate.contracts.message.ServiceStatus.State;
import dev.permeate.orchestrator.model.Move;
import dev.permeate.orchestrator.model.World;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The world begins at midnight UTC. */
class SchedulerTest {
    private final World world = World.of(World.UNATTENDED, 2);

    private static Schedule start(RunTarget until, String when) {
        return new Schedule("morning", "start", "02:00:30", null, "Europe/Athens", null, until, when);
    }

    private void save(Schedule schedule) {
        CommandReply reply = world.ask(new SaveSchedule(schedule));
        assertThat(reply.refusal()).as(reply.reason()).isNull();
    }

    private ScheduleStatus status() {
        return world.automation().schedules().get(0);
    }

    private long starts() {
        return world.writes().stream().filter("command=256"::equals).count();
    }

    @Test
    void itStartsAtItsTimeStopsAtItsTargetAndIsNamedInTheJournal() {
        save(start(gallons(1), null));
        assertThat(status().next()).isEqualTo("2030-01-01T00:00:30Z");

        world.pass(400);

        assertThat(world.plc.writes.get(0).time()).isBetween("2030-01-01T00:00:30Z", "2030-01-01T00:00:31Z");
        assertThat(world.operation().run())
                .extracting(Run::startCause, Run::stopCause)
                .containsExactly("schedule:morning", "target:gallons");
        assertThat(status().next()).isEqualTo("2030-01-02T00:00:30Z");
        assertThat(world.events(Event.Kind.COMMAND, CommandChange.class))
                .filteredOn(change -> change.name().equals("start"))
                .extracting(CommandChange::cause)
                .containsExactly("schedule:morning", "schedule:morning");
    }

    @Test
    void aUnitThatIsNotUnattendedTakesNoScheduleAndHoldsThoseThatItHas() {
        assertThat(World.in(2).ask(new SaveSchedule(start(gallons(1), null))).refusal())
                .isEqualTo(Refusal.NOT_UNATTENDED);

        save(start(gallons(1), null));
        world.unit = World.WATERMAKER;

        assertThat(world.pass(100).writes()).isEmpty();
        assertThat(status().last().result()).isEqualTo(Result.HELD);
    }

    @ParameterizedTest
    @CsvSource({
        "50,95,tank_level < 60,STARTED",
        "70,95,tank_level < 60,NOT_NEEDED",
        "96,95,,NOT_NEEDED",
        ",95,,MISSED",
        ",,tank_level < 60,MISSED"
    })
    void aConditionOrTargetThatIsFalseMetOrUnreadableStartsNothing(
            Double level, Double target, String when, Result result) {
        world.plc.others.compute("tank_level", (name, old) -> level);
        save(start(target == null ? gallons(1) : level(target), when));

        world.pass(100);

        assertThat(status().last().result()).isEqualTo(result);
        assertThat(starts()).isEqualTo(result == Result.STARTED ? 1 : 0);
        assertThat(world.automation().scheduleMissed() != null).isEqualTo(result == Result.MISSED);
    }

    @ParameterizedTest
    @CsvSource({
        "KILL_ORCHESTRATOR,80,1",
        "KILL_ORCHESTRATOR,90,0",
        "CUT_LINK,80,1",
        "CUT_LINK,90,0",
        "FREEZE_POLLER,90,0"
    })
    void itRunsWithinItsMinuteOrNotAtAll(Move fault, int seconds, int starts) {
        save(start(gallons(1), null));

        fault.action.accept(world);
        Move.MEND.action.accept(world.pass(seconds));
        world.pass(60);

        assertThat(starts()).isEqualTo(starts);
        assertThat(world.automation().scheduleMissed() != null).isEqualTo(starts == 0);
    }

    @Test
    void aMissIsClearedByTheNextStart() {
        save(start(gallons(1), null));
        assertThat(world.orchestratorAwayFor(200).pass(2).automation().scheduleMissed())
                .contains("morning", "2030-01-01 02:00 Europe/Athens");

        world.ask("start");

        assertThat(world.automation().scheduleMissed()).isNull();
    }

    @Test
    void aStartThatIsRefusedIsAMiss() {
        save(start(gallons(1), null));

        world.plc.show(15);

        assertThat(world.pass(40).automation().scheduleMissed()).contains("mode 15");
    }

    @Test
    void aRestartAtAnyMomentNeverRunsItTwice() {
        for (double at = 27.5; at < 33; at += 0.05) {
            World one = World.of(World.UNATTENDED, 2);
            one.ask(new SaveSchedule(start(gallons(1), null)));

            one.pass(at).orchestratorAwayFor(0.5).pass(22).panel(2).restart();

            assertThat(one.pass(60).writes()).as("at %s", at).containsOnlyOnce("command=256");
        }
    }

    @Test
    void aClockThatIsSetBackDoesNotBringItRoundAgainEvenIfItIsSavedAgain() {
        save(start(gallons(1), null));

        world.pass(60).panel(2).pass(2).setClockBy(Duration.ofSeconds(-50)).pass(1);
        save(start(gallons(2), null));
        world.pass(120);

        assertThat(starts()).isOne();
    }

    @Test
    void aClockThatIsSetPastItMissesItAndOneThatIsThenPutRightKeepsTheNextTime() {
        save(start(gallons(1), null));

        world.setClockBy(Duration.ofDays(400).plusHours(1)).pass(3);
        assertThat(status().last().result()).isEqualTo(Result.MISSED);
        world.setClockBy(Duration.ofDays(-400).minusHours(1)).pass(60);

        assertThat(starts()).isOne();
    }

    @Test
    void aClockThatHasLostItsTimeStartsNothing() {
        save(start(gallons(1), null));

        world.setClockBy(Duration.ofDays(-3650)).pass(100);

        assertThat(world.writes()).isEmpty();
        assertThat(world.automation().scheduleMissed()).contains("clock");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theNextTimeCanBeSkippedAndThatTakenBack(boolean skipped) {
        save(start(gallons(1), null));
        world.ask(new SkipSchedule("morning", true));
        assertThat(status().next()).isEqualTo("2030-01-02T00:00:30Z");

        world.ask(new SkipSchedule("morning", skipped));
        world.pass(100);

        assertThat(starts()).isEqualTo(skipped ? 0 : 1);
        assertThat(status().next()).isEqualTo("2030-01-02T00:00:30Z");
        assertThat(world.automation().scheduleMissed()).isNull();
    }

    @Test
    void aTimeThatALockOutHeldIsNotMadeUpWhenItIsLifted() {
        save(start(gallons(1), null));
        world.ask(new SetService(State.LOCKED_OUT, null));

        world.pass(35).ask(new SetService(State.IN_SERVICE, null));

        assertThat(world.pass(100).writes()).isEmpty();
        assertThat(status().last().result()).isEqualTo(Result.HELD);
        assertThat(world.automation().scheduleMissed()).isNull();
    }

    @ParameterizedTest
    @CsvSource({"true,true,0", "false,false,0", "false,true,1"})
    void aProtectiveAlarmHoldsItUntilItHasClearedAndIsAcknowledged(boolean active, boolean acked, int starts) {
        save(start(gallons(1), null));

        world.alarm("feed_pressure_low", active, acked, world.now).pass(100);

        assertThat(starts()).isEqualTo(starts);
    }

    @Test
    void aScheduledRunWhoseSenderSticksEndsAfterEightHours() {
        world.plc.others.put("tank_level", 50.0);
        save(start(level(95), null));

        assertThat(world.pass(8 * 3600).plc.step).isEqualTo(7);

        assertThat(world.pass(60).operation().run().stopCause()).isEqualTo("schedule_limit");
    }

    @Test
    void aFlushFollowsWhenTheUnitHasBeenIdleSinceItsLastRun() {
        save(new Schedule("keep", "flush", null, null, null, 100_000L, null, null));
        world.pass(90).panel(7).pass(200);
        assertThat(status().next()).isNull();

        world.panel(2).pass(50).setClockBy(Duration.ofHours(3)).pass(48);
        assertThat(world.writes()).isEmpty();

        assertThat(world.pass(30).writes()).endsWith("command=512", "command=0", "mode=8");
        assertThat(world.pass(170).writes()).filteredOn("command=256"::equals).hasSize(2);
    }

    @Test
    void aUnitHasThirtyTwoSchedulesAtMostAndOnlyThoseThatExistCanBeChanged() {
        for (int number = 0; number < 32; number++) {
            save(new Schedule("s" + number, "flush", "12:00", null, null, null, null, null));
        }

        assertThat(world.ask(new SaveSchedule(start(gallons(1), null))).reason())
                .contains("32");
        assertThat(world.ask(new DeleteSchedule("morning")).refusal()).isEqualTo(Refusal.UNKNOWN_SCHEDULE);
        assertThat(world.ask(new SaveSchedule(start(null, null))).refusal()).isEqualTo(Refusal.INVALID);
        assertThat(world.ask(new DeleteSchedule("s0")).operation().automation().schedules())
                .hasSize(31);
    }
}
