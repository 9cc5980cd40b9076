package dev.permeate.systemtests.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.systemtests.SelfSigned;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Cli;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.Slapd;
import dev.permeate.systemtests.harness.Sql;
import dev.permeate.systemtests.harness.Waiting;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;

/**
 * The real processes, started on loopback from the deployment files: Compose's Kafka, set-up, simulator and services,
 * a second replica of each service from the Kubernetes base, and a boat's poller.
 */
final class Installation implements AutoCloseable {
    static final String WEBHOOK_SECRET = "only the alarm service knows";
    static final String BOAT = "boat";
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    private static final String PUBLIC_NAME = "kafka.fleet.example";
    private static final Duration START_LIMIT = Duration.ofMinutes(5);

    /** @param host its name in the network */
    record Running(String host, Workload workload, Loopback network, Cli process) {
        Http http() {
            return network.http(host, Integer.parseInt(workload.environment().get("QUARKUS_HTTP_PORT")));
        }
    }

    final ComposeFile compose;
    final Loopback composeNetwork;
    final Loopback cluster;
    final List<Running> services = new ArrayList<>();

    private final Path folder;
    private final Sql database;
    private final Deque<Cli> servers = new ArrayDeque<>();

    /** @param database an empty one, since no PostgreSQL image can be started here */
    Installation(Path folder, Sql database) {
        this.folder = folder;
        this.database = database;
        composeNetwork = new Loopback(folder.resolve("compose"));
        cluster = new Loopback(folder.resolve("cluster"));
        compose = new ComposeFile(Map.of(
                        "POSTGRES_PASSWORD",
                        database.password(),
                        "FLEET_FOLDER",
                        "fleet",
                        "WEBHOOK_SECRET",
                        WEBHOOK_SECRET,
                        "LDAP_PASSWORD",
                        Slapd.SEARCH_PASSWORD,
                        "KAFKA_PUBLIC_NAME",
                        PUBLIC_NAME,
                        "KAFKA_TLS_FOLDER",
                        "tls"))
                .overriding("kafka", "deploy/compose/publish-kafka.yml");
    }

    /** Runs the one-shot service, and returns what it printed. */
    String setUp() throws IOException {
        Workload setup = compose.workload("setup");
        Path home =
                Path.of(DeployFiles.find("^WORKDIR (/var\\S+)", dockerfile()).get(0));
        Path directory = Files.createTempDirectory(folder, "setup");
        for (Map.Entry<String, String> mount : setup.mounts().entrySet()) {
            if (Path.of(mount.getKey()).startsWith(home)) {
                Files.createSymbolicLink(
                        directory.resolve(home.relativize(Path.of(mount.getKey()))),
                        composeNetwork.volume(mount.getValue()));
            }
        }
        String script = DeployFiles.path("deploy/compose")
                .resolve(setup.command().get(0))
                .toString();
        Map<String, String> environment = new HashMap<>(setup.environment());
        environment.put("PATH", DeployFiles.path("") + ":" + System.getenv("PATH"));
        try (Cli run = new Cli(List.of(script), environment, directory)) {
            Cli.Result result = run.awaitExit();
            assertThat(result.status()).as(result.err()).isZero();
            return result.out();
        }
    }

    /** The broker that the launcher embeds, with the settings that the image would make of the variables. */
    void startKafka() throws IOException {
        Workload kafka = compose.workload("kafka");
        for (String port : DeployFiles.find(":(\\d+)", kafka.environment().get("KAFKA_LISTENERS"))) {
            composeNetwork.listen("kafka", Integer.parseInt(port), 1);
        }
        int published = compose.publishedPort("kafka");
        composeNetwork.route(PUBLIC_NAME, published, composeNetwork.address("kafka", published));
        SelfSigned tls = SelfSigned.make(folder.resolve("kafka.p12"));
        Files.writeString(composeNetwork.volume("tls").resolve("kafka.pem"), tls.key() + tls.certificate());
        Files.writeString(composeNetwork.volume("fleet").resolve("kafka-ca.pem"), tls.certificate());
        Properties settings = new Properties();
        composeNetwork.environment("kafka", kafka).forEach((name, value) -> settings.put(kafkaSetting(name), value));
        Path file = folder.resolve("kafka.properties");
        try (Writer out = Files.newBufferedWriter(file)) {
            settings.store(out, null);
        }
        Path launcher = DeployFiles.path("launcher/target");
        servers.push(new Cli(
                List.of(
                        JAVA,
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-Xmx512m",
                        "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                        "-cp",
                        launcher.resolve("classes") + ":" + launcher.resolve("lib/*"),
                        "dev.permeate.launcher.kafka.Broker",
                        file.toString()),
                Map.of(),
                folder));
    }

    static String kafkaSetting(String variable) {
        return variable.substring("KAFKA_".length())
                .toLowerCase(Locale.ROOT)
                .replace("___", "-")
                .replace('_', '.');
    }

    Admin kafkaAdmin() {
        return Admin.create(
                Map.of("bootstrap.servers", composeNetwork.address("kafka", 9092), "default.api.timeout.ms", (int)
                        START_LIMIT.toMillis()));
    }

    /** Returns the simulator's fleet file, with its addresses mapped. */
    JsonNode startSimulator() {
        List<String> command = new ArrayList<>(compose.workload("simulator").command());
        int units = Integer.parseInt(command.get(command.indexOf("--units") + 1));
        Map.of("--port", units, "--control-port", 1).forEach((flag, count) -> {
            int at = command.indexOf(flag) + 1;
            command.set(
                    at, String.valueOf(composeNetwork.listen("simulator", Integer.parseInt(command.get(at)), count)));
        });
        command.set(command.indexOf("0.0.0.0"), Loopback.ADDRESS);
        command.set(0, DeployFiles.path(command.get(0)).toString());
        servers.push(new Cli(command, Map.of(), folder));

        JsonNode fleet = DeployFiles.yaml(DeployFiles.path("deploy/compose/simulated/fleet.yaml"));
        for (JsonNode unit : fleet.get("units")) {
            String[] address = composeNetwork
                    .address(unit.get("host").asText(), unit.get("port").asInt())
                    .split(":");
            unit.withObject("").put("host", address[0]).put("port", Integer.parseInt(address[1]));
        }
        return fleet;
    }

    void startServices() throws Exception {
        String boatPassword = UUID.randomUUID().toString();
        try (Admin admin = kafkaAdmin()) {
            ScramCredentialInfo scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
            admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion("aurora", scram, boatPassword)))
                    .all()
                    .get();
        }
        Map<String, Workload> composed = new LinkedHashMap<>();
        Child.SERVICES.forEach(name -> composed.put(name, compose.workload(name)));
        composed.put(BOAT, DeployFiles.boatPoller(boatPassword));
        start(composeNetwork, composed, compose.workload("postgres"));

        Manifests manifests = Manifests.unrendered();
        Map<String, String> secrets = Map.of(
                "permeate/database-password",
                database.password(),
                "permeate/history-token",
                UUID.randomUUID().toString(),
                "permeate/secrets-key",
                Files.readString(composeNetwork.volume("key").resolve("secrets-key")),
                "permeate/reader-password",
                Files.readString(composeNetwork.volume("secrets").resolve("reader-password")),
                "permeate-notifications/WEBHOOK_SECRET",
                WEBHOOK_SECRET,
                "permeate-gateway/LDAP_PASSWORD",
                Slapd.SEARCH_PASSWORD);
        cluster.alias("permeate-fleet", composeNetwork.volume("fleet"));
        cluster.alias("permeate-access", composeNetwork.volume("access"));
        cluster.route(
                "kafka",
                manifests.container("kafka").getPorts().get(0).getContainerPort(),
                composeNetwork.address("kafka", 9092));
        start(
                cluster,
                Child.SERVICES.stream()
                        .collect(Collectors.toMap(name -> name, name -> manifests.workload(name, secrets))),
                manifests.workload("postgres", secrets));

        for (Running service : services) {
            Waiting.until(
                    () -> service.host() + " to be ready:\n" + service.process().out(),
                    START_LIMIT,
                    () -> isReady(service));
        }
    }

    Running service(Loopback network, String host) {
        return services.stream()
                .filter(one -> one.network() == network && one.host().equals(host))
                .findFirst()
                .orElseThrow();
    }

    private void start(Loopback network, Map<String, Workload> workloads, Workload postgres) throws IOException {
        network.route("postgres", 5432, URI.create(database.url()).getAuthority());
        workloads.forEach((host, workload) ->
                network.listen(host, Integer.parseInt(workload.environment().get("QUARKUS_HTTP_PORT")), 1));
        for (Map.Entry<String, Workload> entry : workloads.entrySet()) {
            Workload workload = entry.getValue();
            Map<String, String> environment = network.environment(entry.getKey(), workload);
            if (workload.name().equals(Child.HISTORY)) {
                useOurDatabase(environment, postgres.environment());
            }
            List<String> command = new ArrayList<>(workload.command());
            if (command.isEmpty()) {
                command.add("java");
                environment.put(
                        "JDK_JAVA_OPTIONS",
                        DeployFiles.find("JDK_JAVA_OPTIONS=\"(.*)\"", dockerfile())
                                .get(0));
            }
            command.set(0, JAVA);
            // MaxRAM is what a container's memory limit would tell the JVM.
            command.addAll(List.of(
                    "-XX:MaxRAM=768m",
                    "-jar",
                    DeployFiles.path(workload.name() + "/target/quarkus-app/quarkus-run.jar")
                            .toString()));
            services.add(new Running(entry.getKey(), workload, network, new Cli(command, environment, folder)));
        }
    }

    /** The settings must match those of the PostgreSQL container; then the test's database takes its place. */
    private void useOurDatabase(Map<String, String> history, Map<String, String> postgres) {
        assertThat(history)
                .containsEntry(
                        "PERMEATE_DATABASE_URL", database.url().replaceAll("[^/]*$", "") + postgres.get("POSTGRES_DB"))
                .containsEntry("PERMEATE_DATABASE_USER", postgres.get("POSTGRES_USER"))
                .containsEntry("PERMEATE_DATABASE_PASSWORD", postgres.get("POSTGRES_PASSWORD"));
        history.put("PERMEATE_DATABASE_URL", database.url());
        history.put("PERMEATE_DATABASE_USER", database.user());
    }

    private static boolean isReady(Running service) {
        if (!service.process().process().isAlive()) {
            throw new AssertionError(service.host() + " ended:\n"
                    + service.process().out() + service.process().err());
        }
        try {
            return service.http().get("/q/health/ready").status() == 200;
        } catch (UncheckedIOException notListening) {
            return false;
        }
    }

    private static String dockerfile() {
        return DeployFiles.text(DeployFiles.path("Dockerfile"));
    }

    @Override
    public void close() {
        List<Cli> all = Stream.concat(services.stream().map(Running::process), servers.stream())
                .toList();
        all.forEach(one -> one.process().destroyForcibly());
        all.forEach(Cli::close);
    }
}
