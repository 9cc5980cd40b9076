package dev.permeate.systemtests.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.InputValue;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.RegisterBank;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.Stack;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** An input from a client and one from another unit, through every service. */
class InputsTest {
    private static final String FILLER = """
            id: inputs-filler
            inputs: {tank_level: {unit: "%"}}
            tags:
              - {name: level, table: holding, address: 0, type: int16, unit: cm}
            alarms:
              - {id: tank_high, when: "tank_level > 90", message: "The tank is at {tank_level} %"}
            """;

    private final Stack stack = Stack.shared();
    private final Http http = stack.http();

    @Test
    void inputsAreTagsLikeAnyOtherUntilTheyGoStale() {
        RegisterBank source = stack.add(Patient.bank(FILLER).prepare(plc -> plc.set(Area.HOLDING, 0, 42)));
        String from = "unit:" + source.id() + "/level";
        RegisterBank filler = stack.add(
                Patient.bank(FILLER).with("inputs", Map.of("depth", Map.of("from", from, "stale_after", "2s"))));
        String unit = "/api/v2/units/" + filler.id();

        http.put(unit + "/inputs/tank_level", Map.of("value", 92.5)).expect(200);

        JsonNode tags = http.await(
                        unit,
                        state -> state.at("/tags/tank_level/value").asDouble() == 92.5
                                && state.at("/tags/depth/value").asDouble() == 42)
                .get("tags");
        assertThat(tags.findValuesAsText("unit")).containsExactly("cm", "%", "cm");
        assertThat(http.await(
                                unit + "/alarms/tank_high",
                                alarm -> alarm.path("active").asBoolean())
                        .get("message")
                        .asText())
                .isEqualTo("The tank is at 92.5 %");
        http.await(
                unit + "/history?from=-1h",
                history -> history.at("/series/tank_level").toString().contains("92.5"));
        stack.topics().tap(Topic.INPUTS, filler.id()).await(value -> from.equals(value.from()) && value.value() == 42);

        source.refuseConnections();

        JsonNode later = http.await(
                unit, state -> state.at("/tags/depth/status").asText().equals("UncertainLastUsableValue"));
        assertThat(later.at("/tags/tank_level/status").asText()).isEqualTo("Good");
    }

    @Test
    void aPollerThatTakesUpAUnitFindsTheValueThatWasSentBefore() {
        String id = "inputs-taken-up";
        Instant now = Instant.now();
        stack.topics().send(new InputValue(1, id, "tank_level", now.minusSeconds(20), 30.0, null, "sender"));
        stack.topics().send(new InputValue(1, id, "tank_level", now.minusSeconds(10), 31.0, null, "sender"));

        stack.add(Patient.bank(FILLER).id(id));

        Snapshot first = stack.topics()
                .tap(Topic.SNAPSHOTS, id)
                .await(scan -> scan.status("tank_level") != Status.BAD_WAITING_FOR_INITIAL_DATA);
        assertThat(first.values()).containsEntry("tank_level", 31.0);
    }
}
