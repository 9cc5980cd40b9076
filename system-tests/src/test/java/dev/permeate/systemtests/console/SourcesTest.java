package dev.permeate.systemtests.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.impl.driver.Driver;
import dev.permeate.systemtests.harness.Cli;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The checks of the console that need no browser. They use the packages that the gateway's build unpacked. */
class SourcesTest {
    private static final Path GATEWAY = Path.of(System.getProperty("permeate.home"), "api-gateway");

    @Test
    void theUnitTestsPass() {
        try (Cli tests = new Cli(List.of(node(), "src/test/web/run.mjs"), Map.of(), GATEWAY)) {
            Cli.Result result = tests.awaitExit();

            assertThat(result.status()).as(result.out() + result.err()).isZero();
            assertThat(result.out()).containsPattern("pass [1-9]");
        }
    }

    /** The bundler only strips types. The API's are generated from the gateway's records, so this ties the two together. */
    @Test
    void theConsolePassesStrictTypeScript(@TempDir Path folder) throws Exception {
        List<String> command = List.of(node(), unpackCompiler(folder).toString(), "--project", ".", "--listFiles");

        try (Cli compiler = new Cli(command, Map.of(), GATEWAY)) {
            Cli.Result result = compiler.awaitExit();

            assertThat(result.out().lines().filter(line -> line.contains("error TS")))
                    .isEmpty();
            assertThat(result.status()).as(result.err()).isZero();
            assertThat(result.out())
                    .contains("web/commands/command-bar.ts", "target/generated-web/api/models/index.ts");
        }
    }

    /** Playwright brings a Node.js of its own. */
    private static String node() {
        return Driver.ensureDriverInstalled(Chromium.NO_DOWNLOAD, false)
                .createProcessBuilder()
                .command()
                .get(0);
    }

    private static Path unpackCompiler(Path folder) throws Exception {
        URL marker = SourcesTest.class.getResource("/META-INF/maven/org.webjars.npm/typescript/pom.xml");
        try (FileSystem jar =
                        FileSystems.newFileSystem(Objects.requireNonNull(marker).toURI(), Map.of());
                Stream<Path> files = Files.walk(jar.getPath("/META-INF/resources"))) {
            for (Path file : files.filter(Files::isRegularFile)
                    .filter(path -> path.getParent().endsWith("lib"))
                    .toList()) {
                Files.copy(file, folder.resolve(file.getFileName().toString()));
            }
        }
        return folder.resolve("tsc.js");
    }
}
