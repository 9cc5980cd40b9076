package dev.permeate.gateway.opcua.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClientClockTest {
    private final ClientClock clock = new ClientClock();

    @ParameterizedTest
    @ValueSource(longs = {0, -3_600_000, 31_536_000_000L})
    void aRequestThatSatInAQueueIsLateHoweverWrongTheClientsClockIs(long error) {
        assertThat(clock.delayMillis(error, 300)).isZero();
        assertThat(clock.delayMillis(1000 + error, 1300)).isZero();

        // The link stalls for two minutes, and then delivers everything at once.
        assertThat(clock.delayMillis(2000 + error, 122_300)).isEqualTo(120_000);
        assertThat(clock.delayMillis(62_000 + error, 122_300)).isEqualTo(60_000);
        assertThat(clock.delayMillis(123_000 + error, 123_300)).isZero();
    }

    @Test
    void aClockThatIsSetBackMakesRequestsLateForHalfAMinuteAndOneSetForwardNever() {
        clock.delayMillis(0, 0);

        for (long now = 1000; now < 31_000; now += 1000) {
            assertThat(clock.delayMillis(now - 60_000, now)).isEqualTo(60_000);
        }
        assertThat(clock.delayMillis(31_000 - 60_000, 31_000)).isZero();
        assertThat(clock.delayMillis(32_000 + 600_000, 32_000)).isZero();
    }

    @Test
    void aSlowClockNeverAddsUpToADelay() {
        for (long now = 0; now < Duration.ofDays(2).toMillis(); now += 5000) {
            assertThat(clock.delayMillis(now - now / 1000, now)).isLessThan(100);
        }
    }
}
