package dev.permeate.systemtests.structure;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class ArchitectureTest {
    static final List<String> SERVICES = List.of(
            "dev.permeate.poller..",
            "dev.permeate.orchestrator..",
            "dev.permeate.alarms..",
            "dev.permeate.history..",
            "dev.permeate.gateway..");

    private static final String[] FRAMEWORKS = {
        "io.quarkus..",
        "io.smallrye..",
        "io.vertx..",
        "jakarta..",
        "org.apache.kafka..",
        "io.micrometer..",
        "com.ghgande.."
    };
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .importPaths(Stream.of(
                            "contracts",
                            "bus",
                            "plc-simulator",
                            "plc-poller",
                            "dts-orchestrator",
                            "alarm-service",
                            "history-writer",
                            "api-gateway",
                            "launcher")
                    .map(module -> Path.of("..", module, "target", "classes"))
                    .toList());

    @ParameterizedTest
    @FieldSource("SERVICES")
    void nothingDependsOnAService(String service) {
        assertThat(PRODUCT.containPackage(service.replace("..", ""))).isTrue();
        noClasses()
                .that()
                .resideOutsideOfPackage(service)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(service)
                .check(PRODUCT);
    }

    @Test
    void noServiceKnowsOfTheSimulatorOrTheLauncher() {
        noClasses()
                .that()
                .resideInAnyPackage(SERVICES.toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.permeate.simulator..", "dev.permeate.launcher..")
                .check(PRODUCT);
    }

    @Test
    void contractsUseNoFramework() {
        noClasses()
                .that()
                .resideInAPackage("dev.permeate.contracts..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(FRAMEWORKS)
                .check(PRODUCT);
    }

    @Test
    void theSimulatorSharesNoCodeWithWhatItJudges() {
        noClasses()
                .that()
                .resideInAPackage("dev.permeate.simulator..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.permeate.contracts..", "com.ghgande..")
                .check(PRODUCT);
    }

    @Test
    void onlyThePollerSpeaksModbusAndNeverThroughTheClassesThatResendWrites() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.permeate.poller..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.ghgande..")
                .check(PRODUCT);
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching("com\\.ghgande\\..*(Master|Transaction)")
                .check(PRODUCT);
    }

    @Test
    void onlyTheHistoryWriterReachesTheDatabase() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.permeate.history..", "dev.permeate.launcher..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.sql..", "org.hibernate..", "io.vertx..sqlclient..")
                .check(PRODUCT);
    }
}
