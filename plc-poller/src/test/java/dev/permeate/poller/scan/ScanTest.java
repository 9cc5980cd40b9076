package dev.permeate.poller.scan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.message.Diagnostics;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.poller.Rig;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.LinkFault;
import dev.permeate.simulator.RegisterBank;
import dev.permeate.simulator.Watermaker;
import dev.permeate.simulator.WatermakerOptions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ScanTest {
    @AutoClose
    private final Rig rig = new Rig();

    @Test
    void aSnapshotHoldsEngineeringValuesDerivedTagsAndRawWords() {
        rig.scan(Rig.unit(rig.plc("a"), Rig.PATIENT));

        Snapshot snapshot = rig.snapshots("a").get(0);

        assertThat(snapshot.link()).isEqualTo(Link.UP);
        assertThat(snapshot.values())
                .containsEntry("pressure", 111L)
                .containsEntry("flow", 70.2)
                .containsEntry("litres", 2664L)
                .doesNotContainKey("command");
        assertThat(snapshot.raw()).isEqualTo(Map.of("level", List.of(222)));
    }

    @Test
    void aWatermakerTakesSixRequestsAScan() {
        Watermaker plc = rig.simulator.addWatermaker("wm", WatermakerOptions.defaults());
        Profile profile = ProfileLoader.builtIn("dts-watermaker");
        rig.scan(List.of(new Unit(
                "wm",
                "wm",
                "localhost",
                plc.port(),
                1,
                profile,
                "default",
                Duration.ofDays(1),
                Rig.PATIENT,
                profile.parameters())));

        Diagnostics diagnostics = rig.first(Diagnostics.class, next -> next.link() == Link.UP);

        assertThat(diagnostics.reads()).isEqualTo(6);
        assertThat(rig.snapshots("wm").get(0).values().keySet())
                .containsAll(profile.scanned().stream().map(Tag::name).toList());
    }

    @Test
    void timesIncreaseThroughAnOutageAReloadAndASmallStepBack() {
        RegisterBank plc = rig.plc("a");
        rig.scan(Rig.unit(plc, Rig.PATIENT));
        rig.clock.move(Duration.ofMillis(-150));
        plc.powerOff();
        rig.next("a", snapshot -> snapshot.link() == Link.DOWN);
        plc.powerOn();
        rig.next("a", snapshot -> snapshot.link() == Link.UP);
        rig.scan(List.of(Rig.unit(plc, Rig.PATIENT.plusSeconds(1))));
        rig.letScansPass("a", 3);

        assertThat(rig.snapshots("a").stream().map(Snapshot::time).toList())
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void aScanDuringWhichTheClockIsSetBackIsDatedInThePresent() {
        RegisterBank plc = rig.plc("a");
        rig.scan(Rig.unit(plc, Rig.PATIENT));

        plc.inject(LinkFault.delay(Duration.ofMillis(1))
                .at(Area.HOLDING, 100)
                .when(read -> {
                    rig.clock.move(Duration.ofMinutes(-10));
                    plc.set(Area.HOLDING, 100, 1);
                    return true;
                })
                .once());

        Snapshot during = rig.first(
                Snapshot.class, snapshot -> snapshot.values().get("level").equals(1L));
        assertThat(List.of(during, rig.next("a", snapshot -> true)))
                .allSatisfy(snapshot -> assertThat(snapshot.time())
                        .isBetween(rig.clock.instant().minusSeconds(60), rig.clock.instant()));
    }

    @Test
    void aReloadLeavesUnchangedUnitsAloneAndHangsUpOnRemovedOnes() {
        RegisterBank kept = rig.plc("kept");
        RegisterBank removed = rig.plc("removed");
        rig.scan(Rig.unit(kept, Rig.PATIENT), Rig.unit(removed, Rig.PATIENT));
        UnitScanner before = rig.scanners.of("kept");

        rig.scan(Rig.unit(kept, Rig.PATIENT), Rig.unit(rig.plc("added"), Rig.PATIENT));

        Rig.until(() -> removed.connections().current() == 0);
        assertThat(rig.scanners.of("kept")).isSameAs(before);
        assertThat(rig.scanners.of("removed")).isNull();
        assertThat(kept.connections().total()).isOne();
    }

    @Test
    void anEditIsNewsAboutTheLinkOnlyIfItNamesAnotherPlc() {
        RegisterBank plc = rig.plc("a");
        rig.scan(Rig.unit(plc, Rig.PATIENT));

        edit(Rig.unit(plc, Rig.PATIENT.plusSeconds(1)));
        assertThat(links()).containsExactly("up");

        plc.powerOff();
        rig.next("a", snapshot -> snapshot.link() == Link.DOWN);
        edit(Rig.unit(plc, Rig.PATIENT));
        plc.powerOn();
        Rig.until(() -> links().size() >= 3);
        assertThat(links()).containsExactly("up", "down", "up");

        int elsewhere = rig.plc("b").port();
        edit(new Unit(
                "a",
                "a",
                "127.0.0.1",
                elsewhere,
                1,
                Rig.PROFILE,
                "default",
                Duration.ofMillis(50),
                Rig.PATIENT,
                Map.of()));
        assertThat(links()).containsExactly("up", "down", "up", "up");
    }

    private void edit(Unit unit) {
        rig.scan(List.of(unit));
        rig.letScansPass("a", 2);
    }

    private List<String> links() {
        return rig.all(Event.class).stream()
                .map(event -> event.details().get("link").asText())
                .toList();
    }

    @Test
    void aScanThatOutlastsItsPeriodIsAnOverrunAndNothingQueuesUp() {
        RegisterBank plc = rig.plc("a");
        plc.inject(LinkFault.delay(Duration.ofMillis(300)));
        rig.scan(Rig.unit(plc, Rig.PATIENT));

        Diagnostics diagnostics = rig.first(Diagnostics.class, next -> next.link() == Link.UP);

        assertThat(diagnostics.overruns()).isPositive();
        assertThat(diagnostics.reads()).isEqualTo(2);
        assertThat(diagnostics.latencyMs()).isGreaterThan(250);
    }
}
