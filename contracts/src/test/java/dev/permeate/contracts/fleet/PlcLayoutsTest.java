package dev.permeate.contracts.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcLayout;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlcLayoutsTest {
    private static final String PROFILE = """
            id: tank
            tags:
              - {name: setpoint, table: holding, address: 10, type: int32, scale: 0.1, offset: 100, write: tune}
              - {name: level, table: input, address: 20, type: uint16}
              - {name: lamp, table: holding, address: 30, type: bool, bit: 3}
              - {name: other, table: holding, address: 40, type: uint16}
              - {name: litres, expression: "level * 12"}
              - {name: full, expression: "litres > 900"}
            """;
    private static final PlcAction WRITE = new PlcAction.Write("setpoint", 5L, "lamp && !full");
    private static final Unit SHORE = unit(PROFILE);

    private static Unit unit(String profile) {
        return unit(profile, "aurora", "plc.example", 502, 1);
    }

    private static Unit unit(String profile, String site, String host, int port, int unitId) {
        Duration second = Duration.ofSeconds(1);
        return new Unit("a", "a", host, port, unitId, ProfileLoader.parse(profile), site, second, second, Map.of());
    }

    /** As a poller reads it from the topic. */
    private static PlcLayout layoutOf(PlcAction action) throws UnreadableMessageException {
        PlcRequest request = new PlcRequest(1, "r", "a", Instant.EPOCH, Instant.EPOCH, "ann", null, action);
        return Json.read(Json.write(request.withLayout(PlcLayouts.of(SHORE, action))), PlcRequest.class)
                .layout();
    }

    @Test
    void itHoldsTheTagsBehindGuardsAndDerivedTags() throws UnreadableMessageException {
        assertThat(layoutOf(WRITE).tags()).containsOnlyKeys("setpoint", "lamp", "level");
        assertThat(layoutOf(new PlcAction.Pulse("setpoint", 1L, 0L, 10, "full")).tags())
                .containsOnlyKeys("setpoint", "level");
        assertThat(layoutOf(new PlcAction.Read(List.of("full", "other"))).tags())
                .containsOnlyKeys("level", "other");
        assertThat(layoutOf(new PlcAction.Write("nothing", 1L, "no guard")).tags())
                .isEmpty();
        assertThat(layoutOf(new PlcAction.Release("p", "setpoint", 0L))).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            address: 10 | address: 12              | setpoint at holding 12 (int32, scale 0.1, offset 100.0), and the request at holding 10
            int32       | float32                  | float32
            int32       | int32, order: CDAB       | CDAB
            scale: 0.1  | scale: 0.01              | scale 0.01
            offset: 100 | offset: 50               | offset 50
            bit: 3      | bit: 4                   | lamp at holding 30 bit 4
            input       | holding                  | level at holding 20
            lamp        | light                    | lamp at no address
            """)
    void aDifferenceInATagIsNamed(String shore, String boat, String named) throws UnreadableMessageException {
        assertThat(PlcLayouts.difference(layoutOf(WRITE), unit(PROFILE.replace(shore, boat))))
                .hasValueSatisfying(difference -> assertThat(difference).contains(named));
    }

    @ParameterizedTest
    @CsvSource({
        "borealis,plc.example,502,1",
        "aurora,old.example,502,1",
        "aurora,plc.example,503,1",
        "aurora,plc.example,502,2"
    })
    void anotherPlcIsADifferenceEvenForARawWrite(String site, String host, int port, int unitId)
            throws UnreadableMessageException {
        assertThat(PlcLayouts.difference(
                        layoutOf(new PlcAction.WriteRegister(1, 2)), unit(PROFILE, site, host, port, unitId)))
                .hasValueSatisfying(difference -> assertThat(difference).contains(host + ":" + port, site));
    }

    @Test
    void whatDoesNotDecideTheBitsIsNoDifference() throws UnreadableMessageException {
        String profile = PROFILE.replace("address: 40", "address: 41").replace("scale: 0.1", "scale: 0.10, label: Set");

        assertThat(PlcLayouts.difference(layoutOf(WRITE), unit(profile, "aurora", "PLC.example", 502, 1)))
                .isEmpty();
    }
}
