package dev.permeate.systemtests.alarms;

import static dev.permeate.systemtests.harness.Rest.expect;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.SimulatedUnit;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Stack;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;

/** One unit's alarms, as a client of the gateway and a reader of the journal see them. */
record AlarmPanel(Stack stack, SimulatedUnit unit) {

    JsonNode await(String alarm, String field, Object value) {
        return Rest.await(
                () -> stack.given().get(path(alarm)),
                state -> state.path(field).asText().equals(value.toString()));
    }

    JsonNode state(String alarm) {
        return expect(200, stack.given().get(path(alarm)));
    }

    Response act(String alarm, String action) {
        return act(alarm, action, Map.of());
    }

    Response act(String alarm, String action, Map<String, String> body) {
        return stack.given().body(body).post(path(alarm) + "/" + action);
    }

    /** Its alarm events, each once, as in {@code high activated}. */
    List<String> journal() {
        try (var events = stack.topics().tap(Topic.EVENTS, unit.id())) {
            return events.all().stream()
                    .filter(event -> event.kind() == Event.Kind.ALARM)
                    .distinct()
                    .map(event -> event.details().path("alarm").asText() + " "
                            + event.details().path("change").asText())
                    .toList();
        }
    }

    private String path(String alarm) {
        return "/api/v2/units/" + unit.id() + "/alarms/" + alarm;
    }
}
