package dev.permeate.systemtests.harness;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.message.Json;
import dev.permeate.simulator.SimulatedUnit;
import dev.permeate.simulator.Simulator;
import io.restassured.specification.RequestSpecification;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The real launcher and its children, on a temporary folder, against a simulator in this process.
 * {@code -Dpermeate.keep} leaves the folder behind.
 */
public final class Stack implements AutoCloseable {
    public static final String TRUSTING_LOOPBACK = "trusted_networks: [{cidr: 127.0.0.1/32, roles: [admin]}]\n";

    /** Well above the second within which a service promises to notice an edit. */
    private static final Duration RELOAD = Duration.ofSeconds(2);

    private static final int LOG_LINES = 15;

    private final StackBuilder choices;
    private final Path folder = Waiting.unchecked(() -> Files.createTempDirectory("permeate-stack"));
    private final FleetFile fleet = new FleetFile(folder.resolve("fleet.yaml"));
    private final Simulator simulator = Simulator.start();
    private final Map<String, Child> children = new ConcurrentHashMap<>();
    private final Set<String> services = ConcurrentHashMap.newKeySet();
    private final AtomicInteger replicas = new AtomicInteger();
    private @Nullable Containers containers;
    private @Nullable Cli launcher;
    private @Nullable Topics topics;
    private String url = "";

    Stack(StackBuilder choices) {
        this.choices = choices;
    }

    /** The one stack that tests share. Never close it, or kill its children. Its units go after each test class. */
    public static Stack shared() {
        return Stacks.shared();
    }

    public static StackBuilder builder() {
        return new StackBuilder();
    }

    void start() {
        Stacks.opened(this);
        services.addAll(choices.services);
        replaceAccess(choices.access);
        enter(choices.units);
        containers = choices.containers ? Containers.startIfEngineAnswers().orElse(null) : null;
        launch();
    }

    /** Runs the launcher again on the same files, after the test has stopped it. The addresses change. */
    public void startAgain() {
        topics().close();
        launcher().close();
        launch();
    }

    private void launch() {
        List<String> arguments = new ArrayList<>(List.of(
                "run",
                "--controlled",
                "--config=" + fleet.path(),
                "--data=" + data(),
                "--access=" + accessFile(),
                "--port=" + Cli.freePort(),
                "--only=" + (services.isEmpty() ? "none" : String.join(",", services))));
        Map<String, String> environment = new HashMap<>(choices.environment);
        if (containers != null) {
            arguments.addAll(List.of("--kafka=" + containers.kafka(), "--database=" + sql().url()));
            environment.put("PERMEATE_DATABASE_USER", sql().user());
            environment.put("PERMEATE_DATABASE_PASSWORD", sql().password());
        }
        arguments.addAll(choices.arguments);
        launcher = Cli.start(folder, environment, arguments.toArray(String[]::new));
        url = launcher.awaitReady();
        topics = new Topics(child(Child.KAFKA).address());
    }

    /** Adds a unit, and returns once every running service knows it and it has been scanned. */
    public <U extends SimulatedUnit> U add(UnitSpec<U> spec) {
        U unit = spec.create(simulator);
        editFleet(content -> spec.enter(unit, content, folder));
        awaitLink(spec, unit);
        return unit;
    }

    /** The same for many units, with one edit of the file. */
    public List<SimulatedUnit> addAll(List<? extends UnitSpec<?>> specs) {
        List<SimulatedUnit> units = enter(specs);
        editFleet(content -> {});
        for (int i = 0; i < specs.size(); i++) {
            awaitLink(specs.get(i), units.get(i));
        }
        return units;
    }

    public void remove(String unit) {
        editFleet(content -> FleetFile.remove(content, unit));
    }

    /** Edits the fleet file as a tree, and returns once every running service has reloaded it. */
    public void editFleet(Consumer<ObjectNode> edit) {
        int revision = fleet.edit(edit);
        long written = System.nanoTime();
        for (String name : services) {
            Waiting.until(name + " to reload the fleet", () -> hasReloaded(child(name), revision, written));
        }
    }

    /** The gateway notices within a second or so: wait for the effect. */
    public void replaceAccess(String yaml) {
        Folders.replace(accessFile(), yaml);
    }

    /** The gateway, with no credentials: by default, loopback is trusted as admin. */
    public Http http() {
        return new Http(url);
    }

    /** The same through REST Assured. */
    public RequestSpecification given() {
        return Rest.given(url);
    }

    public String url() {
        return url;
    }

    public String opcUaUrl() {
        return "opc.tcp://127.0.0.1:" + choices.opcUaPort + "/permeate";
    }

    public Topics topics() {
        return Objects.requireNonNull(topics);
    }

    public Sql sql() {
        return containers == null ? Sql.embedded(data()) : containers.database();
    }

    public Simulator simulator() {
        return simulator;
    }

    public Cli launcher() {
        return Objects.requireNonNull(launcher);
    }

    /** Whether the service was started, given {@code -Dpermeate.only}. */
    public boolean has(String service) {
        return services.contains(service);
    }

    /** @param name one of {@link Child}'s constants */
    public Child child(String name) {
        return children.computeIfAbsent(name, any -> new Child(data(), name));
    }

    /**
     * Starts one more of a service, with its own port and folder, and returns once it is ready. It is supervised like
     * the rest: end it with {@code hold().terminate()}.
     */
    public Child addReplica(String service, Map<String, String> environment) {
        String name = service + "-" + (replicas.incrementAndGet() + 1);
        launcher()
                .type(Json.tree(Map.of("service", service, "name", name, "environment", environment))
                        .toString());
        Child replica = child(name).awaitReady();
        services.add(name);
        return replica;
    }

    /** Holds the fleet, profile and access files. */
    public Path folder() {
        return folder;
    }

    public Path data() {
        return choices.data == null ? folder.resolve("data") : choices.data;
    }

    public Path fleetFile() {
        return fleet.path();
    }

    public Path accessFile() {
        return folder.resolve("access.yaml");
    }

    /** The end of every log. */
    public String logs() {
        StringBuilder text =
                new StringBuilder("--- launcher, in " + folder + "\n" + (launcher == null ? "" : launcher.err()));
        for (String name : Stream.concat(services.stream().sorted(), Stream.of(Child.KAFKA, Child.POSTGRES))
                .toList()) {
            text.append("\n--- " + name + "\n")
                    .append(Folders.tail(data().resolve("logs/" + name + ".log"), LOG_LINES));
        }
        return text.toString();
    }

    @Override
    public void close() {
        if (!Stacks.closed(this, logs())) {
            return;
        }
        try (simulator;
                Containers servers = containers;
                Cli process = launcher;
                Topics clients = topics) {
            services.clear();
        } finally {
            if (System.getProperty("permeate.keep") == null) {
                Folders.delete(folder);
            }
        }
    }

    /** Leaves the stack as it started, so that one test class's units do not slow the next. */
    void reset() {
        topics().close();
        if (!fleet.isEmpty()) {
            editFleet(ObjectNode::removeAll);
        }
        if (!Folders.read(accessFile()).equals(choices.access)) {
            replaceAccess(choices.access);
            if (has(Child.GATEWAY)) {
                Waiting.sleep(RELOAD);
                http().await("/api/v2/units", units -> true);
            }
        }
    }

    private List<SimulatedUnit> enter(List<? extends UnitSpec<?>> specs) {
        List<SimulatedUnit> units = specs.stream()
                .<SimulatedUnit>map(spec -> spec.create(simulator))
                .toList();
        fleet.edit(content -> {
            for (int i = 0; i < specs.size(); i++) {
                specs.get(i).enter(units.get(i), content, folder);
            }
        });
        return units;
    }

    /** A gateway that wants a login for its metrics cannot be asked, so it is given time. */
    private boolean hasReloaded(Child service, int revision, long written) {
        try {
            return !service.isActive()
                    || service.metric("permeate_fleet_crc")
                            .map(checksum -> fleet.includes(checksum.longValue(), revision))
                            .orElseGet(() -> System.nanoTime() - written > RELOAD.toNanos());
        } catch (UncheckedIOException restarting) {
            return false;
        }
    }

    private void awaitLink(UnitSpec<?> spec, SimulatedUnit unit) {
        if (!spec.expectsLink()
                || services.stream()
                        .noneMatch(name ->
                                name.startsWith(Child.POLLER) && child(name).isActive())) {
            return;
        }
        Waiting.until("a scan of " + unit.id(), () -> unit.requests() > 0);
        String path = "/api/v2/units/" + unit.id();
        if (child(Child.GATEWAY).isActive() && Folders.read(accessFile()).contains(TRUSTING_LOOPBACK)) {
            http().await(path, state -> state.path("link").asText().equals("up"));
        }
    }
}
