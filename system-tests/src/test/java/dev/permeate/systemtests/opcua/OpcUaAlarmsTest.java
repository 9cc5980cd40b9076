package dev.permeate.systemtests.opcua;

import static dev.permeate.systemtests.opcua.ClientSession.DENIED;
import static dev.permeate.systemtests.opcua.ClientSession.GOOD;
import static dev.permeate.systemtests.opcua.ClientSession.typed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.RegisterBank;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import dev.permeate.systemtests.opcua.ClientSession.Watch;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Conditions, their events and their methods. */
class OpcUaAlarmsTest {
    @RegisterExtension
    static final Asyncua PEER = new Asyncua();

    private static final String PROFILE = """
            id: opcua-alarms
            tags: [{name: level, table: holding, address: 0, type: uint16}]
            alarms:
              - {id: high, when: "level > 80", severity: 700, message: "Level is {level}", max_shelve: 1h}
              - {id: odd, when: "level == 3", severity: 100, message: Odd}
            """;
    private static final String END = "ua:RefreshEndEventType";

    private final Stack stack = Stack.shared();
    private final String place = "Pier-" + UUID.randomUUID();
    private final RegisterBank tank = stack.add(UnitSpec.bank(PROFILE).with("path", List.of(place, "Aft")));
    private final String high = tank.id() + "/alarms/high";
    private final TokenHolders callers = TokenHolders.admit(stack, PEER, tank.id());

    private JsonNode overHttp() {
        return Rest.expect(200, stack.given().get("/api/v2/units/" + high));
    }

    private static Object[] about(JsonNode event, String comment) {
        return new Object[] {typed("ByteString", event.get("EventId").asText()), typed("LocalizedText", comment)};
    }

    private JsonNode raise(Watch events) {
        tank.set(Area.HOLDING, 0, 90);
        return events.await(event -> event.path("NodeId").asText().equals(high)
                && event.get("ActiveState/Id").asBoolean());
    }

    private static List<String> refresh(Watch watch) {
        int before = watch.received().size();
        assertThat(watch.session()
                        .tryCall("ua:ConditionType", "ua:ConditionType_ConditionRefresh", typed("UInt32", watch.id())))
                .isEqualTo(GOOD);
        Waiting.until("the refresh to end", () -> watch.all("EventType").lastIndexOf(END) >= before);
        return watch.received().stream()
                .skip(before)
                .map(event -> event.get("NodeId").isNull() ? event.get("EventType") : event.get("NodeId"))
                .map(JsonNode::asText)
                .toList();
    }

    @Test
    void anEventShowsOnTheUnitOnEveryAncestorAndOnServerButNowhereElse() {
        RegisterBank neighbour = stack.add(UnitSpec.bank(PROFILE).with("path", List.of(place + "2")));
        ClientSession session = callers.as("read");
        List<Watch> above = Stream.of(
                        tank.id(),
                        "/Fleet/default/" + place + "/Aft",
                        "/Fleet/default/" + place,
                        "/Fleet/default",
                        "/Fleet",
                        "ua:Server")
                .map(node -> session.watchEvents(node))
                .toList();
        Watch beside = session.watchEvents("/Fleet/default/" + place + "2");
        Watch limited = callers.as(TokenHolders.LIMITED).watchEvents("ua:Server");
        Watch noReader = callers.as("alarms").watchEvents("ua:Server");

        JsonNode event = raise(above.get(0));
        neighbour.set(Area.HOLDING, 0, 90);
        beside.await("SourceName", neighbour.id());
        tank.set(Area.HOLDING, 0, 0);
        limited.await("ActiveState/Id", false);

        assertThat(Stream.of(
                        "EventType",
                        "SourceNode",
                        "ConditionName",
                        "Message",
                        "Severity",
                        "Retain",
                        "AckedState/Id",
                        "Quality"))
                .map(field -> event.get(field).asText())
                .containsExactly(
                        "ua:AlarmConditionType", tank.id(), "high", "Level is 90", "700", "true", "false", GOOD);
        above.forEach(watch -> watch.await("EventId", event.get("EventId").asText()));
        assertThat(above.get(2).all("SourceName")).containsOnly(tank.id());
        assertThat(beside.all("SourceName")).containsOnly(neighbour.id());
        assertThat(limited.all("SourceName")).containsExactly(tank.id(), tank.id());
        assertThat(noReader.received()).isEmpty();
        assertThatThrownBy(() -> limited.session().watchEvents(neighbour.id())).hasMessage(DENIED);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void everyMethodWorksByTheTypesIdAndByTheInstancesAndShowsOverHttpAtOnce(boolean byType) {
        ClientSession session = callers.as("admin");
        Watch events = session.watchEvents(tank.id());
        JsonNode raised = raise(events);
        BiFunction<String, Object[], String> call = (method, arguments) -> {
            String name = method.substring(method.indexOf('_') + 1);
            String object = method.startsWith("Shelved") ? high + "/ShelvingState" : high;
            return session.tryCall(object, byType ? "ua:" + method : object + "/" + name, arguments);
        };
        Object[] none = {};

        assertThat(call.apply("AcknowledgeableConditionType_Confirm", about(raised, "")))
                .isEqualTo("BadInvalidState");
        assertThat(call.apply("AcknowledgeableConditionType_Acknowledge", about(raised, "Seen")))
                .isEqualTo(GOOD);
        assertThat(overHttp().get("acked").asBoolean()).isTrue();
        assertThat(call.apply("AcknowledgeableConditionType_Acknowledge", about(raised, "")))
                .isEqualTo("BadConditionBranchAlreadyAcked");
        assertThat(call.apply("AcknowledgeableConditionType_Confirm", about(raised, "")))
                .isEqualTo(GOOD);
        assertThat(call.apply("ConditionType_AddComment", about(raised, "Valve shut")))
                .isEqualTo(GOOD);
        assertThat(overHttp().get("comment").asText()).isEqualTo("Valve shut");
        assertThat(call.apply("ShelvedStateMachineType_OneShotShelve", none)).isEqualTo(GOOD);
        assertThat(call.apply("ShelvedStateMachineType_TimedShelve", new Object[] {typed("Double", 7_200_000)}))
                .isEqualTo("BadShelvingTimeOutOfRange");
        assertThat(call.apply("ShelvedStateMachineType_TimedShelve", new Object[] {typed("Double", 600_000)}))
                .isEqualTo(GOOD);
        assertThat(session.value(high + "/ShelvingState/UnshelveTime").asDouble())
                .isBetween(400_000.0, 600_000.0);
        assertThat(call.apply("ShelvedStateMachineType_Unshelve", none)).isEqualTo(GOOD);
        assertThat(call.apply("ShelvedStateMachineType_Unshelve", none)).isEqualTo("BadConditionNotShelved");
        assertThat(call.apply("ConditionType_Disable", none)).isEqualTo(GOOD);
        assertThat(call.apply("ConditionType_AddComment", about(raised, "More")))
                .isEqualTo("BadConditionDisabled");
        assertThat(call.apply("ConditionType_Enable", none)).isEqualTo(GOOD);

        events.await("EnabledState/Id", false);
        assertThat(events.all("ShelvingState/CurrentState"))
                .containsSubsequence("Unshelved", "One Shot Shelved", "Timed Shelved", "Unshelved");
        assertThat(events.await("Comment", "Seen").get("ClientUserId").asText()).isEqualTo("admin");
        assertThat(events.all("EventId")).doesNotHaveDuplicates();
    }

    @Test
    void anActionOverHttpShowsHereAndOneWithoutTheRoleOrTheEventIsRefused() {
        ClientSession reader = callers.as("read");
        Watch events = reader.watchEvents(tank.id());
        JsonNode raised = raise(events);
        ClientSession handler = callers.as("alarms");

        assertThat(reader.tryCall(high, high + "/Acknowledge", about(raised, "")))
                .isEqualTo(DENIED);
        assertThat(handler.tryCall(high, high + "/Disable")).isEqualTo(DENIED);
        assertThat(Stream.of("", "another"))
                .map(id -> handler.tryCall(
                        high, high + "/Acknowledge", typed("ByteString", id), typed("LocalizedText", "")))
                .containsOnly("BadEventIdUnknown");
        Rest.expect(
                200, stack.given().body(Map.of("comment", "By phone")).post("/api/v2/units/" + high + "/acknowledge"));

        assertThat(reader.value(high + "/AckedState/Id").asBoolean()).isTrue();
        assertThat(events.await("Comment", "By phone").get("AckedState/Id").asBoolean())
                .isTrue();
    }

    @Test
    void aRefreshReplaysTheRetainedAlarmsToItsCallerAloneBetweenMarkersThatNoFilterHoldsBack() {
        ClientSession session = callers.as(TokenHolders.LIMITED);
        Watch bystander = session.watchEvents("ua:Server");
        tank.set(Area.HOLDING, 0, 3);
        bystander.await("ConditionName", "odd");
        raise(bystander);
        bystander.await("ActiveState/Id", false);
        int heard = bystander.received().size();

        assertThat(refresh(session.watchEvents("ua:Server")))
                .containsExactly("ua:RefreshStartEventType", high, tank.id() + "/alarms/odd", END);
        assertThat(refresh(session.watchEvents(tank.id(), "least_severity", 500)))
                .containsExactly("ua:RefreshStartEventType", high, END);

        assertThat(bystander.received()).hasSize(heard);
        assertThat(callers.as("admin")
                        .tryCall(
                                "ua:ConditionType",
                                "ua:ConditionType_ConditionRefresh",
                                typed("UInt32", bystander.id())))
                .isEqualTo("BadSubscriptionIdInvalid");
        assertThatThrownBy(() -> session.watchEvents(tank.id(), "circular", true))
                .hasMessage("BadMonitoredItemFilterInvalid");
    }

    @Test
    void oneItemCanBeRefreshedThroughItsChangedFilterButNotWithoutTheRoleRead() {
        Watch events = callers.as("read").watchEvents(tank.id());
        tank.set(Area.HOLDING, 0, 3);
        events.await("ConditionName", "odd");
        long item = events.session()
                .ask("narrow", "subscription", events.id(), "least_severity", 500)
                .asLong();
        Watch noReader = callers.as("alarms").watchEvents("ua:Server");

        assertThat(events.session()
                        .tryCall(
                                "ua:ConditionType",
                                "ua:ConditionType_ConditionRefresh2",
                                typed("UInt32", events.id()),
                                typed("UInt32", item)))
                .isEqualTo(GOOD);

        events.await("EventType", END);
        assertThat(events.all("EventType")).containsExactly("ua:AlarmConditionType", "ua:RefreshStartEventType", END);
        assertThat(noReader.session()
                        .tryCall(
                                "ua:ConditionType",
                                "ua:ConditionType_ConditionRefresh",
                                typed("UInt32", noReader.id())))
                .isEqualTo(DENIED);
    }

    @Test
    void theAlarmsOfAUnitThatLeavesTheFleetAreWithdrawn() {
        Watch events = callers.as("read").watchEvents("ua:Server");
        raise(events);

        stack.remove(tank.id());

        events.await(event -> event.path("NodeId").asText().equals(high)
                && !event.get("Retain").asBoolean());
    }

    @Test
    void pastEventsAreReadInEitherOrderAPageAtATimeAndOnlyForThoseWhoMaySeeThem() {
        long from = System.currentTimeMillis() - 1000;
        long to = from + Duration.ofHours(1).toMillis();
        RegisterBank neighbour = stack.add(UnitSpec.bank(PROFILE).prepare(bank -> bank.set(Area.HOLDING, 0, 90)));
        ClientSession session = callers.as(TokenHolders.LIMITED);
        Watch events = session.watchEvents(tank.id());
        JsonNode raised = raise(events);
        session.call(high, high + "/Acknowledge", about(raised, "Seen"));
        tank.set(Area.HOLDING, 0, 3);
        events.await("ConditionName", "odd");
        Function<JsonNode, List<String>> ids = page -> page.get("values").findValuesAsText("EventId");
        Waiting.until(
                "the events to be stored",
                () -> ids.apply(session.history("past_events", "ua:Server", "start", from, "end", to))
                                .size()
                        == 4);
        Rest.await(
                () -> stack.given().get("/api/v2/events?kind=alarm&unit=" + neighbour.id()),
                page -> !page.get("events").isEmpty());

        JsonNode first = session.history("past_events", tank.id(), "start", from, "end", to, "count", 3);
        JsonNode rest = session.history(
                "past_events",
                tank.id(),
                "start",
                from,
                "end",
                to,
                "count",
                3,
                "point",
                first.get("point").asText());

        assertThat(Stream.of(first, rest).flatMap(page -> ids.apply(page).stream()))
                .containsExactlyInAnyOrderElementsOf(events.all("EventId"));
        assertThat(first.at("/values/1/Comment").asText()).isEqualTo("Seen");
        assertThat(rest.get("point").isNull()).isTrue();
        assertThat(ids.apply(session.history(
                        "past_events", "/Fleet/default/" + place, "start", to, "end", from, "least_severity", 500)))
                .hasSize(3)
                .endsWith(raised.get("EventId").asText());
        assertThat(session.history("past_events", "ua:Server", "start", from, "end", to)
                        .get("values")
                        .findValuesAsText("SourceName"))
                .containsOnly(tank.id());
        assertThat(session.history("past_events", neighbour.id(), "start", from, "end", to)
                        .get("status")
                        .asText())
                .isEqualTo(DENIED);
    }
}
