package dev.permeate.alarms.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The watermaker's alarms with the limits and delays that it ships with. */
class DefaultAlarmsTest {
    private final Boat boat = Boat.producing().scan(100);

    @ParameterizedTest
    @CsvSource({
        "tds_high, product_tds_1, 500, 501, 30, 700",
        "pressure_high_1, high_pressure_1, 950, 951, 0, 900",
        "pressure_high_2, high_pressure_2, 950, 951, 0, 900",
        "feed_pressure_low, feed_pressure, 5, 4, 5, 900",
        "no_product_flow, product_flow_1, 1, 0, 60, 700",
        "water_hot, water_temperature, 113, 114, 30, 500"
    })
    void aReadingBeyondItsLimit(String alarm, String tag, long limit, long beyond, int delay, int severity) {
        boat.set(tag, limit).scan(100).set(tag, beyond).scan(100);

        assertThat(boat.story()).containsExactly((200 + delay) + " " + alarm + " activated");
        assertThat(boat.alarm(alarm).severity()).isEqualTo(severity);
    }

    @Test
    void saltyProductClearsTenPercentLowerAndDoesNotCountWhileDiverted() {
        boat.set("product_tds_1", 600L).scan(40).set("product_tds_1", 460L).scan(10);
        boat.set("product_tds_1", 440L).scan(10);
        boat.set("product_divert_valve", true).set("product_tds_1", 600L).scan(60);

        assertThat(boat.story()).containsExactly("130 tds_high activated", "150 tds_high cleared");
    }

    @Test
    void aStuckTimerAndThenAnOverrun() {
        boat.set("system_mode", 6L).set("init_timer", 300L).scan(100);

        assertThat(boat.story()).containsExactly("130 timer_stuck activated", "190 step_overrun activated");
    }

    @Test
    void aRunOfEightHours() {
        boat.scan(8 * 3600).set("high_pressure_pump", false).scan(1);

        assertThat(boat.story()).containsExactly("28800 long_run activated", "28900 long_run cleared");
        assertThat(boat.alarm("long_run").message()).endsWith("running for 8h");
    }

    @Test
    void oneBadPressureSensorMasksNothing() {
        boat.spoil("high_pressure_1").set("high_pressure_2", 999L).scan(1);

        assertThat(boat.story()).containsExactly("100 pressure_high_2 activated");
    }

    @Test
    void aStopThatHasToWait() {
        boat.operation(true, false);
        boat.scan(20).operation(false, false);

        assertThat(boat.story()).containsExactly("105 stop_waiting activated", "120 stop_waiting cleared");
    }

    @Test
    void aStopThatWaitsOnlyAMomentRaisesNothing() {
        boat.operation(true, false);
        boat.scan(2).operation(false, false);

        assertThat(boat.scan(20).story()).isEmpty();
    }
}
