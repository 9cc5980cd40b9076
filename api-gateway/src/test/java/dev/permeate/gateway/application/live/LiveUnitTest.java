package dev.permeate.gateway.application.live;

import static dev.permeate.gateway.application.live.TestFleet.AURORA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LiveUnitTest {
    private final TestFleet test = new TestFleet();
    private final LiveUnit unit = test.aurora();

    @Test
    void nothingIsKnownBeforeTheFirstScan() {
        assertThat(unit.reading().link()).isEqualTo(Link.UNKNOWN);
        assertThat(unit.reading().status("feed_pressure")).isEqualTo(Status.BAD_WAITING_FOR_INITIAL_DATA);
    }

    @Test
    void aValueIsGoodForThreeScansPlusTheTimeoutAndNoLonger() {
        test.scan(AURORA, Map.of("feed_pressure", 31L, "system_mode", 7L));
        test.pass(Duration.ofSeconds(6));
        assertThat(unit.reading().link()).isEqualTo(Link.UP);
        assertThat(unit.reading().mode()).isEqualTo(7);

        test.pass(Duration.ofMillis(1));
        UnitReading stale = unit.reading();
        assertThat(stale.link()).isEqualTo(Link.DOWN);
        assertThat(stale.values()).isEmpty();
        assertThat(stale.mode()).isNull();
        assertThat(stale.status("feed_pressure")).isEqualTo(Status.UNCERTAIN_LAST_USABLE_VALUE);
        assertThat(stale.lastValues()).containsEntry("feed_pressure", 31L);
    }

    @Test
    void aScanThatArrivesLateIsStaleAtOnce() {
        test.receive(scanned(test.instant().minusSeconds(50), 1));
        assertThat(unit.reading().link()).isEqualTo(Link.DOWN);
    }

    @Test
    void aNewUnitShowsTheScanThatCameBeforeTheGatewayKnewOfIt() {
        test.scan("cirrus", Map.of("feed_pressure", 31L));

        test.fleet().configure(FleetLoader.parse("units: [{id: cirrus, host: cirrus.example, scan: 1h}]"));

        assertThat(test.fleet().unit("cirrus").reading().whole("feed_pressure")).isEqualTo(31);
    }

    @Test
    void anOlderScanIsIgnored() {
        test.receive(scanned(test.instant(), 2));
        test.receive(scanned(test.instant().minusSeconds(1), 1));
        assertThat(unit.reading().whole("feed_pressure")).isEqualTo(2);
    }

    @Test
    void aScanFromTheFutureNeitherStaysFreshNorShutsOutLaterOnes() {
        test.receive(scanned(test.instant().plus(Duration.ofDays(1)), 1));
        test.pass(Duration.ofSeconds(7));
        assertThat(unit.reading().link()).isEqualTo(Link.DOWN);

        test.receive(scanned(test.instant(), 2));
        assertThat(unit.reading().whole("feed_pressure")).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "nonsense",
                "{}",
                "[{}",
                "{\"unit\":\"aurora\",\"time\":\"noon\",\"link\":\"up\"}",
                "{\"unit\":\"aurora\",\"time\":\"2026-03-01T12:00:00Z\",\"link\":\"sideways\"}",
                "{\"unit\":\"aurora\",\"time\":\"2026-03-01T12:00:00Z\",\"link\":\"up\",\"values\":{\"a\":"
            })
    void garbageIsNoScan(String record) {
        assertThatThrownBy(() -> ReceivedSnapshot.read(record.getBytes(StandardCharsets.UTF_8), test.steady()))
                .isInstanceOf(UnreadableMessageException.class);
    }

    @Test
    void unreadableValuesAreNotGood() throws UnreadableMessageException {
        String record = "{\"unit\":\"aurora\",\"time\":\"2026-03-01T12:00:00Z\",\"link\":\"up\",\"values\":7}";
        unit.accept(ReceivedSnapshot.read(record.getBytes(StandardCharsets.UTF_8), test.steady()));
        assertThat(unit.reading().values()).isEmpty();
        assertThat(unit.reading().error()).contains("could not be read");
    }

    @Test
    void aReplyStandsUntilTheTopicHasCaughtUpWithIt() {
        Operation earlier = test.running("priming", 5);
        test.pass(Duration.ofSeconds(1));
        unit.anticipate(test.running("init", 6));
        unit.accept(earlier);
        assertThat(unit.operation().mode()).isEqualTo(6);

        unit.accept(test.running("production", 7));
        unit.anticipate(earlier);
        assertThat(unit.operation().mode()).isEqualTo(7);
        assertThat(unit.operation().memory()).isNull();
    }

    @Test
    void valuesDoNotFollowAUnitToAnotherPlc() {
        test.scan(AURORA, Map.of("feed_pressure", 31L));
        test.fleet().configure(FleetLoader.parse("units: [{id: aurora, host: aurora.example, name: Renamed}]"));
        assertThat(unit.reading().link()).isEqualTo(Link.UP);

        test.fleet().configure(FleetLoader.parse("units: [{id: aurora, host: other.example}]"));
        assertThat(unit.reading().link()).isEqualTo(Link.UNKNOWN);
    }

    @Test
    void anAlarmThatComesBeforeItsUnitIsKept() {
        AlarmState lost = TestFleet.alarm("castor", "link_lost", "e1", true);
        test.fleet().accept(test.alarms("castor", lost));
        test.fleet().configure(FleetLoader.parse("units: [{id: castor, host: castor.example}]"));
        assertThat(test.fleet().unit("castor").alarms()).containsExactly(lost);
    }

    private static Snapshot scanned(Instant time, long pressure) {
        return new Snapshot(1, AURORA, time, Link.UP, Map.of("feed_pressure", pressure), Map.of(), Map.of(), null);
    }
}
