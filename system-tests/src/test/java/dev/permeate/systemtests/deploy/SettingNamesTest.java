package dev.permeate.systemtests.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.permeate.systemtests.harness.Child;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.ConfigMappings;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.junit.jupiter.api.Test;

/** A service ignores a variable that it does not know, so a misspelt one that has a default would start well enough. */
class SettingNamesTest {
    private static final List<String> MODULES =
            Stream.concat(Stream.of("bus"), Child.SERVICES.stream()).toList();

    /** Settings that are needed before any mapping exists, such as the database's, are looked up by name. */
    private static final String READ =
            "(?:ConfigProperty\\(\\s*name = |OptionalValue\\(|getValue\\(|setting\\(context, )\"(permeate\\.[a-z.-]+)\"";

    @Test
    void aMappingGivesItsVariablesAndNoOthers() throws Exception {
        assertThat(mappedSettings().stream().map(SettingNamesTest::variable))
                .contains("PERMEATE_FLEET", "PERMEATE_PARTITIONS", "PERMEATE_PROBLEMS_FILE")
                .doesNotContain("PERMEATE_PARTITION", "PERMEATE_PROBLEMS", "PERMEATE_PROBLEMSFILE");
    }

    @Test
    void everyPermeateVariableIsOneThatAServiceReads() throws Exception {
        Stream<String> lookedUp = MODULES.stream()
                .flatMap(module -> DeployFiles.under(DeployFiles.path(module + "/src/main")).stream())
                .filter(file -> file.toString().matches(".*\\.(java|properties)"))
                .flatMap(file -> settingsIn(DeployFiles.text(file)));
        Set<String> known = Stream.concat(mappedSettings().stream(), lookedUp)
                .map(SettingNamesTest::variable)
                .collect(Collectors.toSet());
        List<Path> files = new ArrayList<>(DeployFiles.under(DeployFiles.path("deploy")));
        Stream.of("docker-compose.yml", "Dockerfile", "docs/deployment.md")
                .map(DeployFiles::path)
                .forEach(files::add);

        assertThat(files.stream()
                        .flatMap(file -> DeployFiles.find("\\b(PERMEATE_\\w+)", DeployFiles.text(file)).stream()))
                .contains("PERMEATE_SPOOL_LIMIT", "PERMEATE_ACCESS")
                .isSubsetOf(known);
    }

    @Test
    void everyKafkaVariableOfAClientIsOneThatKafkaReads() {
        assertThat(Stream.of("deploy/boat/poller.env", "deploy/kubernetes/overlays/production/kustomization.yaml")
                        .flatMap(file ->
                                DeployFiles.find("(KAFKA_\\w+)=", DeployFiles.text(DeployFiles.path(file))).stream())
                        .map(Installation::kafkaSetting))
                .contains("sasl.mechanism")
                .isSubsetOf(ConsumerConfig.configNames());
    }

    private static String variable(String setting) {
        return setting.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
    }

    /** The names that SmallRye Config itself derives from each compiled {@code @ConfigMapping} interface. */
    private static List<String> mappedSettings() throws IOException, ClassNotFoundException {
        List<URL> folders = new ArrayList<>();
        for (String module : MODULES) {
            folders.add(DeployFiles.path(module + "/target/classes").toUri().toURL());
        }
        List<String> names = new ArrayList<>();
        try (var loader = new URLClassLoader(folders.toArray(URL[]::new), SettingNamesTest.class.getClassLoader())) {
            for (JavaClass type : new ClassFileImporter().importUrls(folders)) {
                if (type.isAnnotatedWith(ConfigMapping.class)) {
                    var mapping = ConfigMappings.ConfigClass.configClass(loader.loadClass(type.getName()));
                    names.addAll(ConfigMappings.getProperties(mapping).keySet());
                }
            }
        }
        return names;
    }

    private static Stream<String> settingsIn(String source) {
        List<String> names = new ArrayList<>(DeployFiles.find(READ, source));
        names.addAll(DeployFiles.find("\\$\\{(permeate\\.[a-z.-]+)", source));
        DeployFiles.find("Secrets.read\\(config, \"([a-z.-]+)\"", source)
                .forEach(name -> names.addAll(List.of(name, name + ".file")));
        return names.stream();
    }
}
