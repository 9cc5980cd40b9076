package dev.permeate.systemtests.api;

import static dev.permeate.systemtests.harness.Rest.await;
import static dev.permeate.systemtests.harness.Rest.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.message.Json;
import dev.permeate.simulator.RegisterBank;
import dev.permeate.systemtests.harness.Stack;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Replays what the old service answered, against a device that holds the registers that its PLC held. */
@Execution(ExecutionMode.CONCURRENT)
class RecordedRepliesTest {
    private static final Path RECORDINGS = Path.of(System.getProperty("permeate.home"), "..", "shared", "v1-replies");

    /** Times, ports, the number of reads and prose: only their type has to match. */
    private static final Pattern OUR_OWN = Pattern.compile(".*/(timestamp|last_update|port|total_plc_reads)");

    private static final Pattern CONFIG_FACTS = Pattern.compile(".*/(api_version|ip|method|keys/\\d+)");
    private static final Pattern REFUSED_NOW = Pattern.compile(".*(5\\.7|true|null|70000).*|.*:");

    @BeforeAll
    static void recordingsAreHere() {
        assumeTrue(Files.isDirectory(RECORDINGS), "the recordings are not in " + RECORDINGS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"standby", "priming", "production"})
    void everyReplyMatches(String state) throws IOException {
        Path registers = RECORDINGS.resolve(state + ".registers.json");
        replay(state, Stack.shared().add(Patient.bank().prepare(bank -> bank.load(registers))));
    }

    @Test
    void everyRefusalMatchesAndOnlyTheGoodWritesAreSent() throws IOException {
        Path registers = RECORDINGS.resolve("standby.registers.json");
        RegisterBank bank = Stack.shared().add(Patient.bank().prepare(device -> device.load(registers)));
        replay("errors", bank);
        assertThat(bank.writes())
                .extracting(write -> write.address() + "=" + write.value())
                .containsExactly("71=0", "71=0");
    }

    @Test
    void aDeadPlcIsReportedAsItWas() throws IOException {
        RegisterBank bank = Stack.shared()
                .add(Patient.bank().prepare(RegisterBank::refuseConnections).withoutLink());
        await(
                () -> Stack.shared().given().get("/api/v2/units/" + bank.id()),
                unit -> unit.get("link").asText().equals("down"));
        replay("offline", bank);
    }

    private static void replay(String name, RegisterBank bank) throws IOException {
        JsonNode exchanges =
                Json.MAPPER.readTree(RECORDINGS.resolve(name + ".replies.json").toFile());
        assertThat(exchanges).isNotEmpty();
        for (JsonNode exchange : exchanges) {
            String path = exchange.get("path").asText();
            String body = exchange.path("body").textValue();
            RequestSpecification request = Stack.shared()
                    .given()
                    .contentType(exchange.path("content_type").asText("text/plain"));
            if (body != null) {
                request.body(body);
            }
            Response reply = request.request(exchange.get("method").asText(), "/units/" + bank.id() + path);
            if (body != null && REFUSED_NOW.matcher(body).matches()) {
                assertThat(expect(400, reply).get("error").asText()).isEqualTo("Bad Request");
                continue;
            }
            int status = exchange.get("status").asInt();
            Predicate<String> prose = path.equals("/api/config")
                    ? at -> !CONFIG_FACTS.matcher(at).matches()
                    : at -> status >= 400 && at.equals("/message");
            List<String> differences = new ArrayList<>();
            compare(
                    "",
                    withIdleTimersInactive((ObjectNode) exchange.get("reply")),
                    expect(status, reply),
                    prose,
                    differences);
            assertThat(differences).as("%s %s", path, body).isEmpty();
        }
    }

    private static JsonNode withIdleTimersInactive(ObjectNode reply) {
        Set<String> idle = new HashSet<>();
        for (String group : List.of("timers", "dts_timers", "fwf_timers")) {
            for (Map.Entry<String, JsonNode> timer : reply.path(group).properties()) {
                if (timer.getValue().get("raw_value").asInt() == 65535) {
                    ((ObjectNode) timer.getValue()).put("active", false);
                    idle.add(timer.getKey());
                }
            }
        }
        if (reply.has("active_timers")) {
            reply.withArray("active_timers").removeIf(key -> idle.contains(key.asText()));
            reply.put("active_count", reply.get("active_timers").size());
        }
        if (reply.get("summary") instanceof ObjectNode summary && summary.has("active_timer_count")) {
            summary.put("active_timer_count", summary.get("active_timer_count").asInt() - idle.size());
        }
        return reply;
    }

    private static void compare(
            String at, JsonNode expected, JsonNode actual, Predicate<String> prose, List<String> differences) {
        if (expected.isObject() && actual.isObject()) {
            expected.properties()
                    .forEach(field -> compare(
                            at + "/" + field.getKey(),
                            field.getValue(),
                            actual.path(field.getKey()),
                            prose,
                            differences));
            // An extra key is fine, but not an extra register.
            actual.properties().stream()
                    .filter(field -> field.getKey().matches("\\d+") && !expected.has(field.getKey()))
                    .forEach(field -> differences.add(at + " also has " + field.getKey()));
        } else if (expected.isArray() && actual.isArray() && expected.size() == actual.size()) {
            for (int i = 0; i < expected.size(); i++) {
                compare(at + "/" + i, expected.get(i), actual.get(i), prose, differences);
            }
        } else {
            boolean free = OUR_OWN.matcher(at).matches() || (expected.isTextual() && prose.test(at));
            if (free ? expected.getNodeType() != actual.getNodeType() : !expected.equals(actual)) {
                differences.add(at + " is " + actual + ", not " + expected);
            }
        }
    }
}
