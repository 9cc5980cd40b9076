package dev.permeate.poller.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.fleet.PlcLayouts;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcLayout;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.poller.Rig;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The sender of a request has another fleet file or profile than the poller. */
class OtherFilesTest extends ControlScenario {
    private static final Profile MODE_MOVED = ProfileLoader.parse("""
            id: rig
            tags:
              - {name: mode, table: holding, address: 120, type: uint16, write: sequence}
              - {name: command, table: holding, address: 300, type: uint16, write: sequence}
            """);

    OtherFilesTest() {
        super(OFTEN);
    }

    private PlcRequest request(String site, int unitId, PlcAction action) {
        return rig.request("a", action)
                .withLayout(PlcLayouts.of(
                        new Unit(
                                "a",
                                "a",
                                "127.0.0.1",
                                plc.port(),
                                unitId,
                                MODE_MOVED,
                                site,
                                Rig.PATIENT,
                                Rig.PATIENT,
                                Map.of()),
                        action));
    }

    @Test
    void whateverTouchesAMovedTagIsRefusedAndTheRestGoesOn() {
        for (PlcAction action : List.of(
                new PlcAction.Read(List.of("mode")),
                new PlcAction.Write("mode", 8L, null),
                new PlcAction.Pulse("command", 513L, 0L, 10, "mode == 0"))) {
            PlcReply reply = ask(request("default", 1, action));

            assertThat(reply.outcome()).isEqualTo(Outcome.INVALID);
            assertThat(reply.reason()).contains("mode at holding 110", "request at holding 120");
        }
        ask(request("default", 1, new PlcAction.Write("command", 7L, null)));

        assertThat(Rig.written(plc)).containsExactly(7);
        assertThat(rig.journal(3)).containsExactly("write invalid", "pulse invalid", "write done");
    }

    @Test
    void aWriteForAnotherPlcIsRefused() {
        assertThat(ask(request("default", 2, new PlcAction.WriteRegister(500, 1)))
                        .reason())
                .contains("fleet file differs", "unit id 2");
        assertThat(plc.writes()).isEmpty();
    }

    @Test
    void aWriteForAnotherSiteIsLeftToThatSitesPoller() {
        assertThat(executor.accept(request("ashore", 1, new PlcAction.WriteRegister(500, 1))))
                .isFalse();
        assertThat(rig.all(PlcReply.class)).isEmpty();
    }

    @Test
    void aReleaseIsNeverRefused() {
        PlcRequest plain = rig.request("a", new PlcAction.Release("left-by-another", "command", 0L));
        PlcLayout elsewhere = new PlcLayout("ashore", "plc.example", 502, 9, Map.of(), null);

        PlcReply reply = ask(new PlcRequest(
                plain.v(), plain.id(), "a", plain.time(), plain.deadline(), "ann", null, plain.action(), elsewhere));

        assertThat(reply.released()).isTrue();
        assertThat(Rig.written(plc)).containsExactly(0);
    }
}
