package dev.permeate.history.intake;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.history.async.BackgroundLoop;
import dev.permeate.history.journal.EventJournal;
import dev.permeate.history.retention.Retention;
import dev.permeate.history.samples.LatestTimes;
import dev.permeate.history.samples.PackedSnapshot;
import dev.permeate.history.samples.Packer;
import dev.permeate.history.samples.ScanWriter;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The three channels. Each takes one batch at a time, and is done only when every record of it is committed in
 * PostgreSQL or is a dead letter. Only then are its offsets committed.
 */
@Singleton
final class Intake {
    private final BatchDelivery delivery;
    private final ScanWriter scans;
    private final Retention retention;
    private final FleetSource fleet;
    private final List<BackgroundLoop> readers;

    Intake(
            BatchDelivery delivery,
            ScanWriter scans,
            EventJournal journal,
            Retention retention,
            FleetSource fleet,
            Channels channels,
            Kafka kafka,
            Publisher publisher,
            Vitals vitals) {
        this.delivery = delivery;
        this.scans = scans;
        this.retention = retention;
        this.fleet = fleet;
        ChannelReader.Storage events = batch -> delivery.deliver(batch, this::event, journal::store);
        readers = Stream.of(
                        new ChannelReader(
                                "snapshots", Topic.SNAPSHOTS, channels, kafka, scanStorage(new LatestTimes(true))),
                        new ChannelReader(
                                "backfill", Topic.BACKFILL, channels, kafka, scanStorage(new LatestTimes(false))),
                        new ChannelReader("events", Topic.EVENTS, channels, kafka, () -> events))
                .map(ChannelReader::loop)
                .toList();
        vitals.readyWhen(() -> kafka.partitions().isPresent() && publisher.reachable());
        vitals.aliveWhile(() -> readers.stream().allMatch(BackgroundLoop::alive));
    }

    void start(@Observes StartupEvent event) {
        readers.forEach(BackgroundLoop::start);
    }

    void stop(@Observes ShutdownEvent event) {
        readers.forEach(BackgroundLoop::stop);
    }

    private Supplier<ChannelReader.Storage> scanStorage(LatestTimes latest) {
        return () -> {
            Packer packer = new Packer(fleet::current);
            return batch -> delivery.deliver(batch, json -> pack(packer, json), packed -> scans.store(packed, latest));
        };
    }

    private PackedSnapshot pack(Packer packer, byte @Nullable [] json) throws UnreadableMessageException {
        Snapshot snapshot = Topic.SNAPSHOTS.read(json);
        retention.checkScanTime(snapshot.time());
        return packer.pack(snapshot);
    }

    private Event event(byte @Nullable [] json) throws UnreadableMessageException {
        Event event = Topic.EVENTS.read(json);
        retention.checkEventTime(event.time());
        EventJournal.check(event);
        return event;
    }
}
