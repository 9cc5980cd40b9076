package dev.permeate.systemtests.opcua;

import static dev.permeate.systemtests.opcua.ClientSession.DENIED;
import static dev.permeate.systemtests.opcua.ClientSession.GOOD;
import static dev.permeate.systemtests.opcua.ClientSession.typed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Commands as methods, which the same rules govern as over HTTP. */
class OpcUaCommandsTest {
    @RegisterExtension
    static final Asyncua PEER = new Asyncua();

    private static Stack stack;
    private static Watermaker own;
    private static TokenHolders callers;

    @BeforeAll
    static void admitCallers() {
        stack = Stack.shared();
        own = stack.add(UnitSpec.watermaker(1));
        callers = TokenHolders.admit(stack, PEER, own.id());
    }

    private static JsonNode command(ClientSession session, Watermaker unit, String name, Object... arguments) {
        return session.call(unit.id(), unit.id() + "/commands/" + name, arguments);
    }

    private static String status(JsonNode reply) {
        return reply.get("status").asText();
    }

    private static Object[] target(double litres, double seconds) {
        return Stream.of(litres, 0.0, seconds, 0.0)
                .map(part -> typed("Double", part))
                .toArray();
    }

    @Test
    void aStopGivesItsIdAndStopsThePumpEvenWhenItComesLateOrTheUnitIsLockedOut() {
        Watermaker unit = stack.add(UnitSpec.watermaker(1).prepare(Watermaker::produceNow));
        Rest.expect(
                200, stack.given().body(Map.of("state", "locked_out")).put("/api/v2/units/" + unit.id() + "/service"));
        ClientSession reader = callers.as("read");
        ClientSession.Watch progress = reader.watch(unit.id() + "/Operation/CommandStatus");

        JsonNode reply = callers.as("operate")
                .ask("call", "node", unit.id(), "method", unit.id() + "/commands/stop", "late_ms", 60_000);

        assertThat(status(reply)).isEqualTo(GOOD);
        String id = reply.at("/outputs/0").asText();
        progress.await("value", "done");
        assertThat(reader.value(unit.id() + "/Operation/CommandId").asText()).isEqualTo(id);
        assertThat(reader.value(unit.id() + "/Operation/ServiceState").asText()).isEqualTo("locked_out");
        reader.awaitValue(unit.id() + "/high_pressure_pump", false);
        assertThat(Rest.expect(200, stack.given().get("/api/v2/units/" + unit.id() + "/commands/" + id))
                        .get("user")
                        .asText())
                .isEqualTo("operate");
        assertThat(command(callers.as("operate"), unit, "start").get("reason").asText())
                .contains("locked out");
    }

    @Test
    void aStartWithATargetEndsByItself() {
        Watermaker unit = stack.add(UnitSpec.watermaker(20));

        assertThat(status(command(callers.as("operate"), unit, "start_until", target(5000, 1))))
                .isEqualTo(GOOD);

        stack.topics()
                .tap(Topic.EVENTS, unit.id())
                .await(event -> event.kind() == Event.Kind.COMMAND
                        && event.details().path("name").asText().equals("stop")
                        && event.details().path("cause").asText().equals("target:duration"));
    }

    @Test
    void aRefusalHasAFittingCodeAndLeadsToNoWrite() {
        Watermaker unit = stack.add(UnitSpec.watermaker(1));
        ClientSession operator = callers.as("operate");

        assertThat(status(command(callers.as("read"), unit, "start"))).isEqualTo(DENIED);
        assertThat(status(command(callers.as(TokenHolders.LIMITED), unit, "start")))
                .isEqualTo(DENIED);
        assertThat(callers.as(TokenHolders.LIMITED).tryCall(own.id(), unit.id() + "/commands/start"))
                .isEqualTo("BadMethodInvalid");
        assertThat(status(command(operator, unit, "launch"))).isEqualTo("BadMethodInvalid");
        assertThat(status(command(operator, unit, "skip"))).isEqualTo("BadInvalidState");
        assertThat(status(command(operator, unit, "start", typed("Double", 1)))).isEqualTo("BadTooManyArguments");
        assertThat(status(command(operator, unit, "start_until"))).isEqualTo("BadArgumentsMissing");
        assertThat(status(command(operator, unit, "start_until", target(0, 0)))).isEqualTo("BadInvalidArgument");
        assertThat(status(command(operator, unit, "start_until", target(-1, 0))))
                .isEqualTo("BadInvalidArgument");
        assertThat(status(operator.ask(
                        "call", "node", unit.id(), "method", unit.id() + "/commands/start", "late_ms", 8000)))
                .isEqualTo("BadOperationAbandoned");
        assertThatThrownBy(() ->
                        operator.ask("call", "node", unit.id(), "method", unit.id() + "/commands/start", "copies", 101))
                .hasMessage("BadTooManyOperations");

        assertThat(unit.writes()).isEmpty();
        assertThat(own.writes()).isEmpty();
        assertThat(callers.as("read")
                        .attribute(unit.id() + "/commands/start", "UserExecutable")
                        .asBoolean())
                .isFalse();
        stack.topics()
                .tap(Topic.EVENTS, unit.id())
                .await(event ->
                        event.kind() == Event.Kind.COMMAND && event.message().contains("takes 0 arguments"));
    }

    @Test
    void withTheLinkDownOnlyAStopThatAsksToWaitIsKept() {
        Watermaker unit = stack.add(UnitSpec.watermaker(1).prepare(Watermaker::produceNow));
        ClientSession admin = callers.as("admin");
        Rest.await(
                () -> stack.given().get("/api/v2/units/" + unit.id()),
                state -> state.at("/operation/run").isObject());
        unit.refuseConnections();
        unit.cutLink();
        admin.awaitValue(unit.id() + "/Operation/Link", "down");

        assertThat(status(command(admin, unit, "stop"))).isEqualTo("BadNoCommunication");
        assertThat(status(command(admin, unit, "stop_wait"))).isEqualTo(GOOD);

        assertThat(admin.status(unit.id() + "/high_pressure_pump")).isEqualTo("BadCommunicationError");
        unit.acceptConnections();
        admin.awaitValue(unit.id() + "/Operation/CommandStatus", "done");
    }
}
