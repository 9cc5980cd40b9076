package dev.permeate.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class TankTest {
    private static double level(Rig rig) {
        return rig.machine.plant().tank().percent();
    }

    @Test
    void productFillsItInAFewMinutesAndTheRestOverflows() {
        Rig rig = Rig.producing();
        assertThat(level(rig)).isEqualTo(55);

        rig.waitSeconds(240);
        assertThat(level(rig)).isBetween(88.0, 93.0);

        rig.waitSeconds(120);
        assertThat(level(rig)).isEqualTo(100);
    }

    @Test
    void divertedProductDoesNotReachIt() {
        Rig rig = new Rig(1);
        rig.start();

        rig.waitSeconds(230);

        assertThat(rig.mode()).isEqualTo(6);
        assertThat(level(rig)).isBetween(53.0, 54.0);
    }

    @Test
    void itIsDrawnDownToAReserveHoweverSeldomItIsRead() {
        Rig rig = new Rig(1);

        rig.machine.advanceTo(Duration.ofMinutes(14).toMillis());
        assertThat(level(rig)).isCloseTo(50, within(0.01));

        rig.machine.advanceTo(Duration.ofDays(1).toMillis());
        assertThat(level(rig)).isEqualTo(40);
    }
}
