package dev.permeate.poller.control;

import dev.permeate.contracts.fleet.PlcLayouts;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcLayout;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.poller.driver.EncodedValue;
import dev.permeate.poller.driver.Protocols;
import dev.permeate.poller.driver.StepwiseRead;
import dev.permeate.poller.endpoint.Endpoints;
import dev.permeate.poller.endpoint.RequestPriority;
import dev.permeate.poller.outbox.MessageSink;
import dev.permeate.poller.scan.Scanners;
import dev.permeate.poller.scan.UnitScanner;
import dev.permeate.poller.time.Moment;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Carries out requests: checks each, queues it on its unit's connection, and answers it. */
public final class RequestExecutor {
    private static final Logger LOG = Logger.getLogger(RequestExecutor.class);

    /** For each unit and each priority apart, so that reads on demand can never crowd out a command. */
    private static final int MOST_WAITING = 64;

    private static final Duration LONGEST_HOLD = Duration.ofHours(1);

    private record QueueKey(String unit, RequestPriority priority) {}

    private final Map<QueueKey, Integer> waiting = new ConcurrentHashMap<>();
    private final Protocols protocols;
    private final Scanners scanners;
    private final Predicate<String> holdsUnit;
    private final Reporter reporter;
    private final UnreleasedPulses pulses;
    private final Clock clock;

    /**
     * Begins at once to release the pulses that are noted in the folder.
     *
     * @param holdsUnit whether this poller can show, at the moment of asking, that a unit is its own
     */
    public RequestExecutor(
            Path pulseFolder,
            Endpoints endpoints,
            Scanners scanners,
            Predicate<String> holdsUnit,
            MessageSink sink,
            Clock clock,
            MeterRegistry registry)
            throws IOException {
        this.protocols = endpoints.protocols();
        this.scanners = scanners;
        this.holdsUnit = holdsUnit;
        this.clock = clock;
        this.reporter = new Reporter(protocols, sink, clock, registry);
        this.pulses =
                new UnreleasedPulses(new PulseNotes(pulseFolder, protocols), endpoints, scanners, holdsUnit, reporter);
        pulses.recover();
    }

    /** The first use of each JSON type is slow, and the first request may be a stop, so this does it beforehand. */
    public void warmUp(Collection<Unit> units) {
        Json.prepare(PlcRequest.class, PlcReply.class, PulseNote.class, EventDetails.Write.class);
        units.stream()
                .map(protocols::of)
                .distinct()
                .forEach(protocol -> Json.prepare(protocol.addressType(), protocol.valueType()));
    }

    public static boolean hasNotes(Path pulseFolder) {
        return PulseNotes.anyIn(pulseFolder);
    }

    /**
     * Takes a request, from one thread at a time. The caller sees to it that a write is never handed over twice.
     *
     * @return false if its unit is not scanned here or is another site's, in which case it is neither done nor answered
     */
    public boolean accept(PlcRequest request) {
        if (request.action() instanceof PlcAction.Release release) {
            pulses.callOff(request.unit(), release.pulse());
            if (pulses.releaseIfKnown(request, release.pulse())) {
                return true;
            }
        }
        UnitScanner scanner = scanners.of(request.unit());
        if (scanner == null) {
            return false;
        }
        PlcLayout layout = request.action() instanceof PlcAction.Release ? null : request.layout();
        if (layout != null && !layout.site().equals(scanner.unit().site())) {
            // That site's poller may be carrying it out, and a refusal from here would then be a false record.
            LOG.warnf("%s: a request for site %s is ignored; the fleet files differ", request.unit(), layout.site());
            return false;
        }
        AcceptedRequest accepted = new AcceptedRequest(request, scanner, holdsUnit, clock, Moment.now(clock));
        try {
            if (layout != null) {
                PlcLayouts.difference(layout, accepted.unit()).ifPresent(difference -> {
                    throw new IllegalArgumentException(difference);
                });
            }
            route(accepted);
        } catch (IllegalArgumentException e) {
            refuse(accepted, RequestResult.unwritten(Outcome.INVALID, String.valueOf(e.getMessage())));
        }
        return true;
    }

    /** Takes note of a request that was consumed earlier, without carrying it out. */
    public void recall(PlcRequest request) {
        if (request.action() instanceof PlcAction.Release release) {
            pulses.callOff(request.unit(), release.pulse());
        }
    }

    private void route(AcceptedRequest accepted) {
        PlcRequest request = accepted.request();
        Unit unit = accepted.unit();
        if (request.action() instanceof PlcAction.Read read) {
            read.tags().forEach(name -> requireTag(unit, name));
            read(accepted, values -> new NamedTagRead(accepted, read.tags(), unit.timeout(), values));
        } else if (request.action() instanceof PlcAction.ReadRegisters read) {
            read(accepted, values -> accepted.registers().read(read, values::add));
        } else if (request.action() instanceof PlcAction.Write write) {
            write(new GuardedWrite(accepted, encode(unit, write.tag(), write.value()), write.tag(), write.guard()));
        } else if (request.action() instanceof PlcAction.WriteRegister write) {
            write(new GuardedWrite(accepted, accepted.registers().encode(write), null, null));
        } else if (request.action() instanceof PlcAction.Pulse pulse) {
            pulse(accepted, pulse);
        } else if (request.action() instanceof PlcAction.Release release) {
            EncodedValue value = encode(unit, release.tag(), release.value());
            pulses.adopt(request, PulseNote.of(accepted, release.pulse(), release.tag(), release.value(), value, null));
        }
    }

    private static void requireTag(Unit unit, @Nullable String name) {
        Profile profile = unit.profile();
        if (name == null
                || (!profile.tags().containsKey(name)
                        && !profile.derived().containsKey(name)
                        && !unit.inputs().containsKey(name))) {
            throw new IllegalArgumentException("the profile has no tag " + name);
        }
    }

    private EncodedValue encode(Unit unit, String name, Object value) {
        requireTag(unit, name);
        Tag tag = unit.profile().tags().get(name);
        if (tag == null || tag.write() == null) {
            throw new IllegalArgumentException(name + " is read-only");
        }
        return protocols.of(unit).encode(tag, value);
    }

    private void read(AcceptedRequest accepted, Function<ReplyValues, StepwiseRead> how) {
        RequestedRead read = new RequestedRead(accepted, reporter, how);
        String command = accepted.request().commandId();
        RequestPriority priority = command == null ? RequestPriority.READ_ON_DEMAND : RequestPriority.COMMAND_READ;
        // Behind a probe, the read looks at the link again when its turn comes.
        if ((command != null && accepted.scanner().probeForCommand(command)) || admit(accepted, priority)) {
            queue(accepted, priority, read::step);
        }
    }

    private void write(GuardedWrite write) {
        PlcRequest request = write.accepted.request();
        if (admit(write.accepted, RequestPriority.WRITE)) {
            queue(write.accepted, RequestPriority.WRITE, () -> {
                RequestResult result =
                        Objects.requireNonNullElseGet(pulses.clearTheWay(write), () -> write.send(() -> null));
                Object readBack = write.readBack(result);
                reporter.reply(request.id(), request.unit(), result, write.found, false);
                reporter.journal(write.accepted, result, readBack);
                return false;
            });
        }
    }

    private void pulse(AcceptedRequest accepted, PlcAction.Pulse pulse) {
        if (pulse.holdMillis() < 0 || pulse.holdMillis() > LONGEST_HOLD.toMillis()) {
            throw new IllegalArgumentException("a hold must be from 0 to " + LONGEST_HOLD.toMillis() + " ms");
        }
        PulseNote.Held held = new PulseNote.Held(pulse.value(), encode(accepted.unit(), pulse.tag(), pulse.value()));
        EncodedValue release = encode(accepted.unit(), pulse.tag(), pulse.release());
        PulseNote note = PulseNote.of(accepted, accepted.request().id(), pulse.tag(), pulse.release(), release, held);
        GuardedWrite write = new GuardedWrite(accepted, held.setting(), pulse.tag(), pulse.guard());
        if (pulses.isCalledOff(accepted.request())) {
            refuse(accepted, UnreleasedPulses.CALLED_OFF);
        } else if (admit(accepted, RequestPriority.WRITE)) {
            queue(accepted, RequestPriority.WRITE, pulses.prepare(write, note, Duration.ofMillis(pulse.holdMillis())));
        }
    }

    /** Returns whether the request may be queued. If not, it has been refused. */
    private boolean admit(AcceptedRequest accepted, RequestPriority priority) {
        RequestResult obstacle = priority == RequestPriority.WRITE ? accepted.obstacleToWriting() : accepted.obstacle();
        if (obstacle == null
                && waiting.getOrDefault(new QueueKey(accepted.unit().id(), priority), 0) >= MOST_WAITING) {
            obstacle = RequestResult.notSent(MOST_WAITING + " requests are already waiting for this unit");
        }
        if (obstacle != null) {
            refuse(accepted, obstacle);
        }
        return obstacle == null;
    }

    /** @param step returns whether it needs another turn */
    private void queue(AcceptedRequest accepted, RequestPriority priority, BooleanSupplier step) {
        QueueKey key = new QueueKey(accepted.unit().id(), priority);
        waiting.merge(key, 1, Integer::sum);
        accepted.device().submit(priority, () -> {
            boolean more = false;
            try {
                more = step.getAsBoolean();
                return more;
            } finally {
                if (!more) {
                    waiting.computeIfPresent(key, (unused, count) -> count == 1 ? null : count - 1);
                }
            }
        });
    }

    /** Ends a request that never reached the PLC. */
    private void refuse(AcceptedRequest accepted, RequestResult why) {
        PlcRequest request = accepted.request();
        boolean pulse = request.action() instanceof PlcAction.Pulse;
        if (pulse) {
            pulses.neverBegan(request);
        }
        reporter.reply(request.id(), request.unit(), why, new ReplyValues(), pulse);
        reporter.journal(accepted, why, null);
    }

    /** Releases the pulses of units that are no longer this poller's, waiting that long for the PLCs to confirm it. */
    public void giveUp(Predicate<String> units, String why, Duration patience) {
        try {
            pulses.cutShort(units, why, patience);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Releases every pulse, and lets writes that are on the wire be answered. What is left stays noted on disk. */
    public void shutDown(Duration patience) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        pulses.cutShort(unit -> true, "the poller is shutting down", patience);
        while (!waiting.isEmpty() && deadline - System.nanoTime() > 0) {
            Thread.sleep(10);
        }
        pulses.timers.close();
    }

    /** Whether a write is waiting or on the wire, or a pulse is being held. */
    public boolean writing() {
        return waiting.keySet().stream().anyMatch(key -> key.priority == RequestPriority.WRITE) || pulses.anyHeld();
    }

    public int openPulses() {
        return pulses.count();
    }

    public List<String> problems() {
        return pulses.problems();
    }
}
