package dev.permeate.orchestrator.permit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.message.AutomationChange.SetService;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.ServiceStatus.State;
import dev.permeate.orchestrator.model.World;
import dev.permeate.orchestrator.state.StateCodec;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StartPermitTest {
    private static final String ALARM = "feed_pressure_low";
    private static final SetService LOCK_OUT = new SetService(State.LOCKED_OUT, "changing the filter");

    @ParameterizedTest
    @CsvSource({"LOCKED_OUT,LOCKED_OUT", "LAID_UP,LAID_UP"})
    void aUnitOutOfServiceRefusesAllButStopAndCancelThroughARestartAndWithTheLinkDown(State state, Refusal refusal) {
        World world = World.in(5);
        world.ask(new SetService(state, "changing the filter"));
        world.orchestratorAwayFor(10).pass(1);

        assertThat(List.of(
                        world.ask("start"),
                        world.ask("skip"),
                        world.ask("flush"),
                        world.ask("w", "write", new PlcAction.WriteRegister(300, 1))))
                .allSatisfy(reply -> {
                    assertThat(reply.refusal()).isEqualTo(refusal);
                    assertThat(reply.reason()).contains("skipper", "changing the filter");
                });
        assertThat(world.writes()).isEmpty();
        assertThat(world.ask("cancel").refusal()).isNull();
        assertThat(world.outcomeOf(world.ask("stop")).status()).isEqualTo(Progress.DONE);

        world.pass(70).poller.linkUp = false;
        assertThat(world.pass(2).ask("start").refusal()).isEqualTo(refusal);
        assertThat(world.ask(new SetService(State.IN_SERVICE, null)).refusal()).isNull();
        world.poller.linkUp = true;
        assertThat(world.pass(2).ask("start").refusal()).isNull();
    }

    @Test
    void aLockOutAbandonsAStartBeforeItsPulseAndStopsOneAfterIt() {
        for (double at = 0; at < 18; at += 0.25) {
            World world = World.in(2);
            world.send("start");
            world.pass(at).ask(LOCK_OUT);
            boolean pulseAskedFor = world.published(PlcRequest.class).stream()
                    .anyMatch(request -> request.action() instanceof PlcAction.Pulse);
            boolean running = world.plc.working();

            world.pass(30);

            assertThat(world.writes().contains("command=256")).as("at %s", at).isEqualTo(pulseAskedFor);
            assertThat(world.plc.working() && !running).as("at %s", at).isFalse();
            assertThat(world.plc.command).isZero();
        }
    }

    @Test
    void aLockOutOutlivesAStateThatCannotOtherwiseBeRead() {
        World world = World.in(2);
        world.ask(LOCK_OUT);
        ObjectNode stored = (ObjectNode) Json.tree(StateCodec.encode(world.state(), world.now));

        world.restartFrom(Json.write(stored.put("commands", "damaged").put("memory", "damaged")));

        assertThat(world.pass(2).ask("start").refusal()).isEqualTo(Refusal.LOCKED_OUT);
    }

    @Test
    void aProtectiveAlarmStopsARunAndRefusesStartsWhileItIsActive() {
        World world = World.of(World.UNATTENDED, 7);

        world.alarm(ALARM, true, false, world.now).pass(70);

        assertThat(world.writes()).isEqualTo(World.STOP_OF_PRODUCTION);
        assertThat(world.operation().run().stopCause()).isEqualTo("alarm:" + ALARM);
        assertThat(world.orchestratorAwayFor(5).pass(1).ask("start").refusal()).isEqualTo(Refusal.PROTECTIVE_STOP);
        assertThat(world.ask("flush").refusal()).isEqualTo(Refusal.PROTECTIVE_STOP);

        world.alarm(ALARM, false, false, world.now.minusSeconds(70)).pass(1);
        assertThat(world.outcomeOf(world.ask("start")).status()).isEqualTo(Progress.DONE);
        assertThat(world.pass(20).plc.step).isEqualTo(5);
    }

    @Test
    void inInitialisationItsStopWaitsAndFollowsEvenIfTheAlarmHasCleared() {
        World world = World.of(World.UNATTENDED, 6);
        Instant raised = world.now;

        assertThat(world.alarm(ALARM, true, false, raised).pass(5).operation().stopWaiting())
                .isTrue();

        assertThat(world.alarm(ALARM, false, true, raised).pass(60).writes()).isEqualTo(World.STOP_OF_PRODUCTION);
    }

    @Test
    void anAlarmThatCameAndWentUnseenStillStopsTheRun() {
        World world = World.of(World.UNATTENDED, 7);

        assertThat(world.alarm(ALARM, false, false, world.now).pass(5).writes()).isEqualTo(World.STOP_OF_PRODUCTION);
    }

    @ParameterizedTest
    @ValueSource(strings = {"start", "flush"})
    void itAbandonsAStartBeforeItsPulse(String command) {
        World world = World.of(World.UNATTENDED, 2);
        world.ask(command);

        assertThat(world.pass(1).alarm(ALARM, true, false, world.now).pass(60).writes())
                .containsExactly("mode=34");
    }

    @ParameterizedTest
    @CsvSource({"shelving,timed,true", "enabled,false,false", "suppressed,true,false", "id,tds_high,false"})
    void shelvingLeavesTheProtectionOnAndDisablingLiftsIt(String field, String value, boolean stops) {
        World world = World.of(World.UNATTENDED, 7);

        world.alarm(ALARM, true, false, world.now, alarm -> alarm.put(field, value))
                .pass(5);

        assertThat(world.plc.step).isEqualTo(stops ? 8 : 7);
    }

    @Test
    void itIsOffByDefault() {
        World world = World.in(7);

        assertThat(world.alarm(ALARM, true, false, world.now).pass(5).writes()).isEmpty();
    }
}
