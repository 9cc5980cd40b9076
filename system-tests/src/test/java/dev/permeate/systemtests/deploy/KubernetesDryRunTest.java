package dev.permeate.systemtests.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Cli;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The overlays, as a real API server judges them. */
class KubernetesDryRunTest {
    private static final String OVERLAYS = "deploy/kubernetes/overlays/";

    @TempDir
    static Path folder;

    private static ApiServer cluster;

    @BeforeAll
    static void startCluster() throws IOException {
        cluster = new ApiServer(folder);
        cluster.start();
        succeeded(cluster.kubectl("create", "namespace", "permeate"));
        // The server then also warns of a pod that the strictest Pod Security Standard would refuse.
        succeeded(cluster.kubectl("label", "namespace", "permeate", "pod-security.kubernetes.io/warn=restricted"));
    }

    @AfterAll
    static void stopCluster() {
        if (cluster != null) {
            cluster.close();
        }
    }

    private static String succeeded(Cli.Result result) {
        assertThat(result.status()).as(result.err()).isZero();
        return result.out();
    }

    private static String render(String overlay) {
        return succeeded(cluster.kubectl("kustomize", OVERLAYS + overlay));
    }

    private static Cli.Result dryRun(String source) {
        return cluster.kubectl("apply", "--dry-run=server", "--validate=strict", "--warnings-as-errors", source);
    }

    @ParameterizedTest
    @CsvSource({"small, 7, kafka:9092", "production, 5, kafka.fleet.example:9094", "opcua, 5, kafka.fleet.example:9094"
    })
    void theServerAcceptsEveryResourceOfAnOverlay(String overlay, int pods, String kafka) {
        Manifests rendered = Manifests.parse(render(overlay));

        assertThat(succeeded(dryRun("--kustomize=" + OVERLAYS + overlay)).lines())
                .hasSameSizeAs(rendered.resources())
                .allMatch(line -> line.endsWith("created (server dry run)"));
        assertThat(rendered.pods()).hasSize(pods);
        assertThat(rendered.all(ConfigMap.class))
                .map(map -> map.getMetadata().getName())
                .contains(
                        "permeate-fleet",
                        rendered.container(Child.POLLER)
                                .getEnvFrom()
                                .get(0)
                                .getConfigMapRef()
                                .getName());
        assertThat(rendered.all(ConfigMap.class))
                .anySatisfy(settings -> assertThat(settings.getData())
                        .containsEntry("KAFKA_BOOTSTRAP_SERVERS", kafka)
                        .containsKey("PERMEATE_FLEET"));
    }

    @Test
    void inTheOpcUaOverlayEachGatewayHasAVolumeAndAServiceOnItsPort() {
        Manifests rendered = Manifests.parse(render("opcua"));
        StatefulSet gateways = rendered.all(StatefulSet.class).stream()
                .filter(set -> set.getMetadata().getName().equals(Child.GATEWAY))
                .findFirst()
                .orElseThrow();
        Container gateway = rendered.container(Child.GATEWAY);
        Map<String, String> settings = new HashMap<>();
        gateway.getEnv().forEach(variable -> settings.put(variable.getName(), variable.getValue()));
        String claim = gateways.getSpec()
                .getVolumeClaimTemplates()
                .get(0)
                .getMetadata()
                .getName();

        assertThat(gateway.getVolumeMounts())
                .anyMatch(mount -> mount.getName().equals(claim)
                        && mount.getMountPath().equals(settings.get("PERMEATE_OPCUA_FOLDER")));
        assertThat(rendered.all(Service.class))
                .filteredOn(service -> service.getMetadata().getName().matches(Child.GATEWAY + "-\\d"))
                .hasSize(gateways.getSpec().getReplicas())
                .allSatisfy(service -> {
                    assertThat(service.getSpec().getSelector())
                            .containsValue(service.getMetadata().getName());
                    assertThat(Manifests.port(
                                    gateway, service.getSpec().getPorts().get(0).getTargetPort()))
                            .hasToString(settings.get("PERMEATE_OPCUA_PORT"));
                });
    }

    @Test
    void theServerRefusesAMisspeltFieldAndAWrongValue() throws IOException {
        String spoilt = render("production")
                .replace("readinessProbe", "readyProbe")
                .replace("pathType: Prefix", "pathType: Prefixed");

        Cli.Result result = dryRun("--filename=" + Files.writeString(folder.resolve("spoilt.yaml"), spoilt));

        assertThat(result.status()).isNotZero();
        assertThat(result.err()).contains("strict decoding error", "readyProbe", "Unsupported value: \"Prefixed\"");
    }
}
