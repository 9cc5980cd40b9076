package dev.permeate.gateway.rest.v2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.permeate.contracts.message.AlarmAction;
import dev.permeate.gateway.rest.http.JsonBody;
import dev.permeate.gateway.rest.http.StreamingRoute;
import dev.permeate.gateway.rest.v1.V1Route;
import jakarta.ws.rs.Path;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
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
            // An interface only declares routes. They are served if a StreamingRoute is made of them.
            if (!found.isInterface()) {
                served.addAll(resourceRoutes(found.reflect()));
            }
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

    /** Clients that were generated from release 0.1.0 have these names, so renaming a method or record must not change them. */
    @Test
    void theReleasedNamesAreKept() throws IOException {
        JsonNode document = document("v2");

        assertThat(document.findValuesAsText("operationId")).contains("""
                getHealth logIn logOut getSession listUnits getUnit getProfile getDiagnostics sendCommand getCommand
                writeTag listAlarms getAlarm actOnAlarm stream getSystem getHistory listEvents listRuns getMembrane
                resetMembrane getAlarmStatistics listFaults getSimulated listSimulatedWrites usePanel injectFault
                getOpenApi getOpenApiV1""".split("\\s+"));
        assertThat(names(document.at("/components/schemas"))).contains("""
                Problem Time TimeOrNull Cursor Value Link Status Health Roles Session UnitSummary Unit TagValue
                Snapshot Operation Run Step Activity ModeChange Command Written Profile Tag RunStep Alarm System
                Replica Diagnostics History Event LoggedRun Membrane AlarmStatistics""".split("\\s+"));
    }

    @Test
    void aFieldIsDescribedAsItIsSent() throws IOException {
        JsonNode schemas = document("v2").at("/components/schemas");

        assertThat(texts(schemas.at("/Alarm/properties/shelving/enum")))
                .containsExactly("unshelved", "one_shot", "timed");
        assertThat(texts(schemas.at("/Alarm/properties/event_id/type"))).containsExactly("string", "null");
        assertThat(schemas.at("/Alarm/properties/message/type").asText()).isEqualTo("string");
        assertThat(texts(schemas.at("/Alarm/required"))).contains("event_id", "message");
        assertThat(schemas.at("/Operation/properties/run/anyOf/1/type").asText())
                .isEqualTo("null");
        assertThat(texts(schemas.at("/Grant/required"))).containsExactly("roles");
        assertThat(texts(schemas.at("/CommandRequest/required"))).containsExactly("name");
        assertThat(schemas.at("/Replica/properties/lag/description").asText()).isEqualTo("In records");
    }

    /** This also finds a field that v2-shared.yaml adds to, and that its record no longer has. */
    @Test
    void everyFieldHasAType() throws IOException {
        assertThat(document("v2").findValues("properties").stream().flatMap(JsonNode::valueStream))
                .isNotEmpty()
                .allSatisfy(field -> assertThat(names(field)).containsAnyOf("type", "$ref", "anyOf"));
    }

    @Test
    void aBodyHasTheFieldsThatItsRouteTakes() throws IOException {
        JsonNode schemas = document("v2").at("/components/schemas");
        JsonBody unknown = JsonBody.parse("{\"unknown\": 1}".getBytes(StandardCharsets.UTF_8));
        Map<String, ThrowingCallable> readers = Map.of(
                "CommandRequest", () -> CommandResource.request(unknown),
                "Until", () -> TargetResource.until(unknown),
                "ScheduleRequest", () -> ScheduleResource.request(unknown),
                "ServiceRequest", () -> ServiceResource.request(unknown),
                "NewValue", () -> TagResource.value(unknown),
                "AlarmActionDetails", () -> AlarmResource.details(AlarmAction.Kind.SHELVE, unknown));

        readers.forEach((name, reader) -> assertThatThrownBy(reader)
                .hasMessageEndingWith("takes " + String.join(", ", names(schemas.at("/" + name + "/properties")))));
    }

    @Test
    void onlyHealthTheLoginRoutesAndTheSchemasNeedNoCredentials() throws IOException {
        assertThat(document("v2").get("paths").findParents("security"))
                .extracting(operation -> operation.get("operationId").asText())
                .containsExactlyInAnyOrder("getHealth", "logIn", "logOut", "getFleetSchema", "getProfileSchema");
    }

    private static List<String> names(JsonNode object) {
        return object.propertyStream().map(Map.Entry::getKey).toList();
    }

    private static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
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
