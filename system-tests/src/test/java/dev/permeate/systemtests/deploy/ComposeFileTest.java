package dev.permeate.systemtests.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.Json;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Cli;
import dev.permeate.systemtests.harness.Peers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

class ComposeFileTest {
    private final ComposeFile compose = new ComposeFile(Map.of("POSTGRES_PASSWORD", "chosen"));

    @TempDir
    Path folder;

    @Test
    void composeAcceptsItWithEveryProfileAndOverride() throws IOException {
        Cli.Result result = config(
                Map.of(
                        "POSTGRES_PASSWORD",
                        "chosen",
                        "KAFKA_PUBLIC_NAME",
                        "kafka.fleet.example",
                        "KAFKA_TLS_FOLDER",
                        folder.toString()),
                "--file=docker-compose.yml",
                "--file=deploy/compose/publish-kafka.yml",
                "--file=deploy/compose/publish-grafana.yml",
                "--file=deploy/compose/opcua.yml",
                "--profile=simulator",
                "--profile=monitoring");

        assertThat(result.status()).as(result.err()).isZero();
        assertThat(result.out())
                .contains("grafana:", "simulator:", "BOATS://kafka.fleet.example:9094", "127.0.0.1:4840:4840");
    }

    @Test
    void composeRefusesItWithoutADatabasePassword() throws IOException {
        Cli.Result result = config(Map.of("POSTGRES_PASSWORD", ""), "--file=docker-compose.yml");

        assertThat(result.status()).isNotZero();
        assertThat(result.err()).contains("Set POSTGRES_PASSWORD");
    }

    @Test
    void eachSecretReachesOnlyTheServicesThatReadItWhateverItsName() throws IOException {
        Path gateway = Files.writeString(folder.resolve("gateway.env"), "ANY_DIRECTORY='pa$$word'\n");
        Path notifications = Files.writeString(folder.resolve("notifications.env"), "ANY_PAGER=one\n");
        Cli.Result result = config(
                Map.of(
                        "POSTGRES_PASSWORD", "chosen",
                        "LDAP_PASSWORD", "two",
                        "WEBHOOK_SECRET", "three",
                        "GATEWAY_SECRETS", gateway.toString(),
                        "NOTIFICATION_SECRETS", notifications.toString()),
                "--file=docker-compose.yml");
        assertThat(result.status()).as(result.err()).isZero();
        JsonNode services = Json.tree(new Yaml().load(result.out())).get("services");

        Map.of(
                        "LDAP_PASSWORD", List.of(Child.GATEWAY),
                        "ANY_DIRECTORY", List.of(Child.GATEWAY),
                        "WEBHOOK_SECRET", List.of(Child.ALARMS, "setup"),
                        "ANY_PAGER", List.of(Child.ALARMS, "setup"))
                .forEach((variable, readers) -> assertThat(compose.names())
                        .as(variable)
                        .filteredOn(
                                name -> services.path(name).path("environment").hasNonNull(variable))
                        .hasSameElementsAs(readers));
        // What Compose prints is a Compose file again, in which each dollar sign is doubled.
        assertThat(services.at("/api-gateway/environment/ANY_DIRECTORY").asText())
                .isEqualTo("pa$$$$word");
    }

    @Test
    void everyMailSettingOfTheManualIsPassedOn() throws IOException {
        List<String> settings = Pattern.compile("QUARKUS_MAILER_\\w+")
                .matcher(Files.readString(DeployFiles.path("docs/notifications.md")))
                .results()
                .map(MatchResult::group)
                .toList();
        JsonNode passed =
                DeployFiles.yaml(DeployFiles.path("docker-compose.yml")).at("/services/alarm-service/environment");

        assertThat(settings).isNotEmpty().allMatch(passed::has);
    }

    @Test
    void onlyTheGatewayIsPublished() {
        assertThat(compose.names())
                .filteredOn(name -> compose.service(name).has("ports"))
                .containsExactly(Child.GATEWAY);
    }

    @Test
    void whatKeepsRunningIsCheckedAndRestarted() {
        assertThat(compose.names()).filteredOn(name -> !name.equals("setup")).allSatisfy(name -> {
            assertThat(compose.service(name).at("/healthcheck/test")).isNotEmpty();
            assertThat(compose.service(name).path("restart").asText()).isEqualTo("unless-stopped");
        });
    }

    @Test
    void theImagesAreOfThisVersionAndNotRunAsRoot() {
        String version = DeployFiles.find("<version>(.*)</version>", DeployFiles.text(DeployFiles.path("pom.xml")))
                .get(0);
        Manifests manifests = Manifests.unrendered();

        assertThat(Child.SERVICES)
                .allSatisfy(name -> assertThat("permeate-" + name + ":" + version)
                        .isEqualTo(compose.service(name).path("image").asText())
                        .isEqualTo(manifests.container(name).getImage()));
        assertThat(DeployFiles.find("^USER (.*)", DeployFiles.text(DeployFiles.path("Dockerfile"))))
                .containsExactly("10001:10001");
    }

    @Test
    void theImagesBuildIsGivenEveryModule() {
        List<String> given = DeployFiles.find("^!(.*)", DeployFiles.text(DeployFiles.path(".dockerignore")));

        assertThat(given).allSatisfy(name -> assertThat(DeployFiles.path(name)).exists());
        assertThat(DeployFiles.find("<module>(.*)</module>", DeployFiles.text(DeployFiles.path("pom.xml"))))
                .isNotEmpty()
                .allSatisfy(module -> assertThat(given).contains(module + "/pom.xml"));
    }

    @Test
    void theExampleFleetLoadsAndNamesNoRealHost() {
        assertThat(FleetLoader.load(DeployFiles.path("deploy/fleet/fleet.yaml"))
                        .units()
                        .values())
                .isNotEmpty()
                .allMatch(unit -> unit.host().endsWith(".example"));
    }

    private Cli.Result config(Map<String, String> variables, String... options) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Peers.program("docker-compose").toString(), "--env-file=" + Files.createFile(folder.resolve("env"))));
        command.addAll(List.of(options));
        command.add("config");
        try (Cli cli = new Cli(command, variables, DeployFiles.path(""))) {
            return cli.awaitExit();
        }
    }
}
