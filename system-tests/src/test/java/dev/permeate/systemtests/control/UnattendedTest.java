package dev.permeate.systemtests.control;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.UnitSpec;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** What a unit does by itself, from the HTTP request to the PLC's registers. The drill tries it under faults. */
@Execution(ExecutionMode.CONCURRENT)
class UnattendedTest {
    private static final double SPEED = 30;

    private static JsonNode loggedRun(Controls<Watermaker> unit) {
        return unit.http()
                .await(
                        unit.v2("/runs"),
                        page -> page.at("/runs/0/stop_cause").isTextual()
                                && page.at("/runs/0/ended").isTextual())
                .at("/runs/0");
    }

    @Test
    void aRunStopsAtItsVolumeAndTheRunLogSaysSo() {
        Controls<Watermaker> unit = Controls.of(UnitSpec.watermaker(SPEED));

        unit.http()
                .post(unit.v2("/commands"), Map.of("name", "start", "until", Map.of("gallons", 4)))
                .expect(202);
        unit.http()
                .await(
                        unit.v2(""),
                        state -> state.at("/operation/target/until/gallons").asInt() == 4);

        JsonNode run = loggedRun(unit);
        assertThat(run.path("stop_cause").asText()).isEqualTo("target:gallons");
        assertThat(run.path("gallons").asDouble()).isGreaterThanOrEqualTo(3.9);
        assertThat(unit.writes()).containsOnlyOnce("71=256", "71=513").doesNotContain("71=1024");
    }

    @Test
    void aRunFromThePanelStopsWhenTheTankIsFull() {
        Controls<Watermaker> unit = Controls.of(UnitSpec.watermaker(1)
                .prepare(Watermaker::produceNow)
                .with("inputs", Map.of("tank_level", Map.of("unit", "%")))
                .with("parameters", Map.of("tank_settle", "1s")));
        unit.http()
                .await(
                        unit.v2(""),
                        state -> state.at("/operation/run/step").asText().equals("production"));
        unit.http().put(unit.v2("/inputs/tank_level"), Map.of("value", 60)).expect(200);
        unit.http().put(unit.v2("/run/until"), Map.of("tank_level", 95)).expect(200);

        unit.http().put(unit.v2("/inputs/tank_level"), Map.of("value", 96)).expect(200);

        unit.http()
                .await(
                        unit.v2(""),
                        state -> state.at("/operation/run/stop_cause").asText().equals("target:tank_level"));
        assertThat(unit.plc().state().highPressurePump()).isFalse();
    }

    @Test
    void aScheduleFlushesAnIdleUnit() {
        Controls<Watermaker> unit = Controls.of(UnitSpec.watermaker(10).with("unattended", true));

        unit.http()
                .put(unit.v2("/schedules/fresh"), Map.of("command", "flush", "idle", "2s"))
                .expect(200);
        unit.awaitWrite("71=256");
        unit.http().send("DELETE", unit.v2("/schedules/fresh"), null);

        JsonNode run = loggedRun(unit);
        assertThat(run.path("start_cause").asText()).isEqualTo("schedule:fresh");
        assertThat(run.path("stop_cause").asText()).isEqualTo("flush");
        assertThat(unit.writes()).containsOnlyOnce("71=256", "71=512");
    }

    @Test
    void aScheduleWhoseConditionCannotBeReadStartsNothingAndRaisesAnAlarm() {
        Controls<Watermaker> unit = Controls.of(
                UnitSpec.watermaker(1).with("unattended", true).with("inputs", Map.of("tank_level", Map.of())));

        unit.http()
                .put(unit.v2("/schedules/fresh"), Map.of("command", "flush", "idle", "1s", "when", "tank_level > 20"))
                .expect(200);

        unit.awaitAlarm("schedule_missed", true);
        assertThat(unit.writes()).isEmpty();
    }

    @Test
    void aLockOutRefusesEveryRouteButStop() {
        Controls<Watermaker> unit = Controls.of(UnitSpec.watermaker(1).prepare(Watermaker::produceNow));

        unit.http()
                .put(unit.v2("/service"), Map.of("state", "locked_out", "reason", "Changing the prefilter"))
                .expect(200);

        assertThat(List.of(
                        unit.post("start"),
                        unit.post("flush"),
                        unit.http().post(unit.v1("/dts/start"), null),
                        unit.http().post(unit.v1("/dts/skip"), null),
                        unit.http().post(unit.v1("/write/register"), Map.of("address", 5, "value", 7))))
                .allSatisfy(reply -> assertThat(reply.expect(409).toString()).contains("Changing the prefilter"));
        unit.expectDone(unit.send("stop"));
        assertThat(unit.writes()).containsExactly("71=513", "71=0", "1000=8");
    }

    @Test
    void aProtectiveAlarmStopsTheRun() {
        Controls<Watermaker> unit = Controls.of(UnitSpec.watermaker(1)
                .prepare(Watermaker::produceNow)
                .with("stop_on", List.of("pressure_high_1"))
                .with("parameters", Map.of("pressure_high", 1)));

        unit.http()
                .await(
                        unit.v2(""),
                        state -> state.at("/operation/run/stop_cause").asText().equals("alarm:pressure_high_1"));

        assertThat(unit.writes()).containsExactly("71=513", "71=0", "1000=8");
    }
}
