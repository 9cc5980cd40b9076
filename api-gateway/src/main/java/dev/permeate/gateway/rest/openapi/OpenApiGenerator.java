package dev.permeate.gateway.rest.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Named;
import dev.permeate.gateway.rest.http.ApiJson;
import io.smallrye.config.SmallRyeConfigBuilder;
import io.smallrye.openapi.api.SmallRyeOASConfig;
import io.smallrye.openapi.api.SmallRyeOpenAPI;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASConfig;
import org.jboss.jandex.Index;
import org.jboss.jandex.Indexer;
import org.jboss.jandex.JandexReflection;

/**
 * Has SmallRye OpenAPI scan the resources, and then completes what it found. SmallRye's Maven plugin is not used, because
 * it would index every library of the gateway in each build to reach the records of {@code contracts}.
 */
public final class OpenApiGenerator {
    private static final Logger SMALLRYE_LOG = Logger.getLogger("io.smallrye.openapi");
    private static final YAMLMapper YAML = YAMLMapper.builder()
            .enable(YAMLGenerator.Feature.MINIMIZE_QUOTES, YAMLGenerator.Feature.ALWAYS_QUOTE_NUMBERS_AS_STRINGS)
            .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER)
            .build();

    private static final Map<String, String> SETTINGS = Map.of(
            // Naming the packages also takes in the interfaces that declare streaming routes.
            OASConfig.SCAN_PACKAGES,
            "dev.permeate",
            SmallRyeOASConfig.SMALLRYE_PROPERTY_NAMING_STRATEGY,
            PropertyNamingStrategies.SnakeCaseStrategy.class.getName(),
            SmallRyeOASConfig.DEFAULT_PRODUCES,
            ApiJson.MEDIA_TYPE);

    private OpenApiGenerator() {}

    /** @param arguments the gateway's folder, and then the folder of {@code contracts} */
    public static void main(String[] arguments) throws IOException {
        // It would warn of every enum, although fixedSchemas has dealt with them.
        SMALLRYE_LOG.setLevel(Level.SEVERE);
        List<Path> modules = Stream.of(arguments).map(Path::of).toList();
        Path resources = modules.get(0).resolve("target/classes/openapi");
        Index index = index(modules);
        SourceJavadoc javadoc = new SourceJavadoc(modules);
        RouteOperations operations = new RouteOperations(javadoc);
        SmallRyeOpenAPI scan = SmallRyeOpenAPI.builder()
                .withConfig(new SmallRyeConfigBuilder()
                        .withDefaultValues(SETTINGS)
                        .withDefaultValues(fixedSchemas(index))
                        .build())
                .withApplicationClassLoader(OpenApiGenerator.class.getClassLoader())
                .withIndex(index)
                .withOperationHandler(operations::begin)
                .defaultRequiredProperties(false)
                .build();

        ObjectNode scanned = YAML.readValue(scan.toYAML(), ObjectNode.class);
        operations.complete(scanned);
        new RecordSchemas(index, javadoc).complete(scanned);

        ObjectNode document = YAML.readValue(resources.resolve("v2-shared.yaml").toFile(), ObjectNode.class);
        YAML.readerForUpdating(document).readValue(scanned);
        YAML.writeValue(resources.resolve("v2.yaml").toFile(), document);
    }

    /** The types that SmallRye would get wrong. For one, it does not find a {@code @JsonValue} that an enum inherits. */
    private static Map<String, String> fixedSchemas(Index index) {
        Map<String, String> settings = new HashMap<>();
        BiConsumer<Class<?>, Map<String, ?>> fix = (type, schema) -> settings.put(
                OASConfig.SCHEMA_PREFIX + type.getName(), Json.tree(schema).toString());
        fix.accept(BigDecimal.class, Map.of("type", "number", "format", "decimal"));
        fix.accept(Duration.class, Map.of("type", "string"));
        fix.accept(JsonNode.class, Map.of("type", "object", "additionalProperties", true));
        fix.accept(Instant.class, Map.of("type", "string", "format", "date-time"));
        index.getAllKnownImplementations(Named.class).stream()
                .map(JandexReflection::loadClass)
                .forEach(type -> fix.accept(type, Map.of("type", "string", "enum", type.getEnumConstants())));
        return settings;
    }

    private static Index index(List<Path> modules) throws IOException {
        Indexer indexer = new Indexer();
        for (Path module : modules) {
            try (Stream<Path> files = Files.walk(module.resolve("target/classes"))) {
                for (Path file : files.filter(path -> path.toString().endsWith(".class"))
                        .sorted()
                        .toList()) {
                    try (InputStream bytes = Files.newInputStream(file)) {
                        indexer.index(bytes);
                    }
                }
            }
        }
        return indexer.complete();
    }
}
