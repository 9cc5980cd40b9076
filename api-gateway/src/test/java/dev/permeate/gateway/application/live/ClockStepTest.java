package dev.permeate.gateway.application.live;

import static dev.permeate.gateway.application.live.TestFleet.AURORA;
import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Snapshot;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the gateway shows of a unit when the services' clock is set. */
class ClockStepTest {
    private static final Duration BACK = Duration.ofMinutes(-10);

    private final TestFleet test = new TestFleet();
    private final LiveUnit unit = test.aurora();

    @ParameterizedTest
    @ValueSource(ints = {-600, -3, 3, 600})
    void aDeadPollersLastScanTurnsStaleNeitherSoonerNorLater(int seconds) {
        test.scan(AURORA, Map.of("feed_pressure", 31L));
        test.step(Duration.ofSeconds(seconds));

        test.pass(Duration.ofSeconds(6));
        assertThat(unit.reading().link()).isEqualTo(Link.UP);
        test.pass(Duration.ofMillis(1));
        assertThat(unit.reading().link()).isEqualTo(Link.DOWN);
    }

    @ParameterizedTest
    @ValueSource(ints = {-600, -3, 3, 600})
    void everyScanAfterTheStepIsShown(int seconds) {
        test.scan(AURORA, Map.of("feed_pressure", 0L));
        test.step(Duration.ofSeconds(seconds));

        for (long scan = 1; scan <= 10; scan++) {
            test.scan(AURORA, Map.of("feed_pressure", scan));
            assertThat(unit.reading().whole("feed_pressure")).isEqualTo(scan);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {-600, 600})
    void aPollerThatStepsAMomentBeforeTheGatewayLosesNoLink(int seconds) {
        test.scan(AURORA, Map.of("feed_pressure", 1L));
        test.pass(Duration.ofSeconds(1));

        receive(test.instant().plusSeconds(seconds), 2);
        assertThat(unit.reading().link()).isEqualTo(Link.UP);

        test.step(Duration.ofSeconds(seconds));
        test.scan(AURORA, Map.of("feed_pressure", 3L));
        assertThat(unit.reading().whole("feed_pressure")).isEqualTo(3);
    }

    @Test
    void aScanThatWasHeldUpAcrossAStepBackIsAsOldAsItIs() {
        Instant scanned = test.instant();
        test.pass(Duration.ofSeconds(20));
        test.step(BACK);
        test.pass(Duration.ofSeconds(20));

        receive(scanned, 1);

        assertThat(unit.reading().link()).isEqualTo(Link.DOWN);
    }

    @Test
    void aPollerWhoseClockWasNotSetBackStaysLive() {
        test.scan(AURORA, Map.of("feed_pressure", 0L));
        test.step(BACK);

        for (long scan = 1; scan <= 10; scan++) {
            test.pass(Duration.ofSeconds(1));
            receive(test.instant().minus(BACK), scan);
            assertThat(unit.reading().whole("feed_pressure")).isEqualTo(scan);
        }
    }

    @Test
    void aReplyFromBeforeAStepBackDoesNotShutOutTheTopic() {
        unit.anticipate(test.running("production", 7));
        test.step(BACK);
        unit.accept(test.running("flush", 8));

        test.pass(LatestOperation.REPLY_STANDS.plusMillis(1));
        test.fleet().expire();

        assertThat(unit.operation().mode()).isEqualTo(8);
    }

    @Test
    void afterAStepBackAReplyStillOvertakesTheTopicAndAnOldOneDoesNot() {
        Operation before = test.running("production", 7);
        unit.accept(before);
        test.step(BACK);

        unit.anticipate(test.running("flush", 8));
        unit.anticipate(before);

        assertThat(unit.operation().mode()).isEqualTo(8);
    }

    @Test
    void aNewReplicaReadsNoOldScansWhereSomeAreDatedAhead() {
        TopicPartition orderly = new TopicPartition("snapshots", 0);
        TopicPartition setBack = new TopicPartition("snapshots", 1);
        TopicPartition silent = new TopicPartition("snapshots", 2);
        Instant now = test.instant();

        Map<TopicPartition, Long> starts = SnapshotStart.offsets(
                FleetLoader.parse("units: [{id: aurora, host: aurora.example}]"),
                now,
                Map.of(orderly, 900L, setBack, 900L, silent, 900L),
                since -> since.isAfter(now) ? Map.of(setBack, 306L) : Map.of(orderly, 896L, setBack, 300L));

        assertThat(starts).isEqualTo(Map.of(orderly, 896L, setBack, 900L, silent, 900L));
    }

    private void receive(Instant time, long pressure) {
        test.receive(
                new Snapshot(1, AURORA, time, Link.UP, Map.of("feed_pressure", pressure), Map.of(), Map.of(), null));
    }
}
