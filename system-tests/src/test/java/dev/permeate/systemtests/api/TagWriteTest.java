package dev.permeate.systemtests.api;

import static dev.permeate.systemtests.harness.Rest.expect;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.LinkFault;
import dev.permeate.simulator.RegisterBank;
import dev.permeate.simulator.Write;
import dev.permeate.systemtests.harness.Stack;
import io.restassured.response.Response;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@Execution(ExecutionMode.CONCURRENT)
class TagWriteTest {
    static final String TANK = """
            id: api-tank
            tags:
              - {name: level, table: holding, address: 10, type: int16, scale: 0.1}
              - {name: setpoint, table: holding, address: 11, type: int16, scale: 0.1, write: tune, min: -50, max: 50}
              - {name: total, table: holding, address: 12, type: uint64, write: configure}
              - {name: pump, table: coil, address: 3, type: bool, write: operate}
              - {name: litres, expression: "level * 12"}
            alarms:
              - {id: level_high, when: "level > 80", severity: 700, message: "Level is {level}", advice: Close the inlet.}
            """;

    private final RegisterBank tank = Stack.shared().add(Patient.bank(TANK));

    @Test
    void aValueIsWrittenOnceReadBackAndJournalled() {
        JsonNode written = expect(200, put("setpoint", "-12.5"));

        assertThat(written.get("value").asDouble()).isEqualTo(-12.5);
        assertThat(written.get("status").asText()).isEqualTo("Good");
        assertThat(tank.writes()).extracting(Write::value).containsExactly(65536 - 125);
        Stack.shared()
                .topics()
                .tap(Topic.EVENTS, tank.id())
                .await(event -> event.kind() == Event.Kind.WRITE
                        && event.details().path("tag").asText().equals("setpoint"));

        assertThat(expect(200, put("total", "18446744073709551615"))
                        .get("value")
                        .asText())
                .isEqualTo("18446744073709551615");
        expect(200, put("pump", "true"));
        assertThat(tank.get(Area.COIL, 3)).isEqualTo(1);
    }

    @Test
    void aRefusalAndALostReplyAreToldApartAndNeitherIsRetried() {
        tank.inject(LinkFault.refuse(4).onWrites().once());
        assertThat(expect(502, put("setpoint", "1")).get("code").asText()).isEqualTo("plc_refused");

        tank.inject(LinkFault.dropAfterApplying().onWrites().once());
        assertThat(expect(504, put("setpoint", "2")).get("code").asText()).isEqualTo("outcome_unknown");
        assertThat(tank.writes()).extracting(Write::value).containsExactly(10, 20);
    }

    private Response put(String tag, String value) {
        return Stack.shared()
                .given()
                .body("{\"value\": " + value + "}")
                .put("/api/v2/units/" + tank.id() + "/tags/" + tag);
    }
}
