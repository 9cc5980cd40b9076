package dev.permeate.bus.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class EarlyScansTest {
    private long nanos;
    private final EarlyScans<String> scans = new EarlyScans<>(() -> nanos);

    @Test
    void theLatestScanOfAUnitIsGivenUpOnceWhenTheUnitIsKnown() {
        scans.hold("a", "first of a");
        scans.hold("b", "first of b");
        scans.hold("a", "second of a");

        assertThat(scans.claim("a"::equals)).containsExactly("second of a");
        assertThat(scans.claim(unit -> true)).containsExactly("first of b");
    }

    @Test
    void theLastScanOfAUnitThatWasRemovedLongAgoDoesNotComeBackWithIt() {
        scans.hold("a", "old");
        nanos += Duration.ofSeconds(16).toNanos();
        scans.hold("b", "new");

        assertThat(scans.claim(unit -> true)).containsExactly("new");
    }
}
