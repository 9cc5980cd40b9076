package dev.permeate.launcher.stack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.launcher.folder.DataFolder;
import dev.permeate.launcher.postgres.DatabaseLogin;
import dev.permeate.launcher.process.ChildSpec;
import dev.permeate.launcher.process.Jvm;
import dev.permeate.launcher.process.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServiceEnvironmentsTest {
    private static final Map<String, String> INHERITED = Map.of(
            "PERMEATE_OPEN",
            "true",
            "PERMEATE_SIMULATOR_URL",
            "http://127.0.0.1:1",
            "KAFKA_SASL_JAAS_CONFIG",
            "kafka-secret",
            DatabaseLogin.PASSWORD,
            "database-secret");

    @TempDir
    Path home;

    private final StackOptions options = new StackOptions();

    @BeforeEach
    void install() throws IOException {
        for (Service service : Service.values()) {
            Files.createFile(Files.createDirectories(home.resolve("services/" + service.id()))
                    .resolve("quarkus-run.jar"));
        }
        System.setProperty("permeate.home", home.toString());
    }

    @AfterEach
    void uninstall() {
        System.clearProperty("permeate.home");
    }

    @Test
    void aStrayVariableCannotOpenARealFleet() throws Exception {
        assertThat(launch(Service.API_GATEWAY).environment())
                .containsEntry("PERMEATE_OPEN", "false")
                .containsEntry("PERMEATE_ACCESS", "access.yaml")
                .doesNotContainKey("PERMEATE_SIMULATOR_URL");
    }

    @Test
    void onlyHistoryGetsTheDatabasePasswordAndNeverOnItsCommandLine() throws Exception {
        ChildSpec history = launch(Service.HISTORY_WRITER);
        assertThat(history.environment()).containsEntry(DatabaseLogin.PASSWORD, "database-secret");
        assertThat(history.command()).noneMatch(word -> word.contains("-secret"));
        assertThat(launch(Service.API_GATEWAY).environment()).doesNotContainValue("database-secret");
    }

    @Test
    void kafkaCredentialsGoOnlyToAnOutsideBroker() throws Exception {
        assertThat(launch(Service.PLC_POLLER).environment()).doesNotContainValue("kafka-secret");
        options.kafka = "kafka.example:9092";
        assertThat(launch(Service.PLC_POLLER).environment()).containsEntry("KAFKA_SASL_JAAS_CONFIG", "kafka-secret");
    }

    @Test
    void onlyTheGatewayListensBeyondLoopback() throws Exception {
        options.host = "0.0.0.0";
        for (Service service : Service.values()) {
            assertThat(launch(service).environment())
                    .containsEntry("QUARKUS_HTTP_HOST", service == Service.API_GATEWAY ? "0.0.0.0" : "127.0.0.1");
        }
    }

    private ChildSpec launch(Service service) throws Exception {
        try (DataFolder folder = DataFolder.open(home.resolve("data"));
                Ports ports = new Ports()) {
            Scenario.Setup setup = new Scenario.Setup(Path.of("fleet.yaml"), Path.of("access.yaml"), null);
            ServiceEnvironments.Servers servers = new ServiceEnvironments.Servers(
                    "kafka.example:9092", DatabaseLogin.parse("postgresql://db.example", INHERITED));
            return new ServiceEnvironments(
                            options, folder, setup, servers, ports, new Jvm(INHERITED, 1, home), INHERITED)
                    .launch(service);
        }
    }
}
