package dev.permeate.systemtests.poller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.certificate.CertificateFiles;
import dev.permeate.contracts.certificate.TrustFolder;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.RegisterBank;
import dev.permeate.simulator.Simulator;
import dev.permeate.systemtests.harness.Cli;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that borrow the poller's drivers, and a unit that is not Modbus in a whole stack. */
class CommissioningTest {
    private static final String PROFILE = """
            id: commissioned
            tags:
              - {name: level, table: holding, address: 0, type: int16, scale: 0.1, unit: "%", invalid: [-32768]}
              - {name: setpoint, table: holding, address: 1, type: int16, write: tune}
            """;

    @TempDir
    Path folder;

    @Test
    void aProbePrintsEachTagAndWritesNothing() throws IOException {
        try (Simulator simulator = Simulator.start()) {
            RegisterBank plc = simulator.addBank("tank");
            plc.set(Area.HOLDING, 0, 702);
            Files.writeString(folder.resolve("tank.yaml"), PROFILE);
            Files.writeString(
                    folder.resolve("fleet.yaml"),
                    "profiles: [tank.yaml]\nunits: [{id: tank, host: 127.0.0.1, port: %d, profile: commissioned, timeout: 30s}]"
                            .formatted(plc.port()));

            Cli.Result read = Cli.run(folder, "probe", "fleet.yaml", "tank");
            assertThat(read.out())
                    .containsPattern("level +holding 0 +0x02BE +70.2 % +Good +\\d")
                    .contains("2 of 2 tags are Good");
            assertThat(read.err()).isEmpty();
            assertThat(read.status()).isZero();

            try (Cli watching = Cli.start(
                    folder,
                    Map.of("PERMEATE_JAVA_OPTS", "-Xlog:class+load:file=classes.txt"),
                    "probe",
                    "fleet.yaml",
                    "tank",
                    "--watch")) {
                await().atMost(Duration.ofMinutes(1)).until(() -> watching.out().contains("70.2"));
                plc.set(Area.HOLDING, 0, 0x8000);
                await().atMost(Duration.ofMinutes(1)).until(() -> watching.out().contains("BadSensorFailure"));
                watching.stop();
            }
            assertThat(Files.readString(folder.resolve("classes.txt")))
                    .as("a driver that is not used is not loaded")
                    .contains("poller.modbus.")
                    .doesNotContain(" org.eclipse.milo", " org.apache.plc4x", " com.fazecast", " org.bouncycastle");

            plc.refuseConnections();
            Cli.Result refused = Cli.run(folder, "probe", "fleet.yaml", "tank");
            assertThat(refused.out()).contains("The PLC did not answer", "cannot connect");
            assertThat(refused.status()).isOne();
            assertThat(plc.writes()).isEmpty();
        }
    }

    /** The stack's own OPC UA server stands in for a PLC's. */
    @Test
    void aBrowsedServerBecomesAUnitWhoseStatusesArePassedOn() throws IOException {
        Stack stack = Stack.shared();
        RegisterBank plc =
                stack.add(UnitSpec.bank(PROFILE).id("browsed").prepare(bank -> bank.set(Area.HOLDING, 0, 702)));
        String serverCertificate;
        try (Stream<Path> own = Files.list(stack.data().resolve("opcua/own"))) {
            serverCertificate = own.filter(file -> file.toString().endsWith(".der"))
                    .findFirst()
                    .orElseThrow()
                    .toString();
        }
        String[] browse = {
            "import",
            "opcua",
            stack.opcUaUrl(),
            "--data",
            stack.data().toString(),
            "--server-certificate",
            serverCertificate,
            "--include",
            "browsed/*level",
            "--exclude",
            "Alarms",
            "--max-depth",
            "4",
            "--max-nodes",
            "100000",
            "--id",
            "mirror",
            "--json"
        };

        Cli.Result untrusted = Cli.run(folder, browse);
        assertThat(untrusted.err()).hasLineCount(1).contains("the server must trust the poller's certificate");
        new TrustFolder(stack.data().resolve("opcua"))
                .trust(CertificateFiles.read(stack.data().resolve("plc-poller/opcua/client.der")));
        Cli.Result browsed = Cli.run(folder, browse);
        assertThat(browsed.status()).as(browsed.err()).isZero();
        JsonNode profile = Json.MAPPER.readTree(browsed.out());
        String tag = profile.at("/tags/0/name").asText();

        stack.editFleet(fleet -> {
            fleet.withArray("profiles").add(profile);
            fleet.withArray("units")
                    .addObject()
                    .put("id", "mirror")
                    .put("profile", "mirror")
                    .put("protocol", "opcua")
                    .put("endpoints", stack.opcUaUrl())
                    .put("server_certificate", serverCertificate);
        });
        try {
            stack.topics()
                    .tap(Topic.SNAPSHOTS, "mirror")
                    .await(scan -> Objects.equals(scan.values().get(tag), 70.2));
            Rest.await(
                    () -> stack.given().get("/api/v2/units/mirror/diagnostics"),
                    link -> link.path("endpoint").asText().equals(stack.opcUaUrl()));
            plc.set(Area.HOLDING, 0, 0x8000);
            Rest.await(
                    () -> stack.given().get("/api/v2/units/mirror"),
                    unit -> unit.path("tags").path(tag).path("status").asText().equals("BadSensorFailure"));
        } finally {
            stack.remove("mirror");
        }
    }
}
