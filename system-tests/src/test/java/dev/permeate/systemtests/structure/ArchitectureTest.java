package dev.permeate.systemtests.structure;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.register.Codec;
import dev.permeate.contracts.register.ReadBlock;
import dev.permeate.contracts.register.ReadPlan;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the borders between the modules, and around the drivers and the pure cores. */
class ArchitectureTest {
    static final List<String> SERVICES = List.of(
            "dev.permeate.poller..",
            "dev.permeate.orchestrator..",
            "dev.permeate.alarms..",
            "dev.permeate.history..",
            "dev.permeate.gateway..");

    private static final String MODBUS_DRIVER = "dev.permeate.poller.modbus..";
    private static final String[] FRAMEWORKS = {
        "io.quarkus..",
        "io.smallrye..",
        "io.vertx..",
        "jakarta..",
        "org.apache.kafka..",
        "io.micrometer..",
        "com.ghgande.."
    };

    @ParameterizedTest
    @FieldSource("SERVICES")
    void nothingDependsOnAService(String service) {
        assertThat(Product.CLASSES.containPackage(service.replace("..", ""))).isTrue();
        noClasses()
                .that()
                .resideOutsideOfPackage(service)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(service)
                .check(Product.CLASSES);
    }

    @Test
    void noServiceKnowsOfTheSimulatorOrTheLauncher() {
        noClasses()
                .that()
                .resideInAnyPackage(SERVICES.toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.permeate.simulator..", "dev.permeate.launcher..")
                .check(Product.CLASSES);
    }

    @Test
    void contractsUseNoFramework() {
        noClasses()
                .that()
                .resideInAPackage("dev.permeate.contracts..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(FRAMEWORKS)
                .check(Product.CLASSES);
    }

    @Test
    void theSimulatorSharesNoCodeWithWhatItJudges() {
        noClasses()
                .that()
                .resideInAPackage("dev.permeate.simulator..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.permeate.contracts..", "com.ghgande..")
                .check(Product.CLASSES);
    }

    @Test
    void onlyThePollersDriverSpeaksModbusAndNeverThroughTheClassesThatResendWrites() {
        noClasses()
                .that()
                .resideOutsideOfPackage(MODBUS_DRIVER)
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.ghgande..")
                .check(Product.CLASSES);
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching("com\\.ghgande\\..*(Master|Transaction)")
                .check(Product.CLASSES);
    }

    /** So a driver's classes, and its library's, are loaded only once a unit needs them. */
    @ParameterizedTest
    @ValueSource(strings = {"modbus", "opcua", "s7", "logix"})
    void onlyOneClassOfTheServiceNamesADriver(String name) {
        String driver = "dev.permeate.poller." + name;
        noClasses()
                .that()
                .resideOutsideOfPackages(driver, "dev.permeate.poller.commissioning")
                .and()
                .doNotHaveFullyQualifiedName("dev.permeate.poller.Drivers")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(driver)
                .check(Product.CLASSES);
    }

    @Test
    void noDriverUsesALibrarysOwnConnectionsWhichSendWritesLate() {
        noClasses()
                .that()
                .resideInAPackage("dev.permeate.poller..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "org\\.apache\\.plc4x\\.java\\.api\\..*|org\\.eclipse\\.milo\\..*\\.OpcTcpClientTransport")
                .check(Product.CLASSES);
    }

    @Test
    void nothingAboveTheDriverKnowsWhereATagLiesButRawAccessAndV1() {
        noClasses()
                .that()
                .resideInAnyPackage(SERVICES.toArray(String[]::new))
                .and()
                .resideOutsideOfPackages(MODBUS_DRIVER, "dev.permeate.gateway.rest.v1")
                .should()
                .callMethod(Tag.class, "address")
                .orShould()
                .callMethod(Tag.class, "table")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(ReadPlan.class, ReadBlock.class)
                .orShould()
                .callMethod(Codec.class, "encode", Tag.class, Object.class)
                .orShould()
                .callMethod(Codec.class, "decode", Tag.class, int[].class, int.class)
                .check(Product.CLASSES);
    }

    @Test
    void theHeartsOfTheOrchestratorAndTheAlarmServiceAreFreeOfFrameworksAndOfTheClock() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "dev.permeate.orchestrator.*",
                        "dev.permeate.alarms.condition..",
                        "dev.permeate.alarms.observation..",
                        "dev.permeate.alarms.evaluation..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(FRAMEWORKS)
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Clock.class, Thread.class)
                .orShould()
                .callMethod(Instant.class, "now")
                .check(Product.CLASSES);
    }

    @Test
    void onlyTheHistoryWriterReachesTheDatabase() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.permeate.history..", "dev.permeate.launcher..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.sql..", "org.hibernate..", "io.vertx..sqlclient..")
                .check(Product.CLASSES);
    }
}
