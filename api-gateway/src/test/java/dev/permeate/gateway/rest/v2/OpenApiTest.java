package dev.permeate.gateway.rest.v2;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.permeate.gateway.rest.http.StreamingRoute;
import dev.permeate.gateway.rest.v1.V1Route;
import jakarta.ws.rs.Path;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OpenApiTest {
    @Test
    void theV1DocumentHasExactlyTheRoutesServed() throws IOException {
        assertThat(documented("v1"))
                .hasSize(25)
                .containsExactlyInAnyOrderElementsOf(Arrays.stream(V1Route.values())
                        .map(route -> route.method() + " " + route.path())
                        .toList());
    }

    @Test
    void theV2DocumentHasExactlyTheRoutesServed() throws Exception {
        List<String> served = new ArrayList<>();
        for (JavaClass found : new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("dev.permeate.gateway")) {
            served.addAll(resourceRoutes(found.reflect()));
            served.addAll(plainRoutes(found.reflect()));
        }
        served.removeIf(route -> !route.contains(" /api/"));
        assertThat(documented("v2")).containsExactlyInAnyOrderElementsOf(served);
    }

    @ParameterizedTest
    @ValueSource(strings = {"v1", "v2"})
    void everyReferenceLeadsSomewhere(String version) throws IOException {
        JsonNode document = document(version);
        assertThat(document.findValuesAsText("$ref"))
                .isNotEmpty()
                .allSatisfy(ref -> assertThat(document.at(ref.substring(1)).isMissingNode())
                        .as(ref)
                        .isFalse());
        assertThat(document.findValuesAsText("operationId")).doesNotHaveDuplicates();
    }

    private static List<String> resourceRoutes(Class<?> type) {
        List<String> routes = new ArrayList<>();
        for (Method method : type.getDeclaredMethods()) {
            for (Annotation annotation : method.getAnnotations()) {
                var verb = annotation.annotationType().getAnnotation(jakarta.ws.rs.HttpMethod.class);
                if (verb != null) {
                    Path own = method.getAnnotation(Path.class);
                    String path = type.getAnnotation(Path.class).value() + (own == null ? "" : "/" + own.value());
                    routes.add(verb.value() + " " + path.replace("//", "/"));
                }
            }
        }
        return routes;
    }

    private static List<String> plainRoutes(Class<?> type) throws IllegalAccessException {
        List<String> routes = new ArrayList<>();
        for (Field field : type.getDeclaredFields()) {
            if (Modifier.isStatic(field.getModifiers())
                    && field.getGenericType().getTypeName().contains(StreamingRoute.class.getName())) {
                field.setAccessible(true);
                Object value = field.get(null);
                for (Object item : value instanceof List<?> list ? list : List.of(value)) {
                    routes.add(((StreamingRoute) item).method() + " " + ((StreamingRoute) item).path());
                }
            }
        }
        return routes;
    }

    private static List<String> documented(String version) throws IOException {
        List<String> routes = new ArrayList<>();
        for (Map.Entry<String, JsonNode> path : document(version).get("paths").properties()) {
            path.getValue().fieldNames().forEachRemaining(key -> {
                if (!key.equals("parameters")) {
                    routes.add(key.toUpperCase(Locale.ROOT) + " " + path.getKey());
                }
            });
        }
        return routes;
    }

    private static JsonNode document(String version) throws IOException {
        return new YAMLMapper().readTree(OpenApiTest.class.getResource("/openapi/" + version + ".yaml"));
    }
}
