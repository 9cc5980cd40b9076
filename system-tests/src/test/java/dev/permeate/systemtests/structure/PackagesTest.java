package dev.permeate.systemtests.structure;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.message.Named;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.register.Decimals;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** Holds the shape of the packages within each module. */
class PackagesTest {
    /** These belong beneath the rest of {@code contracts}. They were released in other packages, and so cannot move. */
    private static final DescribedPredicate<JavaClass> SHARED_BASICS =
            belongToAnyOf(Named.class, Status.class, Expression.class, Decimals.class);

    @Test
    void packagesFormNoCycles() {
        slices().matching("dev.permeate.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(resideInAnyPackage("dev.permeate.contracts.."), SHARED_BASICS)
                .check(Product.CLASSES);
    }

    @Test
    void theModelAndTheMessagesNeedNeitherFileLoadingNorModbusArithmetic() {
        noClasses()
                .that()
                .resideInAnyPackage(contracts("message", "history", "profile", "sequence", "fleet", "expression"))
                .should()
                .dependOnClassesThat(resideInAnyPackage(contracts("load", "address", "register"))
                        .and(DescribedPredicate.not(SHARED_BASICS)))
                .check(Product.CLASSES);
    }

    @Test
    void everyPackageSaysWhatItIsFor() {
        assertThat(Product.CLASSES.stream().map(PackagesTest::packageInfo).distinct())
                .isNotEmpty()
                .filteredOn(file -> !Files.exists(file))
                .isEmpty();
    }

    @Test
    void noTwoClassesShareAName() {
        assertThat(Product.CLASSES.stream()
                        .filter(type ->
                                type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
                        .collect(groupingBy(JavaClass::getSimpleName))
                        .values())
                .filteredOn(namesakes -> namesakes.size() > 1)
                .isEmpty();
    }

    private static Path packageInfo(JavaClass type) {
        URI classFile = type.getSource().orElseThrow().getUri();
        return Path.of(URI.create(classFile.toString().replace("/target/classes/", "/src/main/java/")))
                .resolveSibling("package-info.java");
    }

    private static String[] contracts(String... packages) {
        return Arrays.stream(packages)
                .map(name -> "dev.permeate.contracts." + name)
                .toArray(String[]::new);
    }
}
