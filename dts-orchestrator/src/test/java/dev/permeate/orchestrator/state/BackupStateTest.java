package dev.permeate.orchestrator.state;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.message.AutomationChange;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.Schedule;
import dev.permeate.contracts.message.ScheduleStatus;
import dev.permeate.contracts.message.ServiceStatus;
import dev.permeate.orchestrator.model.World;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Whatever was under way when a backup was made, nothing of it reaches the PLC after a restore. */
class BackupStateTest {
    /** As the launcher marks it. */
    private static byte[] marked(JsonNode backup) {
        JsonNode marked = backup.deepCopy();
        marked.withObjectProperty("memory").put(Operation.FROM_BACKUP, true);
        return Json.write(marked);
    }

    @Test
    void aWaitingStopIsNotCarriedOutAndTheCrewIsTold() {
        ObjectNode state = KeptStates.latest("stop-waiting");

        World world = KeptStates.worldOf(state).restartFrom(marked(state)).pass(90);

        assertThat(world.writes()).isEmpty();
        assertThat(world.command("stop-1").status()).isEqualTo(CommandState.Progress.FAILED);
        assertThat(world.command("stop-1").reason()).contains("restored from a backup", "panel");
        assertThat(world.operation().commandFailed()).isTrue();
    }

    @Test
    void aStartInMidPulseGoesNoFurther() {
        World world = World.in(2);
        world.send("start");
        world.passUntilWritten("command=256");
        JsonNode backup =
                Json.tree(StateCodec.encode(world.state(), world.operation().time()));
        world.pass(30);
        List<String> before = world.writes();

        world.panel(2).restartFrom(marked(backup)).pass(30);

        assertThat(world.writes()).isEqualTo(before);
    }

    @Test
    void aTargetIsDroppedWithAnAlarmAndANewStopStillWorks() {
        World world = World.in(7);
        world.ask(new AutomationChange.SetTarget(new RunTarget(null, null, 60_000L, null)));

        world.restartFrom(marked(Json.tree(
                        StateCodec.encode(world.state(), world.operation().time()))))
                .pass(120);

        assertThat(world.writes()).isEmpty();
        assertThat(world.operation().commandFailed()).isTrue();
        assertThat(world.published(Event.class))
                .anyMatch(event -> event.message().contains("lost its target"));
        assertThat(world.outcomeOf(world.ask("stop")).status()).isEqualTo(CommandState.Progress.DONE);
    }

    @Test
    void schedulesAreHeldThroughRestartsUntilSomeoneResumesThem() {
        World world = World.of(World.UNATTENDED, 2);
        world.ask(new AutomationChange.SaveSchedule(
                new Schedule("first", "flush", "00:01", null, "UTC", null, null, null)));
        world.ask(new AutomationChange.SaveSchedule(
                new Schedule("second", "flush", "00:05", null, "UTC", null, null, null)));

        world.restartFrom(marked(Json.tree(
                        StateCodec.encode(world.state(), world.operation().time()))))
                .orchestratorAwayFor(1)
                .pass(150);

        assertThat(world.writes()).isEmpty();
        assertThat(world.automation().awaitsResume()).isTrue();
        assertThat(world.automation().schedules().get(0).last().result()).isEqualTo(ScheduleStatus.Result.HELD);
        assertThat(world.operation().commandFailed()).isFalse();

        world.ask(new AutomationChange.ResumeSchedules());
        assertThat(world.orchestratorAwayFor(1).pass(60).writes()).isEmpty();
        assertThat(world.pass(120).writes()).containsOnlyOnce("command=256");
    }

    @Test
    void aLockOutStays() {
        World world = World.in(2);
        world.ask(new AutomationChange.SetService(ServiceStatus.State.LOCKED_OUT, "new filter"));

        world.restartFrom(marked(Json.tree(
                        StateCodec.encode(world.state(), world.operation().time()))))
                .pass(2);

        assertThat(world.ask("start").refusal()).isEqualTo(CommandReply.Refusal.LOCKED_OUT);
        assertThat(world.automation().awaitsResume()).isNull();
    }
}
