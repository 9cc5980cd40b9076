package dev.permeate.systemtests.api;

import static dev.permeate.systemtests.harness.Rest.await;
import static dev.permeate.systemtests.harness.Rest.expect;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.LinkFault;
import dev.permeate.simulator.PanelButton;
import dev.permeate.simulator.RegisterBank;
import dev.permeate.simulator.SimulatedUnit;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@Execution(ExecutionMode.CONCURRENT)
class V1RoutesTest {
    private final Stack stack = Stack.shared();

    @Test
    void everyGetAnswersAsDocumented() {
        String base = base(stack.add(Patient.watermaker(1).prepare(Watermaker::produceNow)));
        Documented documented = new Documented(stack.given(), "/api/v2/openapi-v1.json");
        assertThat(documented.paths("get")).hasSize(19);
        for (String route : documented.paths("get")) {
            String path = base + route.replace("{category}", "flow").replace("{task}", "any") + "?keys=1003";
            assertThat(documented.differences(route, expect(200, stack.given().get(path))))
                    .isEmpty();
        }

        assertThat(expect(200, stack.given().get(base + "/api/status"))
                        .get("last_update")
                        .asText())
                .matches("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{6}");
    }

    @Test
    void anOldClientRunsTheMachine() {
        Watermaker machine = stack.add(Patient.watermaker(5));
        String dts = base(machine) + "/api/dts";
        assertThat(expect(200, stack.given().get(dts + "/status"))
                        .at("/operation/status")
                        .asText())
                .isEqualTo("idle");
        expect(400, stack.given().post(dts + "/cancel"));

        JsonNode started = expect(202, stack.given().post(dts + "/start"));
        String status = started.get("status_endpoint").asText();
        assertThat(expect(200, stack.given().get(status)).at("/task/task_id")).isEqualTo(started.get("operation_id"));
        assertThat(expect(409, stack.given().body("{}").post(dts + "/start"))
                        .at("/details/current_operation")
                        .asText())
                .isEqualTo("dts_start");

        awaitStep(status, "dts_priming_active");
        assertThat(expect(200, stack.given().get(dts + "/current-step-progress"))
                        .get("timer_address")
                        .asInt())
                .isEqualTo(128);
        expect(202, stack.given().post(dts + "/skip"));
        machine.setSpeed(30);
        awaitStep(status, "dts_production_active");
        machine.setSpeed(10);
        expect(202, stack.given().post(dts + "/stop"));

        JsonNode ended = awaitStep(status, "dts_process_complete");
        assertThat(ended.get("status").asText()).isEqualTo("completed");
        assertThat(ended.get("operation_type").asText()).isEqualTo("dts_stop");
        assertThat(ended.get("external_changes")).isEmpty();
    }

    @Test
    void aRunStartedAtThePanelIsFollowedAndCanBeLetGo() {
        Watermaker machine = stack.add(Patient.watermaker(5));
        String api = base(machine) + "/api";
        await(
                () -> stack.given().get("/api/v2/units/" + machine.id()),
                unit -> unit.at("/operation/mode_since").isTextual());
        machine.press(PanelButton.START);

        JsonNode operation = awaitStep(api + "/dts/status", "dts_priming_active");
        assertThat(operation.get("operation_type").asText()).isEqualTo("external_monitoring");
        assertThat(operation.at("/external_changes/0/change_type").asText())
                .startsWith("Process_Start: Standby → DTS_");
        assertThat(expect(200, stack.given().get(api + "/errors")).findValuesAsText("error"))
                .anyMatch(error -> error.startsWith("R1000 External Change: 2 → "));
        JsonNode tasks =
                expect(200, stack.given().get(api + "/dts/r1000-monitor")).get("running_tasks");
        assertThat(tasks.get("api_initiated")).hasToString("[]");
        assertThat(tasks.get("externally_initiated")).hasSize(1);
        assertThat(tasks.at("/externally_initiated/0/task_id")).isEqualTo(operation.get("task_id"));
        assertThat(tasks.at("/externally_initiated/0/note").isTextual()).isTrue();

        expect(200, stack.given().post(api + "/dts/cancel/any"));
        assertThat(expect(200, stack.given().get(api + "/dts/status"))
                        .at("/operation/status")
                        .asText())
                .isEqualTo("cancelled");
        assertThat(machine.writes()).isEmpty();
    }

    @Test
    void registersAreWrittenOnceAndReadOnDemand() {
        RegisterBank bank = stack.add(Patient.bank().prepare(device -> {
            device.set(Area.INPUT, 1001, 42);
            device.set(Area.HOLDING, 5014, 0x7FC0, 0);
        }));
        String api = base(bank) + "/api";

        expect(400, stack.given().body(Map.of("address", 71, "value", 5.7)).post(api + "/write/register"));
        expect(200, stack.given().body(Map.of("address", "128", "value", "900")).post(api + "/write/register"));

        assertThat(bank.writes())
                .extracting(write -> write.address() + "=" + write.value())
                .containsExactly("128=900");
        JsonNode selected = expect(200, stack.given().get(api + "/select?keys=128,1001&groups=runtime"));
        assertThat(selected.at("/timers/128/scaled_value").asDouble()).isEqualTo(90.0);
        assertThat(selected.at("/sensors/1001/raw_value").asInt()).isEqualTo(42);
        assertThat(selected.get("runtime")).as("NaN is left out").isEmpty();
        assertThat(expect(200, stack.given().get(api + "/runtime")).get("runtime"))
                .isEmpty();
    }

    @Test
    void aSilentPlcIsNotCalledConnected() {
        Watermaker machine = stack.add(UnitSpec.watermaker(1).with("timeout", "1s"));
        String api = base(machine) + "/api";
        machine.inject(LinkFault.silence());
        stack.topics().tap(Topic.SNAPSHOTS, machine.id()).await(snapshot -> snapshot.link() == Link.DOWN);

        JsonNode all = await(
                () -> stack.given().get(api + "/all"),
                reply -> !reply.at("/status/connected").asBoolean());

        assertThat(all.get("sensors")).isEmpty();
        assertThat(all.at("/status/last_update").isTextual()).isTrue();
        assertThat(expect(200, stack.given().get(api + "/errors")).get("errors"))
                .isNotEmpty();
        assertThat(expect(503, stack.given().post(api + "/dts/start"))
                        .get("message")
                        .asText())
                .contains("panel");
        expect(503, stack.given().get(api + "/select?keys=1003"));
    }

    private JsonNode awaitStep(String status, String step) {
        return await(
                        () -> stack.given().get(status),
                        reply -> reply.at("/operation/current_step").asText().equals(step))
                .get("operation");
    }

    private static String base(SimulatedUnit unit) {
        return "/units/" + unit.id();
    }
}
