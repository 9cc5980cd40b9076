package dev.permeate.poller;

import static org.awaitility.Awaitility.await;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.UnitMessage;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.poller.control.RequestExecutor;
import dev.permeate.poller.driver.DriverSurroundings;
import dev.permeate.poller.driver.Protocol;
import dev.permeate.poller.driver.Protocols;
import dev.permeate.poller.endpoint.Endpoints;
import dev.permeate.poller.scan.Scanners;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.RegisterBank;
import dev.permeate.simulator.SimulatedUnit;
import dev.permeate.simulator.Simulator;
import dev.permeate.simulator.Write;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A poller without Kafka, talking to simulated PLCs over real sockets. */
public final class Rig implements AutoCloseable {
    /** Two blocks to scan: first the input registers, then holding 100 to 112. */
    public static final Profile PROFILE = ProfileLoader.parse("""
            id: rig
            parameters: {wanted: 7}
            tags:
              - {name: pressure, table: input, address: 5, type: uint16}
              - {name: level, table: holding, address: 100, type: uint16, raw: true}
              - {name: flow, table: holding, address: 101, type: uint16, scale: 0.1}
              - {name: mode, table: holding, address: 110, type: uint16, write: sequence}
              - {name: setpoint, table: holding, address: 111, type: int16, write: tune, min: -50, max: 50}
              - {name: lamp, table: holding, address: 112, type: bool, bit: 3, write: operate}
              - {name: command, table: holding, address: 300, type: uint16, write: sequence, scan: false}
              - {name: button, table: coil, address: 0, type: bool, write: sequence, scan: false}
              - {name: litres, expression: "level * 12"}
            """);

    public static final int MODE = 110;
    public static final int SETPOINT = 111;
    public static final int COMMAND = 300;

    /** For tests in which nothing is meant to time out, however busy the machine. */
    public static final Duration PATIENT = Duration.ofSeconds(30);

    public static final Duration BRIEF = Duration.ofMillis(700);

    /** For drivers that need no files and no passwords. */
    public static final DriverSurroundings SURROUNDINGS =
            new DriverSurroundings(Path.of("target"), Path.of(""), Map.of());

    public final Simulator simulator = Simulator.start();
    public final MovableClock clock = new MovableClock();
    public final Endpoints endpoints;
    public final Scanners scanners;
    public volatile boolean holdsUnits = true;

    private final Queue<UnitMessage> sent = new ConcurrentLinkedQueue<>();
    private final List<RequestExecutor> executors = new ArrayList<>();
    private final AtomicInteger ids = new AtomicInteger();

    public Rig() {
        this(null);
    }

    /** @param protocol null for the product's own */
    public Rig(@Nullable Protocol protocol) {
        this(protocol, SURROUNDINGS);
    }

    public Rig(@Nullable Protocol protocol, DriverSurroundings surroundings) {
        endpoints = new Endpoints(
                protocol == null ? Drivers.protocols(clock, surroundings) : new Protocols(scheme -> protocol), clock);
        scanners = new Scanners("rig", endpoints, this::send, clock, new SimpleMeterRegistry());
    }

    public void send(UnitMessage message) {
        sent.add(message);
    }

    public RequestExecutor executor(Path folder) {
        try {
            RequestExecutor executor = new RequestExecutor(
                    folder, endpoints, scanners, unit -> holdsUnits, this::send, clock, new SimpleMeterRegistry());
            executors.add(executor);
            return executor;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Unit unit(SimulatedUnit plc, Duration timeout) {
        return unit(plc, Duration.ofMillis(50), timeout);
    }

    public static Unit unit(SimulatedUnit plc, Duration scan, Duration timeout) {
        return new Unit(
                plc.id(),
                plc.id(),
                "127.0.0.1",
                plc.port(),
                plc.unitId(),
                PROFILE,
                "default",
                scan,
                timeout,
                PROFILE.parameters());
    }

    /** The unit "a" of a fleet file, with these further keys and a profile of these. */
    public static Unit unitOf(String keys, String profile) {
        return FleetLoader.parse("units: [{id: a, profile: own, %s}]\nprofiles: [{id: own, %s}]"
                        .formatted(keys, profile.replace('\n', ' ')))
                .unit("a")
                .orElseThrow();
    }

    /** A PLC whose pressure is 111 and whose level is 222. */
    public RegisterBank plc(String id) {
        RegisterBank plc = simulator.addBank(id);
        plc.set(Area.INPUT, 5, 111);
        plc.set(Area.HOLDING, 100, 222, 702);
        return plc;
    }

    /** Scans these alone, and returns at once. */
    public void scan(List<Unit> units) {
        scanners.scan(units, 1);
    }

    /** Scans these alone, and returns once each has had a good scan. */
    public void scan(Unit... units) {
        scan(List.of(units));
        for (Unit unit : units) {
            first(
                    Snapshot.class,
                    snapshot ->
                            snapshot.unit().equals(unit.id()) && snapshot.bad().isEmpty());
        }
    }

    public <T> List<T> all(Class<T> type) {
        return sent.stream().filter(type::isInstance).map(type::cast).toList();
    }

    public List<Snapshot> snapshots(String unit) {
        return all(Snapshot.class).stream()
                .filter(snapshot -> snapshot.unit().equals(unit))
                .toList();
    }

    public <T> T first(Class<T> type, Predicate<T> wanted) {
        until(() -> all(type).stream().anyMatch(wanted));
        return all(type).stream().filter(wanted).findFirst().orElseThrow();
    }

    /** The first matching snapshot after those given so far. */
    public Snapshot next(String unit, Predicate<Snapshot> wanted) {
        int seen = snapshots(unit).size();
        until(() -> snapshots(unit).stream().skip(seen).anyMatch(wanted));
        return snapshots(unit).stream().skip(seen).filter(wanted).findFirst().orElseThrow();
    }

    public void letScansPass(String unit, int count) {
        int seen = snapshots(unit).size();
        until(() -> snapshots(unit).size() >= seen + count);
    }

    public PlcRequest request(String unit, PlcAction action) {
        Instant now = clock.instant();
        return new PlcRequest(
                Message.VERSION,
                "request-" + ids.incrementAndGet(),
                unit,
                now,
                now.plusSeconds(300),
                "skipper",
                "command-1",
                action);
    }

    /** A read that is no part of a command. */
    public PlcRequest onDemand(String unit, PlcAction action) {
        PlcRequest read = request(unit, action);
        return new PlcRequest(read.v(), read.id(), unit, read.time(), read.deadline(), "guest", null, action);
    }

    public PlcReply reply(PlcRequest request) {
        return first(PlcReply.class, reply -> reply.id().equals(request.id()));
    }

    /** The reply that says that the request's pulse is released. */
    public PlcReply released(PlcRequest request) {
        return first(PlcReply.class, reply -> reply.id().equals(request.id()) && reply.released());
    }

    /** The journal's writes as {@code action outcome}, once there are that many. */
    public List<String> journal(int count) {
        Supplier<List<String>> entries = () -> all(Event.class).stream()
                .filter(event -> event.kind() == Event.Kind.WRITE)
                .map(event -> event.details().get("action").asText() + " "
                        + event.details().get("outcome").asText())
                .toList();
        until(() -> entries.get().size() >= count);
        return entries.get();
    }

    public static List<Integer> written(SimulatedUnit plc) {
        return plc.writes().stream().map(Write::value).toList();
    }

    /** Makes a folder with the files that a poller killed at this moment would leave in its own. */
    public static Path copy(Path from, Path to) throws IOException {
        Files.createDirectory(to);
        try (Stream<Path> files = Files.list(from)) {
            for (Path file : files.toList()) {
                Files.copy(file, to.resolve(file.getFileName()));
            }
        }
        return to;
    }

    public static void until(Callable<Boolean> condition) {
        await().pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(60))
                .until(condition);
    }

    @Override
    public void close() throws InterruptedException {
        for (RequestExecutor executor : executors) {
            executor.shutDown(Duration.ZERO);
        }
        scanners.close();
        endpoints.protocols().close();
        simulator.close();
    }
}
