package dev.permeate.systemtests.api;

import static dev.permeate.systemtests.harness.Rest.await;
import static dev.permeate.systemtests.harness.Rest.expect;
import static dev.permeate.systemtests.harness.Rest.stream;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.RegisterBank;
import dev.permeate.simulator.SimulatedUnit;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.EventStream;
import dev.permeate.systemtests.harness.Stack;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@Execution(ExecutionMode.CONCURRENT)
class V2RoutesTest {
    private final Stack stack = Stack.shared();

    @Test
    void everyGetAnswersAsDocumented() {
        Watermaker machine = stack.add(Patient.watermaker(5).with("unattended", true));
        String unit = path(machine);
        expect(200, stack.given().body(Map.of("command", "flush", "idle", "5d")).put(unit + "/schedules/fresh"));
        String command = expect(202, stack.given().body(Map.of("name", "start")).post(unit + "/commands"))
                .get("id")
                .asText();
        await(
                () -> stack.given().get(unit),
                state -> state.at("/operation/step/name").asText().equals("priming"));
        await(() -> stack.given().get(unit + "/alarms/tds_high"), alarm -> true);

        JsonNode fleet = expect(200, stack.given().get("/api/v2/fleet"));
        expect(200, stack.given().body(fleet.toString()).put("/api/v2/fleet/draft"));

        Documented documented = new Documented(stack.given(), "/api/v2/openapi.json");
        for (String route : documented.paths("get")) {
            String path = route.replace("{unit}", machine.id())
                    .replace("alarms/{id}", "alarms/tds_high")
                    .replace("schedules/{id}", "schedules/fresh")
                    .replace("{id}", command)
                    .replace("{number}", fleet.get("revision").asText())
                    .replace("{format}", "json");
            if (route.contains("/simulator/")) {
                refused(stack.given().get(path), 404, "no_simulator");
            } else if (!route.endsWith("/stream")) {
                assertThat(documented.differences(
                                route, expect(200, stack.given().get(path))))
                        .isEmpty();
            }
        }

        JsonNode system = expect(200, stack.given().get("/api/v2/system"));
        assertThat(system.get("services").findValuesAsText("service")).containsAll(Child.SERVICES);
        Response csv = stack.given().get(unit + "/history?tags=feed_pressure&format=csv");
        assertThat(csv.header("Content-Type")).startsWith("text/csv");
        assertThat(csv.asString()).contains("feed_pressure");
        refused(stack.given().get(unit + "/history?tags=nothing"), 400, "unknown_tag");
    }

    @Test
    void aCommandThatWasHeldUpOnItsWayToTheGatewayIsRefused() {
        Watermaker machine = stack.add(Patient.watermaker(1));
        String commands = path(machine) + "/commands";
        Map<String, String> start = Map.of("name", "start");

        refused(
                stack.given()
                        .header("Sent-At", Instant.now().minusSeconds(6).toString())
                        .body(start)
                        .post(commands),
                503,
                "expired");

        assertThat(machine.writes()).isEmpty();

        expect(
                202,
                stack.given()
                        .header("Sent-At", Instant.now().toString())
                        .body(start)
                        .post(commands));
    }

    @Test
    void theOrchestratorsRefusalNamesTheCause() {
        Watermaker machine = stack.add(Patient.watermaker(1));
        String commands = path(machine) + "/commands";

        assertThat(refused(stack.given().body(Map.of("name", "skip")).post(commands), 409, "wrong_state"))
                .contains("Home");
        assertThat(machine.writes()).isEmpty();
    }

    @Test
    void theSameKeyIsTheSameCommand() throws Exception {
        Watermaker machine = stack.add(Patient.watermaker(5));
        String commands = path(machine) + "/commands";
        Supplier<RequestSpecification> keyed = () -> stack.given().header("Idempotency-Key", "first start");
        Supplier<Response> start =
                () -> keyed.get().body(Map.of("name", "start")).post(commands);

        CompletableFuture<Response> meanwhile = CompletableFuture.supplyAsync(start);
        Response accepted = start.get();
        JsonNode id = expect(202, accepted).get("id");

        assertThat(expect(200, stack.given().get(accepted.header("Location"))).get("id"))
                .isEqualTo(id);
        assertThat(expect(202, meanwhile.get()).get("id")).isEqualTo(id);
        refused(keyed.get().body(Map.of("name", "stop")).post(commands), 422, "idempotency_key_reused");
        await(
                () -> stack.given().get(accepted.header("Location")),
                command -> command.get("status").asText().equals("done"));

        machine.refuseConnections();
        machine.cutLink();
        await(
                () -> stack.given().get(path(machine)),
                unit -> unit.get("link").asText().equals("down"));
        assertThat(expect(202, start.get()).get("status").asText()).isEqualTo("done");
        assertThat(refused(stack.given().body(Map.of("name", "stop")).post(commands), 503, "link_down"))
                .contains("panel");
        assertThat(machine.writes()).filteredOn(write -> write.value() == 256).hasSize(1);
    }

    @Test
    void anAlarmIsStreamedListedAndActedOn() {
        RegisterBank tank = stack.add(Patient.bank(TagWriteTest.TANK));
        String alarm = path(tank) + "/alarms/level_high";
        try (EventStream stream = stream(stack.given(), "/api/v2/stream?units=" + tank.id())) {
            stream.await("ready", ready -> true);
            tank.set(Area.HOLDING, 10, 905);
            JsonNode raised = stream.await(
                    "alarm",
                    state -> state.get("id").asText().equals("level_high")
                            && state.get("active").asBoolean());
            assertThat(expect(200, stack.given().get("/api/v2/alarms?unit=" + tank.id()))
                            .get("alarms"))
                    .contains(raised);

            refused(stack.given().post(alarm + "/confirm"), 409, "Bad_InvalidState");
            expect(
                    200,
                    stack.given()
                            .body(Map.of("event_id", raised.get("event_id"), "comment", "seen"))
                            .post(alarm + "/acknowledge"));
            assertThat(expect(200, stack.given().get(alarm)).get("acked").asBoolean())
                    .isTrue();
            stream.await("alarm", state -> state.get("comment").asText().equals("seen"));
        }
        assertThat(expect(200, stack.given().body(Map.of("duration", "1h")).post(alarm + "/shelve"))
                        .get("shelving")
                        .asText())
                .isEqualTo("timed");
    }

    private static String refused(Response reply, int status, String code) {
        JsonNode problem = expect(status, reply);
        assertThat(reply.header("Content-Type")).startsWith("application/problem+json");
        assertThat(problem.get("status").asInt()).isEqualTo(status);
        assertThat(problem.get("code").asText()).as(reply.asString()).isEqualTo(code);
        return problem.get("detail").asText();
    }

    private static String path(SimulatedUnit unit) {
        return "/api/v2/units/" + unit.id();
    }
}
