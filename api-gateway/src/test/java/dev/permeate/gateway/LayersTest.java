package dev.permeate.gateway;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameStartingWith;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.AccessTarget.CodeUnitAccessTarget;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnitAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.permeate.bus.service.Secrets;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Logins;
import dev.permeate.gateway.application.system.Redundancy;
import jakarta.enterprise.context.NormalScope;
import jakarta.inject.Scope;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Holds the border between the application layer and its doors, so that no door can skip a check. */
class LayersTest {
    private static final String APPLICATION = "dev.permeate.gateway.application..";
    private static final JavaClasses GATEWAY = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.permeate.gateway");

    /** Whatever is outside the layer is a door, so a new one is held to these rules from its first class. */
    private static final List<JavaClass> DOORS =
            GATEWAY.stream().filter(type -> !inLayer(type)).toList();

    @Test
    void packagesFormNoCycles() {
        slices().matching("dev.permeate.gateway.(**)").should().beFreeOfCycles().check(GATEWAY);
    }

    @Test
    void theLayerKnowsNoDoorAndServesNoHttp() {
        noClasses()
                .that()
                .resideInAPackage(APPLICATION)
                .should()
                .dependOnClassesThat(resideInAnyPackage(
                                "jakarta.ws.rs..",
                                "org.jboss.resteasy..",
                                "io.vertx.ext.web..",
                                "io.quarkus.vertx.http..",
                                "io.netty.handler.codec.http..")
                        .or(nameStartingWith("io.vertx.core.http.HttpServer"))
                        .or(resideInAnyPackage("dev.permeate.gateway..")
                                .and(resideOutsideOfPackages(APPLICATION, "dev.permeate.gateway.settings"))))
                .check(GATEWAY);
    }

    @Test
    void noDoorReachesKafkaOrTheFleetFile() {
        noClasses()
                .that()
                .resideOutsideOfPackage(APPLICATION)
                .should()
                .dependOnClassesThat(resideInAnyPackage(
                                "org.apache.kafka..",
                                "io.smallrye.reactive.messaging..",
                                "org.eclipse.microprofile.reactive.messaging..",
                                "dev.permeate.bus..")
                        .and(not(equivalentTo(Secrets.class))))
                .check(GATEWAY);
    }

    /** The exceptions are what comes before there is a caller, and what anyone may know: health and the other gateways. */
    @Test
    void aDoorCallsTheLayersBeansOnlyWithACaller() {
        List<CodeUnitAccessTarget> called = DOORS.stream()
                .flatMap(door -> door.getCodeUnitAccessesFromSelf().stream())
                .<CodeUnitAccessTarget>map(JavaCodeUnitAccess::getTarget)
                .filter(target -> inLayer(target.getOwner()) && isBean(target.getOwner()))
                .filter(target -> !target.getOwner().isEquivalentTo(Logins.class))
                .filter(target -> !target.getOwner().isEquivalentTo(Redundancy.class))
                .toList();

        assertThat(called)
                .filteredOn(target -> target.getRawParameterTypes().stream().noneMatch(equivalentTo(Caller.class)))
                .extracting(CodeUnitAccessTarget::getFullName)
                .map(name -> name.replaceAll(".*\\.(\\w+\\.\\w+)\\(.*", "$1"))
                .containsOnly("SystemStatus.verdict", "ClientCertificates.trusts", "ClientCertificates.reject");
    }

    @Test
    void onlyLoginsMakesACaller() {
        assertThat(GATEWAY.get(Caller.class).getConstructorCallsToSelf())
                .extracting(call -> call.getOriginOwner().getName())
                .containsOnly(Logins.class.getName());
    }

    private static boolean inLayer(JavaClass type) {
        return resideInAnyPackage(APPLICATION).test(type);
    }

    private static boolean isBean(JavaClass type) {
        return type.isMetaAnnotatedWith(Scope.class) || type.isMetaAnnotatedWith(NormalScope.class);
    }
}
