package dev.permeate.poller;

import dev.permeate.contracts.message.UnitMessage;
import dev.permeate.poller.control.RequestExecutor;
import dev.permeate.poller.driver.DriverSurroundings;
import dev.permeate.poller.endpoint.Endpoints;
import dev.permeate.poller.outbox.MessageSink;
import dev.permeate.poller.scan.Scanners;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.jboss.logging.Logger;

/**
 * Releases the pulses that a killed poller left, before the framework starts: that takes seconds, and a register may be
 * held all the while. What it cannot release stays noted, and the service goes on trying over the same connections.
 */
final class EarlyRelease {
    /** A static instance, because it runs before the framework can inject anything. */
    static final EarlyRelease OF_THIS_PROCESS = new EarlyRelease(
            Clock.tickMillis(ZoneOffset.UTC),
            DriverSurroundings.of(PollerSettings.earlyData(), PollerSettings.earlyFleetFile()));

    private static final Logger LOG = Logger.getLogger(EarlyRelease.class);

    private final Clock clock;
    private volatile Clock currentClock;
    private final Endpoints endpoints;
    private final List<UnitMessage> unsent = new ArrayList<>();
    private MessageSink sink = unsent::add;

    /** @param hostClock stands in until the service has its own */
    EarlyRelease(Clock hostClock, DriverSurroundings surroundings) {
        this.currentClock = hostClock;
        InstantSource source = () -> currentClock.instant();
        this.clock = source.withZone(ZoneOffset.UTC);
        this.endpoints = new Endpoints(Drivers.protocols(clock, surroundings), clock);
    }

    void run(Path data, Duration patience) throws InterruptedException {
        if (!RequestExecutor.hasNotes(PollerFolder.pulses(data))) {
            return;
        }
        MeterRegistry unpublished = new SimpleMeterRegistry();
        try (PollerFolder folder = new PollerFolder(data);
                Scanners none = new Scanners("", endpoints, this::send, clock, unpublished)) {
            new RequestExecutor(folder.pulses(), endpoints, none, unit -> false, this::send, clock, unpublished)
                    .shutDown(patience);
        } catch (IOException e) {
            LOG.debug("The service will meet the same fault, and report it", e);
        }
    }

    /** The connections go on in the service, and date what they report by its clock from now on. */
    Endpoints handOver(Clock serviceClock) {
        currentClock = serviceClock;
        return endpoints;
    }

    /** Passes on the journal entries and replies so far, and any that are still to come. */
    synchronized void forwardTo(MessageSink service) {
        sink = service;
        unsent.forEach(service::send);
        unsent.clear();
    }

    private synchronized void send(UnitMessage message) {
        sink.send(message);
    }
}
