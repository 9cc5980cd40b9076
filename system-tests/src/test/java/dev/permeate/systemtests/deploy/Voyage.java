package dev.permeate.systemtests.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.PanelButton;
import dev.permeate.simulator.ProcessFault;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.StackBuilder;
import dev.permeate.systemtests.harness.UnitSpec;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/** A crew's day on three units, which leaves a message on every topic but backfill, and an event of every kind. */
record Voyage(String aurora, String borealis, String tank) {
    static final String USER = "skipper";
    static final String PASSWORD = "opens nothing but these tests";
    static final int LEVEL = 10;
    static final int FILL = 20;
    static final String TANK_PROFILE = """
            id: tank
            parameters: {level_limit: 80}
            tags:
              - {name: level, table: holding, address: 10, type: int16, scale: 0.1, unit: "%", write: tune, min: 0, max: 100}
              - {name: fill, table: holding, address: 20, type: uint16, write: sequence, scan: false}
              - {name: pump, table: holding, address: 30, type: bool, bit: 3}
              - {name: total, table: input, address: 20, type: float32, order: CDAB}
              - {name: litres, expression: "level * 12"}
            alarms:
              - {id: level_high, when: "level > level_limit", clear_when: "level < level_limit - 5", severity: 700,
                 message: "Level is {level}", advice: Close the inlet.}
            sequences:
              - command: fill
                steps:
                  - {name: press, pulse: fill, value: 1, release: 0, hold: 1m}
            """;
    private static final String GARBAGE = "not JSON";

    StackBuilder addUnits(StackBuilder stack) {
        return stack.unit(UnitSpec.watermaker(1)
                        .id(aurora)
                        .with("scan", "1s")
                        .with("inputs", Map.of("tank_level", Map.of()))
                        .prepare(Watermaker::produceNow))
                .unit(UnitSpec.watermaker(1).id(borealis).with("scan", "1s").prepare(plc -> {
                    plc.press(PanelButton.START);
                    while (plc.mode() != 6) {
                        assertThat(plc.press(PanelButton.SKIP)).isTrue();
                    }
                    plc.inject(ProcessFault.STUCK_TIMER);
                }))
                .unit(UnitSpec.bank(TANK_PROFILE).id(tank).with("scan", "1s"));
    }

    /** It ends with a stop waiting on borealis, and the tank's alarm acknowledged and shelved. */
    void sail(Stack stack, Http gateway) {
        Http http = gateway.basic(USER, PASSWORD);
        for (String unit : List.of(aurora, borealis, tank)) {
            http.await(api(unit), state -> state.path("link").asText().equals("up"));
        }
        gateway.post("/api/v2/login", Map.of("name", USER, "password", "wrong")).expect(401);
        stack.topics().sendRaw(Topic.SNAPSHOTS.name(), aurora, GARBAGE.getBytes(StandardCharsets.UTF_8));

        http.post(api(borealis) + "/commands", Map.of("name", "stop")).expect(202);
        http.put(api(aurora) + "/inputs/tank_level", Map.of("value", 62.5)).expect(200);
        endTheRun(stack, http);
        http.post(api(aurora) + "/commands", Map.of("name", "skip")).expect(409);
        http.post("/units/" + aurora + "/api/write/register", Map.of("address", 128, "value", 900))
                .expect(200);
        http.get("/units/" + aurora + "/api/select?keys=128,1001").expect(200);

        String alarm = api(tank) + "/alarms/level_high";
        http.put(api(tank) + "/tags/level", Map.of("value", 90)).expect(200);
        http.await(alarm, state -> state.path("active").asBoolean());
        http.post(alarm + "/acknowledge", Map.of("comment", "Inlet closed")).expect(200);
        http.post(alarm + "/acknowledge", Map.of()).expect(409);
        http.post(alarm + "/shelve", Map.of("duration", "8h")).expect(200);
        http.post("/api/v2/notifications/test", null).expect(200);
        http.send("PATCH", api(aurora) + "/parameters", Map.of("tds_high", 450)).expect(200);
        http.post("/api/v2/tokens", Map.of("name", "plotter-of-" + aurora, "roles", List.of("read")))
                .expect(201);

        stack.simulator().unit(aurora).orElseThrow().powerOff();
        http.await(api(aurora), state -> state.path("link").asText().equals("down"));
        http.await(
                api(borealis) + "/alarms/stop_waiting",
                state -> state.path("active").asBoolean());
        stack.topics().tap(Topic.DEAD_LETTERS).await(letter -> letter.value().equals(GARBAGE));
    }

    /** What the services have written to a topic. */
    static List<TopicRecord> records(Stack stack, Topic<?> topic) {
        return stack.topics().tapRaw(topic.name()).all().stream()
                .map(TopicRecord::of)
                .filter(record -> !record.value().equals(GARBAGE))
                .toList();
    }

    private void endTheRun(Stack stack, Http http) {
        String stop = http.post(api(aurora) + "/commands", Map.of("name", "stop"))
                .expect(202)
                .get("id")
                .asText();
        http.await(
                api(aurora) + "/commands/" + stop,
                command -> command.path("status").asText().equals("done"));
        ((Watermaker) stack.simulator().unit(aurora).orElseThrow()).press(PanelButton.STOP);
        http.await(api(aurora) + "/runs", reply -> reply.at("/runs/0/ended").isTextual());
    }

    private static String api(String unit) {
        return "/api/v2/units/" + unit;
    }
}
