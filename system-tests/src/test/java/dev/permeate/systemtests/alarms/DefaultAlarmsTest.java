package dev.permeate.systemtests.alarms;

import static dev.permeate.systemtests.harness.Rest.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.simulator.LinkFault;
import dev.permeate.simulator.PanelButton;
import dev.permeate.simulator.ProcessFault;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import io.restassured.response.Response;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each of the watermaker's alarms, raised by a fault in the simulator. Parameters shorten the delays. */
@Execution(ExecutionMode.CONCURRENT)
class DefaultAlarmsTest {
    private final Stack stack = Stack.shared();

    @Test
    void aNormalRunRaisesNoAlarm() {
        // The delays shrink with the process, so that a false alarm has as much chance as at full length.
        Watermaker unit = stack.add(UnitSpec.watermaker(40)
                .with("timeout", "20s")
                .with(
                        "parameters",
                        Map.of("tds_delay", "750ms", "no_flow_delay", "1500ms", "feed_pressure_delay", "125ms")));
        command(unit, "start");
        Waiting.until("production", () -> unit.mode() == 7);
        Waiting.sleep(Duration.ofSeconds(2));
        command(unit, "stop");
        Waiting.until("standby", () -> unit.mode() == 2);

        AlarmPanel panel = new AlarmPanel(stack, unit);
        unit.inject(ProcessFault.HIGH_PRESSURE_2);
        panel.await("pressure_high_2", "active", true);
        Waiting.until("the journal", () -> !panel.journal().isEmpty());
        assertThat(panel.journal())
                .as("only the alarm that marks the end")
                .containsExactly("pressure_high_2 activated");
    }

    @ParameterizedTest
    @CsvSource({
        "HIGH_TDS, tds_high",
        "HIGH_PRESSURE_1, pressure_high_1",
        "HIGH_PRESSURE_2, pressure_high_2",
        "CLOGGED_FILTER, feed_pressure_low",
        "NO_PRODUCT_FLOW, no_product_flow",
        "HOT_WATER, water_hot"
    })
    void aFaultInProduction(ProcessFault fault, String alarm) {
        Map<String, String> delays =
                Map.of("tds_delay", "1s", "feed_pressure_delay", "1s", "no_flow_delay", "1s", "water_hot_delay", "1s");
        Watermaker unit =
                stack.add(UnitSpec.watermaker(20).with("parameters", delays).prepare(Watermaker::produceNow));

        raisesAndClears(unit, alarm, () -> unit.inject(fault), () -> unit.clear(fault));
    }

    @ParameterizedTest
    @CsvSource({"timer_stuck, 2s, 1.5", "step_overrun, 10m, 0.02"})
    void aTimerThatStops(String alarm, String stuckAfter, double factor) {
        Watermaker unit = stack.add(UnitSpec.watermaker(1)
                .with("parameters", Map.of("timer_stuck_after", stuckAfter, "step_overrun_factor", factor)));
        Runnable stick = () -> {
            unit.inject(ProcessFault.STUCK_TIMER);
            unit.press(PanelButton.START);
            unit.press(PanelButton.SKIP);
        };

        raisesAndClears(unit, alarm, stick, unit::produceNow);
    }

    @Test
    void aUnitThatStandsIdle() {
        Watermaker unit = stack.add(UnitSpec.watermaker(1).with("parameters", Map.of("flush_interval", "2s")));

        raisesAndClears(unit, "flush_overdue", () -> {}, unit::produceNow);
    }

    @Test
    void aStopDuringInitialisation() {
        Watermaker unit = stack.add(UnitSpec.watermaker(1)
                .prepare(plc -> {
                    plc.inject(ProcessFault.STUCK_TIMER);
                    plc.press(PanelButton.START);
                    plc.press(PanelButton.SKIP);
                    plc.press(PanelButton.SKIP);
                })
                .with("parameters", Map.of("timer_stuck_after", "10m", "step_overrun_factor", 10)));
        assertThat(unit.mode()).isEqualTo(6);

        raisesAndClears(unit, "stop_waiting", () -> command(unit, "stop"), () -> unit.press(PanelButton.SKIP));
    }

    @Test
    void aCommandThatThePlcRefuses() {
        Watermaker unit = stack.add(UnitSpec.watermaker(20).prepare(Watermaker::produceNow));
        Runnable fail = () -> {
            unit.inject(LinkFault.refuse(4).onWrites().once());
            command(unit, "stop");
        };

        raisesAndClears(unit, "command_failed", fail, () -> command(unit, "stop"));
    }

    @Test
    void aPlcThatLosesPower() {
        Watermaker unit = stack.add(UnitSpec.watermaker(1));

        raisesAndClears(unit, "link_lost", unit::powerOff, unit::powerOn);
    }

    @Test
    void aUnitThatIsStartedAtThePanelWhileLaidUp() {
        Watermaker unit = stack.add(UnitSpec.watermaker(1));
        Rest.expect(
                200,
                stack.given()
                        .body(Map.of("state", "laid_up", "reason", "Winter"))
                        .put("/api/v2/units/" + unit.id() + "/service"));
        AlarmPanel panel = new AlarmPanel(stack, unit);

        unit.produceNow();

        Waiting.until("the journal", () -> panel.journal().contains("laid_up_run activated"));
        panel.await("laid_up_run", "active", true);
        assertThat(Rest.expect(200, panel.act("laid_up_run", "acknowledge"))
                        .path("acked")
                        .asBoolean())
                .isTrue();
    }

    private void raisesAndClears(Watermaker unit, String alarm, Runnable fault, Runnable repair) {
        AlarmPanel panel = new AlarmPanel(stack, unit);
        fault.run();
        assertThat(panel.await(alarm, "active", true).path("message").asText()).doesNotContain("{");
        repair.run();

        assertThat(panel.await(alarm, "active", false).path("retain").asBoolean())
                .isTrue();
        Waiting.until("the journal", () -> panel.journal().contains(alarm + " cleared"));
        assertThat(panel.journal())
                .filteredOn(entry -> entry.startsWith(alarm + " "))
                .containsExactly(alarm + " activated", alarm + " cleared");
    }

    /** A 503 promises that nothing was sent. It comes when a busy machine holds up the scans. */
    private void command(Watermaker unit, String name) {
        String path = "/api/v2/units/" + unit.id() + "/commands";
        Waiting.until(name + " to be sent", () -> {
            Response reply = stack.given().body(Map.of("name", name)).post(path);
            assertThat(reply.statusCode()).as(text(reply)).isIn(202, 503);
            return reply.statusCode() == 202;
        });
    }
}
