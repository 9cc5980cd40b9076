package dev.permeate.poller.modbus;

import dev.permeate.bus.clock.SharedClock;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.profile.ModbusQuirks;
import dev.permeate.poller.Rig;
import dev.permeate.poller.driver.ConnectionTurn;
import dev.permeate.poller.driver.DataValues;
import dev.permeate.poller.driver.LinkCounters;
import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.StepwiseRead;
import dev.permeate.poller.driver.TagGroup;
import dev.permeate.poller.input.LatestInputs;
import dev.permeate.poller.modbus.ModbusReply.Failed;
import dev.permeate.poller.plan.FailureCause;
import dev.permeate.poller.time.Moment;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** The Modbus driver on a fake transport and in virtual time. The PLC's pressure is 111 and its level is 222. */
abstract class DriverScenario {
    static final int ALWAYS = Integer.MAX_VALUE;
    static final ModbusReply SILENCE = new Failed(FailureCause.SILENT, "no reply");

    private static final Duration SCAN_PERIOD = Duration.ofMillis(50);
    private static final Unit UNIT =
            new Unit("a", "a", "plc.example", 502, 1, Rig.PROFILE, "default", SCAN_PERIOD, Rig.BRIEF, Map.of());

    private Moment now = new Moment(Instant.EPOCH, 0);

    final FakeTransport plc = new FakeTransport();
    final LinkCounters counters = new LinkCounters(Clock.systemUTC());
    final ModbusDriver driver = new ModbusDriver(
            plc, new Pacing.LineHistory(), new Recipient(1, ModbusQuirks.NONE), Rig.BRIEF, counters, () -> now);
    final TagGroup scanned = driver.prepareRead(Rig.PROFILE, Rig.PROFILE.scanned());

    DriverScenario() {
        plc.set("input", 5, 111);
        plc.set("holding", 100, 222);
    }

    /** Makes one scan, a period after the last. The snapshot's link is down if the driver found the PLC not answering. */
    Snapshot scan() {
        now = now.movedTo(now.wall().plus(SCAN_PERIOD));
        DataValues values = new DataValues();
        StepwiseRead read = scanned.read(values, Rig.BRIEF);
        new ConnectionTurn() {
            @Override
            public void finish(BooleanSupplier step) {
                if (step.getAsBoolean()) {
                    read.scanStep(this);
                }
            }

            @Override
            public void finishOnThread(BooleanSupplier step) {
                finish(step);
            }

            @Override
            public void fail(RuntimeException fault) {
                throw fault;
            }
        }.finish(() -> true);
        values.complete(UNIT, new LatestInputs(SharedClock.system()::read), Clock.systemUTC());
        Snapshot up = values.snapshot("a", now.wall(), read.result().error());
        return read.result() instanceof ReadResult.Answered
                ? up
                : new Snapshot(up.v(), "a", up.time(), Link.DOWN, up.values(), up.bad(), up.raw(), up.error());
    }

    List<Snapshot> scans(int count) {
        return Stream.generate(this::scan).limit(count).toList();
    }
}
