package dev.permeate.poller.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.poller.Rig;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.LinkFault;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A coupler whose output is written at coil 0 and read at coil 512, so that coil 0 always reads false. */
class BlindCoilTest extends ControlScenario {
    private static final int OUTPUT = 512;

    BlindCoilTest() {
        super(OFTEN);
        plc.onWrite(write -> {
            if (write.applied()) {
                plc.set(Area.COIL, OUTPUT, write.value());
                plc.set(Area.COIL, 0, 0);
            }
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLostReleaseIsWrittenAgain(boolean stillHoldsTheUnit) {
        plc.onWrite(write -> rig.holdsUnits = stillHoldsTheUnit);
        plc.inject(LinkFault.dropBeforeApplying().writing(0, 0).once());

        rig.released(submit(new PlcAction.Pulse("button", true, false, 10, null)));

        assertThat(Rig.written(plc)).containsExactly(1, 0, 0);
        assertThat(plc.get(Area.COIL, OUTPUT)).isZero();
    }

    @Test
    void whatAnotherPollerLeftIsReleased() {
        plc.set(Area.COIL, OUTPUT, 1);

        rig.released(submit(new PlcAction.Release("left-by-another", "button", false)));

        assertThat(plc.get(Area.COIL, OUTPUT)).isZero();
    }

    @Test
    void aRestartedPollerReleasesWhatItLeft() throws IOException, InterruptedException {
        PlcRequest pulse = submit(new PlcAction.Pulse("button", true, false, LONG_HOLD, null));
        rig.journal(1);
        try (Rig restarted = new Rig()) {
            restartFromCopy(restarted);

            restarted.released(pulse);

            assertThat(plc.get(Area.COIL, OUTPUT)).isZero();
        }
    }

    @Test
    void aLateReleaseLeavesANewerPulseOfTheUnitsPollerAlone() {
        submit(new PlcAction.Pulse("button", true, false, LONG_HOLD, null));
        rig.journal(1);

        rig.released(submit(new PlcAction.Release("left-by-another", "button", false)));

        assertThat(plc.get(Area.COIL, OUTPUT)).isOne();
    }
}
