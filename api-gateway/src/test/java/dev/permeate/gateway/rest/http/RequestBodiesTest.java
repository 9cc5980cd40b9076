package dev.permeate.gateway.rest.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.HttpMethod;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class RequestBodiesTest {
    /** Quarkus takes a parameter with no annotation for the body, and would read it itself. */
    @Test
    void noResourceTakesItsBodyAsAParameter() {
        assertThat(new ClassFileImporter()
                                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                                .importPackages("dev.permeate.gateway")
                                .stream()
                                .flatMap(type -> type.getMethods().stream())
                                .filter(method -> method.isMetaAnnotatedWith(HttpMethod.class))
                                .flatMap(
                                        method -> Arrays.stream(method.reflect().getParameters()))
                                .filter(parameter -> parameter.getAnnotations().length == 0))
                .isNotEmpty()
                .allSatisfy(parameter -> assertThat(parameter.getType())
                        .as(parameter.getDeclaringExecutable().toString())
                        .isEqualTo(RoutingContext.class));
    }
}
