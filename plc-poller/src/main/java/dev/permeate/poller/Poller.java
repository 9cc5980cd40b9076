package dev.permeate.poller;

import dev.permeate.bus.clock.SharedClock;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.bus.service.Identity;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.message.Diagnostics;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.UnitMessage;
import dev.permeate.poller.control.ConnectionTester;
import dev.permeate.poller.control.RequestExecutor;
import dev.permeate.poller.endpoint.Endpoints;
import dev.permeate.poller.input.InputTopic;
import dev.permeate.poller.intake.AssignedUnits;
import dev.permeate.poller.intake.RequestConsumer;
import dev.permeate.poller.intake.RequestDispatcher;
import dev.permeate.poller.intake.RequestMemory;
import dev.permeate.poller.outbox.SpoolingOutbox;
import dev.permeate.poller.scan.Scanners;
import dev.permeate.poller.spool.OutgoingRecord;
import dev.permeate.poller.time.Timers;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/**
 * Puts the service together. A request goes from {@link RequestConsumer} through {@link RequestDispatcher} to the
 * {@link RequestExecutor}; a scan goes from {@link Scanners} to the {@link SpoolingOutbox}.
 */
@Singleton
final class Poller {
    private static final int REMEMBERED_WRITES = 20_000;
    private static final Duration RELEASE_PATIENCE = Duration.ofSeconds(5);

    /** If Kafka is there, it is worth waiting for: another poller may have taken the units over meanwhile. */
    private static final Duration WAIT_FOR_KAFKA = Duration.ofMillis(1500);

    private static final Duration WAIT_FOR_GROUP = Kafka.SESSION_TIMEOUT.multipliedBy(2);

    /** The poller must shut down before the heartbeats stop and the publisher closes, since it still has replies to send. */
    private static final int FIRST = 1;

    private final Timers timers = new Timers("start-up");
    private final String site;
    private final Kafka kafka;
    private final Publisher publisher;
    private final PollerFolder folder;
    private final SpoolingOutbox outbox;
    private final RequestMemory memory;
    private final Endpoints endpoints;
    private final Scanners scanners;
    private final InputTopic inputs;
    private final AssignedUnits assignedUnits;
    private final RequestExecutor executor;
    private final RequestConsumer requests;
    private final Provider<FleetSource> fleet;

    /** @param fleet loaded only once the release of any pulses left open is under way */
    Poller(
            PollerSettings settings,
            Provider<FleetSource> fleet,
            Identity identity,
            Kafka kafka,
            Publisher publisher,
            SharedClock clock,
            MeterRegistry registry)
            throws IOException {
        this.fleet = fleet;
        this.site = settings.site();
        this.kafka = kafka;
        this.publisher = publisher;
        folder = new PollerFolder(Path.of(settings.data()));
        memory = new RequestMemory(REMEMBERED_WRITES, clock);
        endpoints = EarlyRelease.OF_THIS_PROCESS.handOver(clock);
        scanners = new Scanners(identity.instance(), endpoints, this::send, clock, registry);
        inputs = new InputTopic(
                kafka, publisher, identity.service(), clock, scanners.inputs(), unit -> scanners.of(unit) != null);
        outbox = new SpoolingOutbox(
                folder.spool(), PollerFolder.spoolLimit(settings.spoolLimit()), kafka, scanners::units, clock);
        assignedUnits = new AssignedUnits(
                settings.site(), folder.share(), () -> fleet.get().current(), scanners);
        executor = new RequestExecutor(
                folder.pulses(), endpoints, scanners, assignedUnits::mayWrite, this::send, clock, registry);
        requests = new RequestConsumer(
                kafka,
                publisher,
                endpoints.protocols(),
                assignedUnits,
                new RequestDispatcher(
                        assignedUnits,
                        memory,
                        executor,
                        new ConnectionTester(endpoints, this::send, clock),
                        this::send),
                clock);
    }

    private void send(UnitMessage message) {
        if (message instanceof Snapshot snapshot) {
            outbox.send(OutgoingRecord.of(snapshot));
            inputs.scanned(snapshot);
        } else if (message instanceof Event event) {
            outbox.send(OutgoingRecord.of(event));
        } else if (message instanceof Diagnostics diagnostics) {
            outbox.send(diagnostics);
        } else if (message instanceof PlcReply reply) {
            memory.remember(reply);
            publisher.post(reply);
        }
    }

    void start(@Observes @Priority(FIRST) StartupEvent event, Vitals vitals) throws InterruptedException {
        outbox.start(vitals);
        EarlyRelease.OF_THIS_PROCESS.forwardTo(this::send);
        try {
            fleet.get().onChange(changed -> assignedUnits.refresh());
            fleet.get().onChange(inputs::follow);
            inputs.follow(fleet.get().current());
        } catch (RuntimeException e) {
            // A bad fleet file ends the process, but must not leave a register held.
            executor.shutDown(RELEASE_PATIENCE);
            outbox.close();
            throw e;
        }
        vitals.figure("units", scanners::units);
        vitals.figure("links_down", scanners::linksDown);
        vitals.figure("open_pulses", executor::openPulses);
        vitals.figure("modbus_threads", endpoints::threads);
        vitals.aliveWhile(endpoints.protocols()::alive);
        vitals.aliveWhile(inputs::alive);
        vitals.problems(executor::problems);
        requests.start(vitals);
        timers.after(
                Duration.ZERO,
                () -> executor.warmUp(fleet.get().current().units().values().stream()
                        .filter(unit -> unit.site().equals(site))
                        .toList()));
        timers.after(WAIT_FOR_GROUP, assignedUnits::resumeRemembered);
        timers.after(WAIT_FOR_KAFKA, () -> {
            if (kafka.partitions().isEmpty()) {
                assignedUnits.resumeRemembered();
            }
        });
    }

    void stop(@Observes @Priority(FIRST) ShutdownEvent event) throws InterruptedException, IOException {
        timers.close();
        assignedUnits.close();
        executor.shutDown(RELEASE_PATIENCE);
        scanners.close();
        endpoints.protocols().close();
        outbox.close();
        requests.close();
        inputs.close();
        folder.close();
    }
}
