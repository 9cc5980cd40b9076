package dev.permeate.poller.scan;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Diagnostics;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.poller.Rig;
import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.TagGroup;
import dev.permeate.poller.endpoint.Device;
import dev.permeate.poller.endpoint.RequestPriority;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.LinkFault;
import dev.permeate.simulator.RegisterBank;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Devices and networks that misbehave. */
class LinkFaultTest {
    @AutoClose
    private final Rig rig = new Rig();

    private final RegisterBank plc = rig.plc("a");

    @Test
    void aReplyAfterTheTimeoutIsNeverTakenForAnothers() {
        rig.scan(Rig.unit(plc, Rig.BRIEF));

        plc.inject(LinkFault.delay(Rig.BRIEF.multipliedBy(2)).at(Area.INPUT, 5).once());

        rig.first(Snapshot.class, snapshot -> snapshot.status("pressure") == Status.BAD_COMMUNICATION_ERROR);
        rig.next("a", snapshot -> snapshot.bad().isEmpty());
        assertThat(plc.connections().total()).isGreaterThan(1);
        assertThat(rig.snapshots("a")).allSatisfy(snapshot -> {
            assertThat(snapshot.values().get("pressure")).isIn(111L, null);
            assertThat(snapshot.values().get("level")).isIn(222L, null);
        });
    }

    static Stream<LinkFault> wrongReplies() {
        return Stream.of(
                LinkFault.wrongTransaction(),
                LinkFault.wrongUnit(),
                LinkFault.wrongFunction(),
                LinkFault.wrongLength(),
                LinkFault.garbage());
    }

    @ParameterizedTest
    @MethodSource("wrongReplies")
    void aWrongReplySpoilsItsBlockAndTheConnection(LinkFault fault) {
        rig.scan(Rig.unit(plc, Rig.PATIENT));

        plc.inject(fault.at(Area.INPUT, 5).once());

        Snapshot spoilt = rig.first(Snapshot.class, snapshot -> !snapshot.bad().isEmpty());
        assertThat(spoilt.bad()).isEqualTo(Map.of("pressure", Status.BAD_COMMUNICATION_ERROR));
        assertThat(spoilt.values()).containsEntry("level", 222L);
        assertThat(plc.connections().total()).isEqualTo(2);
        assertThat(rig.next("a", snapshot -> true).bad()).isEmpty();
    }

    @Test
    void aReplyThatTricklesInIsCutOffAtTheTimeout() {
        rig.scan(Rig.unit(plc, Rig.BRIEF));

        plc.inject(LinkFault.dribble(Rig.BRIEF.dividedBy(7)).at(Area.INPUT, 5).once());

        assertThat(rig.first(Snapshot.class, snapshot -> !snapshot.bad().isEmpty())
                        .error())
                .contains("no reply within 700 ms");
    }

    @Test
    void aSilentUnitIsDownAfterAtMostTwoRequestsAndStillGivesSnapshots() {
        plc.inject(LinkFault.silence());
        rig.scan(List.of(Rig.unit(plc, Rig.BRIEF)));

        assertThat(rig.first(Diagnostics.class, next -> next.link() == Link.DOWN)
                        .reads())
                .isLessThanOrEqualTo(2);
        rig.letScansPass("a", 30);

        assertThat(rig.snapshots("a")).allSatisfy(snapshot -> {
            assertThat(snapshot.link()).isEqualTo(Link.DOWN);
            assertThat(snapshot.values()).isEmpty();
            assertThat(snapshot.bad()).hasSize(7).containsEntry("litres", Status.BAD_COMMUNICATION_ERROR);
        });
        assertThat(plc.requests()).as("probes, not a queue of scans").isLessThan(15);
    }

    @Test
    void scanningResumesAfterAPowerCycleAndEachChangeIsJournalledOnce() {
        rig.scan(Rig.unit(plc, Rig.PATIENT));

        plc.powerOff();
        rig.next("a", snapshot -> snapshot.link() == Link.DOWN);
        rig.letScansPass("a", 10);
        plc.powerOn();
        rig.next("a", snapshot -> snapshot.bad().isEmpty());
        rig.letScansPass("a", 1);

        assertThat(rig.all(Event.class))
                .extracting(event -> event.details().get("link").asText())
                .containsExactly("up", "down", "up");
        assertThat(rig.all(Event.class)).extracting(Event::id).doesNotHaveDuplicates();
    }

    @Test
    void thePauseBetweenProbesGrowsToWellUnderFiveSecondsAndIsJittered() {
        List<Duration> late = IntStream.range(10, 100).mapToObj(Prober::backOff).toList();

        assertThat(Prober.backOff(0)).isLessThanOrEqualTo(Duration.ofMillis(100));
        assertThat(late).allMatch(pause -> pause.toMillis() >= 750 && pause.toMillis() <= 1500);
        assertThat(Set.copyOf(late)).hasSizeGreaterThan(1);
    }

    @Test
    void aHealthyUnitGoesOnWhileAnotherIsStillBeingWaitedFor() {
        RegisterBank dead = rig.plc("dead");
        dead.inject(LinkFault.silence());
        rig.scan(List.of(Rig.unit(dead, Duration.ofMinutes(10)), Rig.unit(plc, Rig.PATIENT)));
        Rig.until(() -> dead.requests() == 1);

        rig.letScansPass("a", 10);

        assertThat(rig.snapshots("a")).allMatch(snapshot -> snapshot.bad().isEmpty());
        assertThat(rig.snapshots("dead")).isEmpty();
    }

    @Test
    void aDeadUnitBehindTheSamePortIsProbedBrieflyAndFoundAgain() {
        RegisterBank dead = rig.simulator.addBank("dead", plc.port(), 2);
        dead.inject(LinkFault.silence());
        rig.scan(List.of(Rig.unit(dead, Duration.ofSeconds(1)), Rig.unit(plc, Rig.PATIENT)));

        rig.first(Snapshot.class, snapshot -> String.valueOf(snapshot.error()).startsWith("no reply within 250 ms"));
        long probes = dead.requests();
        rig.letScansPass("a", 20);

        assertThat(dead.requests() - probes).isLessThan(10);
        assertThat(rig.snapshots("a")).allMatch(snapshot -> snapshot.bad().isEmpty());
        dead.clearFaults();
        rig.next("dead", snapshot -> snapshot.link() == Link.UP);
    }

    @Test
    void unitsBehindOnePortShareOneConnection() {
        rig.scan(Rig.unit(plc, Rig.PATIENT), Rig.unit(rig.simulator.addBank("b", plc.port(), 2), Rig.PATIENT));

        assertThat(plc.connections().total()).isOne();
        assertThat(rig.snapshots("b").get(0).values()).containsEntry("level", 0L);
    }

    @Test
    void aGatewayThatCannotReachItsUnitMeansThatTheLinkIsDown() {
        plc.inject(LinkFault.refuse(0x0B));
        rig.scan(List.of(Rig.unit(plc, Rig.PATIENT)));

        assertThat(rig.first(Snapshot.class, snapshot -> true).link()).isEqualTo(Link.DOWN);
    }

    @Test
    void aThousandDroppedConnectionsLeakNoThreadOrSocket() {
        Unit unit = Rig.unit(plc, Rig.PATIENT);
        Device device = rig.endpoints.open(rig.endpoints.protocols().addressOf(unit), unit.timeout());
        plc.inject(LinkFault.dropBeforeApplying().times(500));
        plc.inject(LinkFault.wrongTransaction().times(500));
        long files = openFiles();

        TagGroup pressure = device.driver()
                .prepareRead(Rig.PROFILE, List.of(Rig.PROFILE.tags().get("pressure")));

        device.submit(RequestPriority.SCAN, () -> pressure.probe(unit.timeout()) instanceof ReadResult.Unanswered);

        Rig.until(() -> plc.requests() == 1001 && plc.connections().current() == 1);
        assertThat(plc.connections().total()).isEqualTo(1001);
        assertThat(rig.endpoints.threads()).isLessThan(20);
        assertThat(openFiles()).isLessThan(files + 50);
    }

    private static long openFiles() {
        return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
                ? unix.getOpenFileDescriptorCount()
                : 0;
    }
}
