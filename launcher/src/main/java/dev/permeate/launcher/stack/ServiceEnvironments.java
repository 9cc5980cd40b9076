package dev.permeate.launcher.stack;

import dev.permeate.launcher.demo.TankSender;
import dev.permeate.launcher.folder.DataFolder;
import dev.permeate.launcher.http.LocalServer;
import dev.permeate.launcher.kafka.OutsideKafka;
import dev.permeate.launcher.postgres.DatabaseLogin;
import dev.permeate.launcher.process.ChildSpec;
import dev.permeate.launcher.process.Jvm;
import dev.permeate.launcher.process.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells each service where the others are. A secret goes only to the services that use it. */
final class ServiceEnvironments {
    private static final String TLS_CERT = "PERMEATE_TLS_CERT";
    private static final String SECRETS_KEY = "PERMEATE_SECRETS_KEY";
    static final String OPCUA_PORT = "PERMEATE_OPCUA_PORT";
    private static final String OPCUA_FOLDER = "PERMEATE_OPCUA_FOLDER";

    /** Settings that only the launcher may set. Above all, a stray PERMEATE_OPEN must not open a real fleet. */
    private static final Set<String> NOT_INHERITED = Set.of(
            "CLASSPATH",
            "PERMEATE_OPEN",
            "PERMEATE_SIMULATOR_URL",
            "PERMEATE_ACCESS",
            OPCUA_PORT,
            TankSender.TOKEN,
            "PERMEATE_HISTORY_TOKEN",
            "PERMEATE_HISTORY_TOKEN_FILE",
            DatabaseLogin.URL,
            DatabaseLogin.USER,
            DatabaseLogin.PASSWORD);

    /** The servers that the services use. */
    record Servers(String kafka, @Nullable DatabaseLogin database) {}

    private final StackOptions options;
    private final DataFolder folder;
    private final Scenario.Setup setup;
    private final Servers servers;
    private final Ports ports;
    private final Jvm jvm;
    private final Map<String, String> shared;
    private final Map<String, String> givenKey = new HashMap<>();
    private final int historyPort;

    ServiceEnvironments(
            StackOptions options,
            DataFolder folder,
            Scenario.Setup setup,
            Servers servers,
            Ports ports,
            Jvm jvm,
            Map<String, String> inherited) {
        this.options = options;
        this.folder = folder;
        this.setup = setup;
        this.servers = servers;
        this.ports = ports;
        this.jvm = jvm;
        this.historyPort = ports.reserve();
        this.shared = new HashMap<>(inherited);
        shared.keySet().removeAll(NOT_INHERITED);
        if (options.kafka == null) {
            // Settings meant for an outside broker would lock the services out of ours.
            shared.keySet().removeIf(name -> name.matches("KAFKA_(SECURITY|SASL|SSL)_.*"));
            shared.put("PERMEATE_REPLICATION", "1");
        }
        shared.put("KAFKA_BOOTSTRAP_SERVERS", servers.kafka());
        shared.put("PERMEATE_FLEET", Objects.toString(setup.fleet(), "none"));
        Stream.of(SECRETS_KEY, SECRETS_KEY + "_FILE")
                .filter(shared::containsKey)
                .forEach(name -> givenKey.put(name, shared.remove(name)));
    }

    /** The address that users open. */
    String url() {
        return (certificate() == null ? "http://" : "https://") + options.authority(options.port);
    }

    /** The gateway of a stack that serves on one address. */
    LocalServer gateway() {
        return new LocalServer(options.authority(options.port), certificate());
    }

    /** What a Kafka client in the launcher needs to reach the services' broker. */
    Map<String, Object> kafkaLogin() {
        return OutsideKafka.login(servers.kafka(), shared);
    }

    ChildSpec launch(Service service) throws IOException {
        int port = switch (service) {
            case API_GATEWAY -> options.port;
            case HISTORY_WRITER -> historyPort;
            default -> ports.reserve();
        };
        return launch(service, service.id(), port, Map.of());
    }

    ChildSpec replica(Service service, String name, Map<String, String> extra) throws IOException {
        Map<String, String> settings = new HashMap<>(Map.of("PERMEATE_INSTANCE", name));
        settings.putAll(extra);
        return launch(service, name, ports.reserve(), settings);
    }

    private ChildSpec launch(Service service, String name, int port, Map<String, String> extra) throws IOException {
        boolean gateway = service == Service.API_GATEWAY;
        InetAddress host = gateway ? options.address() : InetAddress.getLoopbackAddress();
        Map<String, String> environment = new HashMap<>(shared);
        environment.put("QUARKUS_HTTP_HOST", host.getHostAddress());
        environment.put("QUARKUS_HTTP_PORT", String.valueOf(port));
        environment.putAll(ownSettings(service, name));
        environment.putAll(extra);
        String address = (gateway && !host.isAnyLocalAddress() ? options.authority(port) : Ports.LOOPBACK + ":" + port);
        return new ChildSpec(
                name,
                ChildSpec.Role.SERVICE,
                jvm.command(service.id(), "-jar", service.jar().toString()),
                environment,
                // The user's working directory, so that a relative path in a setting means what they meant.
                Path.of("").toAbsolutePath(),
                address,
                new HealthProbe(new LocalServer(address, gateway ? certificate() : null)));
    }

    private Map<String, String> ownSettings(Service service, String name) throws IOException {
        Map<String, String> settings = new HashMap<>();
        settings.put(
                "PERMEATE_DATA",
                Files.createDirectories(folder.path().resolve(name)).toString());
        if (service == Service.API_GATEWAY || service == Service.ALARM_SERVICE) {
            settings.putAll(
                    givenKey.isEmpty()
                            ? Map.of(
                                    SECRETS_KEY + "_FILE",
                                    folder.secretFile("secrets-key").toString())
                            : givenKey);
        }
        switch (service) {
            case HISTORY_WRITER -> {
                if (servers.database() != null) {
                    settings.putAll(servers.database().environment());
                }
                if (options.database == null) {
                    settings.put(
                            "PERMEATE_DATABASE_READER_PASSWORD_FILE",
                            folder.secretFile("reader-password").toString());
                }
                settings.put(
                        "PERMEATE_HISTORY_TOKEN_FILE",
                        folder.secretFile("history-token").toString());
            }
            case API_GATEWAY -> {
                settings.put("PERMEATE_HISTORY_URL", "http://" + Ports.LOOPBACK + ":" + historyPort);
                settings.put(
                        "PERMEATE_HISTORY_TOKEN_FILE",
                        folder.secretFile("history-token").toString());
                settings.put("PERMEATE_OPEN", String.valueOf(setup.access() == null));
                if (!shared.containsKey(OPCUA_FOLDER)) {
                    settings.put(OPCUA_FOLDER, folder.path().resolve("opcua").toString());
                }
                // A further replica cannot have the same port.
                if (name.equals(service.id())) {
                    options.opcUaPort().ifPresent(port -> settings.put(OPCUA_PORT, port.toString()));
                }
                if (setup.access() != null) {
                    settings.put("PERMEATE_ACCESS", setup.access().toString());
                }
                if (setup.simulation() != null) {
                    settings.put(
                            "PERMEATE_SIMULATOR_URL",
                            "http://" + Ports.LOOPBACK + ":"
                                    + setup.simulation().controlPort());
                }
            }
            case ALARM_SERVICE -> {
                settings.put("PERMEATE_DISK", folder.path().toString());
                settings.put(
                        "PERMEATE_PROBLEMS_FILE",
                        folder.path().resolve("run").resolve(ProblemFile.FILE).toString());
            }
            case PLC_POLLER, DTS_ORCHESTRATOR -> {}
        }
        return settings;
    }

    private @Nullable Path certificate() {
        String file = shared.getOrDefault(TLS_CERT, "");
        return file.isEmpty() ? null : Path.of(file);
    }
}
