package dev.permeate.poller.peers;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.poller.Rig;
import dev.permeate.poller.driver.DataValues;
import dev.permeate.poller.driver.Driver;
import dev.permeate.poller.driver.LinkCounters;
import dev.permeate.poller.driver.Protocol;
import dev.permeate.poller.driver.StepwiseRead;
import dev.permeate.poller.driver.WriteResult;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A unit's driver, called on the test's own thread. */
final class DirectDriver {
    final Driver driver;
    final LinkCounters counters;
    private final Unit unit;
    private final Protocol protocol;

    DirectDriver(Rig rig, Unit unit) {
        this.unit = unit;
        protocol = rig.endpoints.protocols().of(unit);
        counters = new LinkCounters(rig.clock);
        driver = protocol.open(protocol.addressOf(unit), unit.timeout(), counters);
    }

    /** Those tags, or all if none is named. */
    Snapshot read(String... names) {
        List<Tag> tags = unit.profile().tags().values().stream()
                .filter(tag -> names.length == 0 || List.of(names).contains(tag.name()))
                .toList();
        DataValues values = new DataValues();
        StepwiseRead read = driver.prepareRead(unit.profile(), tags).read(values, unit.timeout());
        Stream.generate(read::step).anyMatch(more -> !more);
        return values.snapshot(unit.id(), Instant.EPOCH, read.result().error());
    }

    /** Reads until the tag is Good, and gives its value. */
    Object good(String name) {
        AtomicReference<Object> value = new AtomicReference<>();
        Rig.until(() -> value.updateAndGet(unused -> read(name).values().get(name)) != null);
        return value.get();
    }

    WriteResult write(String name, Object value) {
        return write(name, value, () -> true);
    }

    WriteResult write(String name, Object value, BooleanSupplier lastCheck) {
        return driver.write(protocol.encode(unit.profile().tags().get(name), value), lastCheck);
    }
}
