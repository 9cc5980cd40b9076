package dev.permeate.launcher.stack;

import dev.permeate.launcher.access.FirstAdmin;
import dev.permeate.launcher.backup.NightlyBackup;
import dev.permeate.launcher.backup.RestoredTopics;
import dev.permeate.launcher.backup.RunningBackup;
import dev.permeate.launcher.backup.SettingsFiles;
import dev.permeate.launcher.demo.TankSender;
import dev.permeate.launcher.folder.DataFolder;
import dev.permeate.launcher.folder.FileTrees;
import dev.permeate.launcher.http.LocalServer;
import dev.permeate.launcher.kafka.EmbeddedKafka;
import dev.permeate.launcher.kafka.OutsideKafka;
import dev.permeate.launcher.postgres.DatabaseLogin;
import dev.permeate.launcher.postgres.EmbeddedPostgres;
import dev.permeate.launcher.process.ChildSpec;
import dev.permeate.launcher.process.CommandException;
import dev.permeate.launcher.process.Jvm;
import dev.permeate.launcher.process.Ports;
import dev.permeate.launcher.process.Supervisor;
import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Runs the whole stack on this machine until it is told to stop. */
final class LocalStack {
    private static final String SIMULATOR = "simulator";
    private static final String MAIN_CLASS = "dev.permeate.launcher.Permeate";

    private final StackOptions options;
    private final Scenario scenario;
    private final PrintWriter out;
    private final PrintWriter err;
    private final Map<String, String> environment = new HashMap<>(System.getenv());
    private Optional<NightlyBackup.Plan> backups = Optional.empty();
    private int units;

    LocalStack(StackOptions options, Scenario scenario, CommandLine command) {
        this.options = options;
        this.scenario = scenario;
        this.out = command.getOut();
        this.err = command.getErr();
        environment.putAll(new V1Settings(System.getenv()).serviceEnvironment(options.debug));
        // Otherwise the C library gives nearly every thread of a JVM its own pool of memory.
        environment.putIfAbsent("MALLOC_ARENA_MAX", "2");
    }

    int run() throws IOException, InterruptedException {
        DatabaseLogin outside = options.database == null ? null : DatabaseLogin.parse(options.database, environment);
        options.services().forEach(Service::jar);
        Path data = Objects.requireNonNullElse(options.data, scenario.defaultFolder());
        backups = options.backups.plan(data);
        units = scenario.units(data);
        try (DataFolder folder = DataFolder.open(data);
                Ports ports = new Ports()) {
            Ports.requireFree(options.address(), options.port, "--port");
            options.opcUaPort().ifPresent(this::requireFreeForOpcUa);
            Optional.ofNullable(options.databasePort).ifPresent(port -> requireFreeForDatabase(port, ports));
            if (options.kafka != null) {
                OutsideKafka.requireReachable(options.kafka);
            }
            if (outside != null) {
                outside.warnings().forEach(warning -> err.println(warning + "."));
                outside.tryLogin().ifPresent(reason -> err.println(reason + " History starts once it answers."));
            }
            supervise(folder, ports, outside);
        }
        return 0;
    }

    private void requireFreeForOpcUa(int port) {
        if (port == options.port) {
            throw new CommandException("--opcua-port and --port must differ, and both are " + port + ".");
        }
        Ports.requireFree(options.address(), port, "--opcua-port");
    }

    private void requireFreeForDatabase(int port, Ports ports) {
        if (options.database != null) {
            throw new CommandException(
                    "--database-port is for the embedded PostgreSQL. With --database, put the port in its URL.");
        } else if (port == options.port
                || options.opcUaPort().filter(other -> other == port).isPresent()) {
            throw new CommandException(
                    "--database-port must differ from the other ports, and " + port + " is given twice.");
        }
        Ports.requireFree(InetAddress.getLoopbackAddress(), port, "--database-port");
        ports.keep(port);
    }

    private void supervise(DataFolder folder, Ports ports, @Nullable DatabaseLogin outside)
            throws IOException, InterruptedException {
        Scenario.Setup setup = scenario.prepare(folder, ports);
        SettingsFiles.note(folder.path(), setup.fleet(), setup.access());
        if (outside != null) {
            folder.run().write(RunningBackup.OUTSIDE_DATABASE, "");
        }
        try (Supervisor supervisor = new Supervisor(folder.run(), folder.logs(), err);
                BackgroundJobs upkeep = new BackgroundJobs(supervisor, folder, units, err);
                StopSignal ignored = new StopSignal(supervisor, err)) {
            if (setup.access() != null && options.services().contains(Service.API_GATEWAY)) {
                admit(setup.access());
            }
            out.println("Starting Permeate, with its data and logs in " + folder.path());
            ServiceEnvironments wiring = start(supervisor, upkeep, folder, ports, setup, outside);
            try (TankSender tanks = tankSender(setup, wiring)) {
                if (supervisor.awaitReady(name -> true) && upkeep.awaitHistory()) {
                    if (tanks != null && options.services().contains(Service.PLC_POLLER)) {
                        tanks.awaitLevel("wm-1");
                    }
                    options.opcUaPort()
                            .ifPresent(port ->
                                    out.println("OPC UA is at opc.tcp://" + options.authority(port) + "/permeate"));
                    out.println("Permeate is ready at " + wiring.url());
                    backups.ifPresent(plan -> upkeep.startBackups(plan, environment));
                }
                supervisor.awaitStop();
            }
        }
    }

    /** Null unless this is a demo whose gateway would take the levels. */
    private @Nullable TankSender tankSender(Scenario.Setup setup, ServiceEnvironments wiring) {
        if (setup.simulation() == null || !options.services().contains(Service.API_GATEWAY)) {
            return null;
        }
        String token = setup.access() == null
                ? null
                : environment.getOrDefault(TankSender.TOKEN, "").strip();
        if (token != null && !token.matches("\\p{Graph}+")) {
            out.println("The tanks show no level. For that, put a token with the role operate in " + TankSender.TOKEN
                    + ".");
            return null;
        }
        LocalServer simulator =
                new LocalServer(Ports.LOOPBACK + ":" + setup.simulation().controlPort(), null);
        return new TankSender(simulator, wiring.gateway(), wiring.kafkaLogin(), token, err).start();
    }

    /** Everything starts at once, but for history-writer: the services wait for Kafka by themselves. */
    private ServiceEnvironments start(
            Supervisor supervisor,
            BackgroundJobs upkeep,
            DataFolder folder,
            Ports ports,
            Scenario.Setup setup,
            @Nullable DatabaseLogin outside)
            throws IOException, InterruptedException {
        Path temporary = folder.cache().resolve("tmp");
        FileTrees.delete(temporary);
        Jvm jvm = new Jvm(environment, units, Files.createDirectories(temporary));
        String kafka = options.kafka;
        if (kafka == null) {
            ChildSpec broker = EmbeddedKafka.launch(folder, ports, jvm, serverEnvironment());
            supervisor.require(broker, EmbeddedKafka.remedy(folder));
            kafka = broker.address();
        } else {
            folder.run().write("kafka.address", kafka + "\n");
        }
        if (setup.simulation() != null) {
            supervisor.require(simulator(setup.simulation(), folder, jvm));
        }
        Set<Service> services = options.services();
        boolean history = services.remove(Service.HISTORY_WRITER);
        EmbeddedPostgres postgres = history && outside == null
                ? new EmbeddedPostgres(
                        folder, Objects.requireNonNullElseGet(options.databasePort, ports::reserve), environment)
                : null;
        ServiceEnvironments.Servers servers =
                new ServiceEnvironments.Servers(kafka, postgres == null ? outside : postgres.database());
        ServiceEnvironments wiring = new ServiceEnvironments(options, folder, setup, servers, ports, jvm, environment);
        if (RestoredTopics.isDue(folder.path()) && supervisor.awaitReady(EmbeddedKafka.NAME::equals)) {
            RestoredTopics.prepare(folder.path(), wiring.kafkaLogin(), options.kafka == null);
        }
        if (options.controlled) {
            ReplicaRequests.obey(System.in, wiring, supervisor, err);
        }
        for (Service service : services) {
            supervisor.require(wiring.launch(service));
        }
        ChildSpec writer = history ? wiring.launch(Service.HISTORY_WRITER) : null;
        upkeep.start(options.kafka == null ? kafka : null, postgres, writer);
        return wiring;
    }

    private void admit(Path access) throws IOException {
        FirstAdmin.createIfMissing(access).ifPresent(password -> {
            out.println("Created the user " + FirstAdmin.NAME + ". Password (shown only now): " + password);
            out.println("Add others to " + access + " with 'permeate user add'.");
        });
    }

    private ChildSpec simulator(Scenario.Simulation simulation, DataFolder folder, Jvm jvm) {
        List<String> command = jvm.command(
                SIMULATOR,
                MAIN_CLASS,
                "simulate",
                "--units=" + simulation.units(),
                "--port=" + simulation.firstPort(),
                "--control-port=" + simulation.controlPort(),
                "--speed=" + BigDecimal.valueOf(simulation.speed()).toPlainString());
        return new ChildSpec(
                SIMULATOR,
                ChildSpec.Role.SERVER,
                command,
                serverEnvironment(),
                folder.path(),
                Ports.LOOPBACK + ":" + simulation.controlPort(),
                pid -> Ports.accepts(Ports.LOOPBACK, simulation.controlPort()));
    }

    /** For the children that run from the launcher's own class path, and need none of our settings. */
    private Map<String, String> serverEnvironment() {
        Map<String, String> plain = new HashMap<>(environment);
        plain.keySet().removeIf(name -> name.startsWith("PERMEATE_") || name.startsWith("KAFKA_"));
        plain.put("CLASSPATH", System.getProperty("java.class.path"));
        return plain;
    }
}
