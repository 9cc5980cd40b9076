package dev.permeate.poller.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.contracts.profile.Table;
import dev.permeate.poller.Rig;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.LinkFault;
import dev.permeate.simulator.Write;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A reply says {@code busy} only of a request that is known not to have been carried out. */
class BusyDeviceTest extends ControlScenario {
    private static final PlcAction PULSE = new PlcAction.Pulse("command", 513L, 0L, 10, "mode == 0");

    BusyDeviceTest() {
        super(ONCE);
    }

    @ParameterizedTest
    @ValueSource(ints = {0x06, 0x0A})
    void readsGuardsAndTheReadOfABitsRegisterSayBusy(int code) {
        for (PlcAction action : List.of(
                new PlcAction.Read(List.of("pressure", "mode")),
                new PlcAction.ReadRegisters(List.of(new PlcAction.Range(Table.HOLDING, Rig.MODE, 1))),
                new PlcAction.Write("setpoint", 1L, "mode == 0"),
                new PlcAction.Write("lamp", true, null),
                PULSE)) {
            plc.inject(LinkFault.refuse(code)
                    .when(read -> read.address() >= Rig.MODE)
                    .once());

            assertThat(ask(action).busy()).as("%s", action).isTrue();
        }
        assertThat(plc.writes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0x06, 0x0A})
    void aWriteAndAPulseSayBusyAndAreNotSentAgain(int code) {
        plc.inject(LinkFault.refuse(code).onWrites());

        PlcReply write = ask(new PlcAction.Write("mode", 8L, null));
        PlcReply pulse = ask(PULSE);

        assertThat(List.of(write, pulse)).allMatch(reply -> reply.outcome() == Outcome.REFUSED && reply.busy());
        assertThat(pulse.released()).isTrue();
        assertThat(Rig.written(plc)).containsExactly(8, 513);
    }

    @ParameterizedTest
    @ValueSource(ints = {0x02, 0x04, 0x05, 0x0B})
    void noOtherExceptionSaysBusy(int code) {
        plc.inject(LinkFault.refuse(code).at(Area.HOLDING, Rig.COMMAND));

        assertThat(ask(new PlcAction.Read(List.of("command"))).busy()).isNull();
        assertThat(ask(new PlcAction.Write("command", 1L, null)).busy()).isNull();
    }

    @ParameterizedTest
    @ValueSource(ints = {0x06, 0x0A})
    void aWriteWhoseReadBackIsBusyIsDone(int code) {
        plc.inject(LinkFault.refuse(code).onReads().at(Area.HOLDING, Rig.COMMAND));

        PlcReply reply = ask(new PlcAction.Write("command", 1L, null));

        assertThat(reply.outcome()).isEqualTo(Outcome.DONE);
        assertThat(reply.busy()).isNull();
    }

    @ParameterizedTest
    @ValueSource(ints = {0x06, 0x0A})
    void aBusyReleaseIsWrittenAgainAndDoesNotMakeItsPulseBusy(int code) {
        plc.inject(LinkFault.refuse(code).writing(Rig.COMMAND, 0).once());

        ask(PULSE);
        rig.first(PlcReply.class, PlcReply::released);

        assertThat(rig.all(PlcReply.class)).allMatch(reply -> reply.outcome() == Outcome.DONE && reply.busy() == null);
        assertThat(plc.writes()).extracting(Write::applied).containsExactly(true, false, true);
    }
}
