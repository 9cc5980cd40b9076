package dev.permeate.systemtests.opcua;

import static dev.permeate.systemtests.opcua.ClientSession.DENIED;
import static dev.permeate.systemtests.opcua.ClientSession.GOOD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.RegisterBank;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import dev.permeate.systemtests.opcua.ClientSession.Watch;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Browsing, reading, writing and subscribing, as asyncua sees them. */
class OpcUaValuesTest {
    @RegisterExtension
    static final Asyncua PEER = new Asyncua();

    private static final String PROFILE = """
            id: opcua-types
            tags:
              - {name: level, label: Level, table: holding, address: 0, type: int16, scale: 0.1, unit: "%", min: 0, max: 100, write: tune}
              - {name: small, table: holding, address: 1, type: int16, write: operate}
              - {name: state, table: holding, address: 2, type: uint16, states: {0: Idle, 7: Filling}}
              - {name: huge, table: holding, address: 4, type: uint64, write: configure}
              - {name: ratio, table: holding, address: 8, type: float32, unit: furlongs, write: tune}
              - {name: words, table: holding, address: 10, type: string, length: 8, write: tune}
              - {name: alarms, table: holding, address: 14, type: uint32, max: 500}
              - {name: trigger, table: holding, address: 20, type: uint16, write: sequence, scan: false}
              - {name: valve, table: coil, address: 0, type: bool, write: operate, states: {0: Shut, 1: Open}}
              - {name: litres, expression: "small * 12"}
              - {name: full, expression: "level > 80"}
            alarms:
              - {id: high, when: full, message: Too full}
            """;

    private static Stack stack;
    private static RegisterBank tank;
    private static Watermaker other;
    private static TokenHolders callers;

    @BeforeAll
    static void addUnits() {
        stack = Stack.shared();
        tank = stack.add(UnitSpec.bank(PROFILE)
                .with("name", "Day tank")
                .with("path", List.of("Pier 4", "Aft"))
                .with("nameplate", Map.of("manufacturer", "Tanks & Co", "Serial number", "0042", "year", 2021))
                .with("inputs", Map.of("heel", Map.of("unit", "deg"))));
        other = stack.add(UnitSpec.watermaker(1).with("path", List.of("Pier 9")));
        callers = TokenHolders.admit(stack, PEER, tank.id());
    }

    private static String tag(String name) {
        return tank.id() + "/" + name;
    }

    @Test
    void browsingGoesFromTheFleetThroughTheSiteAndThePathToTheUnit() {
        ClientSession session = callers.as("read");

        String found = session.ask(
                        "child",
                        "node",
                        "ua:ObjectsFolder",
                        "path",
                        List.of(
                                "2:Fleet",
                                "2:default",
                                "2:Pier 4",
                                "2:Aft",
                                "2:" + tank.id(),
                                "2:Identification",
                                "2:SerialNumber"))
                .asText();

        assertThat(session.value(found).asText()).isEqualTo("0042");
        assertThat(session.value(tag("Identification/YearOfConstruction")).asInt())
                .isEqualTo(2021);
        assertThat(session.attribute(tank.id(), "DisplayName").asText()).isEqualTo("Day tank");
        assertThat(session.browse(other.id()))
                .contains(other.id() + "/recovery", other.id() + "/commands/stop", other.id() + "/commands/start_until")
                .doesNotContain(other.id() + "/Identification");
    }

    @Test
    void everyNodeHasATypeAParentAndAValueOfItsOwnDataType() {
        ClientSession session = callers.as("read");
        session.awaitValue(tag("alarms/high/EnabledState/Id"), true);

        JsonNode crawl = session.ask("crawl", "node", "/Fleet");

        assertThat(crawl.get("faulty")).isEmpty();
        assertThat(crawl.get("count").asInt()).isGreaterThan(150);
        assertThat(session.read(tag("alarms")).get("type").asText())
                .as("the tag keeps its id")
                .isEqualTo("UInt32");
        assertThat(session.browse(tank.id(), "reference", "HasCondition")).contains(tag("alarms/high"));
    }

    @Test
    void valuesHaveTheirExactTypesUnitsRangesAndStateNames() {
        ClientSession session = callers.as("admin");
        long before = System.currentTimeMillis();
        tank.set(Area.HOLDING, 0, 815, 65_533, 7);
        session.awaitValue(tag("state"), 7);

        assertThat(Stream.of("level", "small", "state", "valve", "litres", "full"))
                .map(name -> session.read(tag(name)))
                .allMatch(value -> value.get("status").asText().equals(GOOD)
                        && value.get("time").asLong() >= before - 1000)
                .map(value -> value.get("type").asText() + " " + value.get("value"))
                .containsExactly(
                        "Double 81.5", "Int16 -3", "UInt16 7", "Boolean false", "Double -36.0", "Boolean true");
        assertThat(session.value(tag("level/EURange"))).hasToString("{\"Low\":0.0,\"High\":100.0}");
        assertThat(session.value(tag("level/EngineeringUnits")).get("UnitId").asInt())
                .isEqualTo(20_529);
        assertThat(session.value(tag("ratio/EngineeringUnits"))
                        .get("DisplayName")
                        .asText())
                .isEqualTo("furlongs");
        assertThat(session.value(tag("alarms/EURange"))).hasToString("{\"Low\":0.0,\"High\":500.0}");
        assertThat(session.value(tag("state/ValueAsText")).asText()).isEqualTo("Filling");
        assertThat(session.value(tag("state/EnumValues")).findValuesAsText("DisplayName"))
                .containsExactly("Idle", "Filling");
        assertThat(session.value(tag("valve/TrueState")).asText()).isEqualTo("Open");
        assertThat(session.status(tag("trigger"))).isEqualTo("BadNotReadable");
        assertThat(session.status(tag("nothing"))).isEqualTo("BadNodeIdUnknown");
    }

    @Test
    void aWriteReachesThePlcOnceAndReadsBack() {
        ClientSession session = callers.as("admin");
        int before = tank.writes().size();

        assertThat(session.write(tag("level"), "Double", 42.5)).isEqualTo(GOOD);

        assertThat(tank.writes()).hasSize(before + 1);
        assertThat(tank.get(Area.HOLDING, 0)).isEqualTo(425);
        Map.of(
                        "huge",
                        List.of("UInt64", new BigInteger("18446744073709551557")),
                        "ratio",
                        List.of("Float", 0.25),
                        "words",
                        List.of("String", "Aft"),
                        "heel",
                        List.of("Double", 3.5))
                .forEach((name, value) -> {
                    assertThat(session.write(tag(name), (String) value.get(0), value.get(1)))
                            .as(name)
                            .isEqualTo(GOOD);
                    session.awaitValue(tag(name), value.get(1));
                });
        stack.topics()
                .tap(Topic.EVENTS, tank.id())
                .await(event -> event.kind() == Event.Kind.WRITE && event.user().equals("admin"));
    }

    @Test
    void aWriteThatIsNotAllowedSaysWhyAndNothingIsWritten() {
        ClientSession admin = callers.as("admin");
        ClientSession operator = callers.as("operate");
        int before = tank.writes().size();

        assertThat(operator.write(tag("level"), "Double", 5)).isEqualTo(DENIED);
        assertThat(callers.as("read").write(tag("small"), "Int16", 5)).isEqualTo(DENIED);
        assertThat(callers.as("read").write(tag("heel"), "Double", 5)).isEqualTo(DENIED);
        assertThat(admin.write(tag("level"), "String", "5")).isEqualTo("BadTypeMismatch");
        assertThat(admin.ask("write", "node", tag("level"), "value", List.of("Double", 101))
                        .toString())
                .contains("BadOutOfRange", "level", "100");
        assertThat(admin.ask("write", "node", tag("level"), "value", List.of("Double", 1), "late_ms", 8000)
                        .get("status")
                        .asText())
                .isEqualTo("BadOperationAbandoned");
        assertThat(Stream.of(
                        tag("trigger"),
                        tag("state"),
                        tag("litres"),
                        tag("level/EURange"),
                        "ua:Server_ServerDiagnostics_EnabledFlag"))
                .map(node -> admin.write(node, "UInt16", 1))
                .containsOnly("BadNotWritable");

        assertThat(tank.writes()).hasSize(before);
        assertThat(callers.as("read").attribute(tag("small"), "UserAccessLevel").asInt())
                .isEqualTo(5);
        assertThat(admin.attribute(tag("small"), "UserAccessLevel").asInt()).isEqualTo(7);
        assertThat(operator.write(tag("small"), "Int16", -3))
                .as("operate needs no read")
                .isEqualTo(GOOD);
    }

    @Test
    void aWriteWhoseReplyIsLostIsBadAndIsNotSentAgain() {
        RegisterBank bank = stack.add(UnitSpec.bank(PROFILE));
        bank.onWrite(write -> bank.cutLink());

        assertThat(callers.as("admin").write(bank.id() + "/small", "Int16", 9)).isEqualTo("BadTimeout");

        assertThat(bank.writes()).hasSize(1);
    }

    @Test
    void aCallerSeesNothingOfOtherUnitsNotEvenTheirPlaces() {
        ClientSession limited = callers.as(TokenHolders.LIMITED);

        assertThat(limited.browse("/Fleet/default")).containsExactly("/Fleet/default/Pier 4");
        assertThat(limited.browse(other.id())).isEmpty();
        assertThat(limited.write(other.id() + "/mode", "UInt16", 7)).isEqualTo(DENIED);
        assertThat(limited.attribute("/Fleet/default/Pier 9", "BrowseName").isNull())
                .isTrue();
        assertThat(List.of(limited.status(other.id() + "/system_mode"), limited.status("no-such-unit/system_mode")))
                .containsOnly(DENIED);
        assertThatThrownBy(() -> limited.watch(other.id() + "/system_mode")).hasMessage(DENIED);
        assertThatThrownBy(() -> limited.ask("child", "node", other.id(), "path", "2:system_mode"))
                .hasMessage("BadNodeIdUnknown");
        assertThat(callers.as("operate").browse("ua:ObjectsFolder")).doesNotContain("/Fleet");
        stack.topics()
                .tap(Topic.EVENTS, other.id())
                .await(event -> event.kind() == Event.Kind.ACCESS
                        && event.user().equals(TokenHolders.LIMITED)
                        && event.details().path("method").asText().equals("OPC UA Read"));
    }

    @Test
    void aDeadbandHoldsBackSmallChangesAndNoSubscriptionAddsARequestToThePlc() {
        RegisterBank bank = stack.add(UnitSpec.bank(PROFILE).with("scan", "100ms"));
        ClientSession session = callers.as("read");
        String level = bank.id() + "/level";
        Watch every = session.watch(level);
        List<Watch> coarse =
                List.of(session.watch(level, "deadband", 5), session.watch(level, "deadband", 5, "percent", true));
        coarse.forEach(watch -> watch.await("value", 0.0));

        for (int tenths : List.of(10, 40, 100)) {
            bank.set(Area.HOLDING, 0, tenths);
            every.await("value", tenths / 10.0);
        }

        assertThat(coarse).allSatisfy(watch -> {
            watch.await("value", 10.0);
            assertThat(watch.all("value")).containsExactly("0.0", "10.0");
        });
        RegisterBank slow = stack.add(UnitSpec.bank(PROFILE).with("scan", "1h"));
        long requests = slow.requests();
        session.watch(slow.id() + "/level").await("status", GOOD);
        session.read(slow.id() + "/level");
        assertThat(slow.requests()).isEqualTo(requests);
    }

    @Test
    void anItemThatIsSwitchedOnAgainGetsThePresentValueWithoutWaitingForAScan() {
        RegisterBank slow = stack.add(UnitSpec.bank(PROFILE).with("scan", "1h"));
        Watch level = callers.as("read").watch(slow.id() + "/level");
        level.await("status", GOOD);
        int before = level.received().size();

        level.session().ask("monitor", "subscription", level.id(), "mode", "Disabled");
        level.session().ask("monitor", "subscription", level.id(), "mode", "Reporting");

        Waiting.until("the value again", () -> level.received().size() > before);
        assertThat(level.all("status")).endsWith(GOOD, GOOD);
    }

    @Test
    void aValueThatIsStaleOrCannotBeReadIsNeverGood() {
        String unit = stack.add(UnitSpec.bank(PROFILE)
                        .with("site", "nowhere")
                        .with("timeout", "2s")
                        .withoutLink())
                .id();
        ClientSession session = callers.as("read");
        Watch level = session.watch(unit + "/level");
        level.await("status", "BadWaitingForInitialData");

        Waiting.until("a Good value", () -> {
            stack.topics()
                    .send(new Snapshot(
                            1,
                            unit,
                            Instant.now(),
                            Link.UP,
                            Map.of("level", 5.0),
                            Map.of("small", Status.BAD_DEVICE_FAILURE),
                            Map.of(),
                            null));
            return level.all("status").contains(GOOD);
        });

        assertThat(level.await("status", "UncertainLastUsableValue")
                        .get("value")
                        .asDouble())
                .isEqualTo(5.0);
        assertThat(session.status(unit + "/level")).isEqualTo("UncertainLastUsableValue");
        assertThat(session.status(unit + "/small")).isEqualTo("BadDeviceFailure");
        assertThat(session.value(unit + "/Operation/Link").asText()).isEqualTo("down");
    }

    @Test
    void aChangeOfTheFleetTouchesOnlyTheUnitsConcerned() {
        RegisterBank leaving = stack.add(UnitSpec.bank(PROFILE));
        RegisterBank staying = stack.add(UnitSpec.bank(PROFILE));
        ClientSession session = callers.as("read");
        Watch gone = session.watch(leaving.id() + "/small");
        Watch kept = session.watch(staying.id() + "/small");
        List.of(gone, kept).forEach(watch -> watch.await("status", GOOD));
        List<JsonNode> entry = new ArrayList<>();

        stack.editFleet(fleet -> fleet.get("units").forEach(unit -> {
            if (unit.get("id").asText().equals(leaving.id())) {
                entry.add(unit.deepCopy());
            } else if (unit.get("id").asText().equals(staying.id())) {
                ((ObjectNode) unit).putArray("path").add("Moved");
            }
        }));
        stack.remove(leaving.id());
        gone.await("status", "BadNodeIdUnknown");
        leaving.set(Area.HOLDING, 1, 8);
        staying.set(Area.HOLDING, 1, 9);
        stack.editFleet(fleet -> fleet.withArray("units").addAll(entry));

        gone.await("value", 8);
        kept.await("value", 9);
        assertThat(kept.all("value")).containsExactly("0", "9");
        assertThat(session.browse("/Fleet/default/Moved")).containsExactly(staying.id());
    }
}
