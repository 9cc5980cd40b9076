package dev.permeate.systemtests.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Cli;
import dev.permeate.systemtests.harness.Folders;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.Waiting;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The demo as a new user meets it: unpacked far from the checkout, in a path with a space, and not as root. */
class ReleaseArchiveTest {
    private static final String NOBODY = "65534";

    @TempDir
    Path folder;

    @Test
    void theDemoRunsAndNothingOutlivesAKilledLauncher() throws Exception {
        Path home = unpack();
        assertThat(home.resolve("LICENSE")).exists();
        assertThat(home.resolve("docs/running.md")).exists();
        List<String> command = new ArrayList<>(asOrdinaryUser());
        command.addAll(
                List.of(home.resolve("bin/permeate").toString(), "demo", "--controlled", "--port=" + Cli.freePort()));

        try (Cli demo = new Cli(command, Map.of("PERMEATE_NO_BUILD", ""), home)) {
            Http http = new Http(demo.awaitReady());
            assertThat(demo.out()).contains("The demo is open");
            http.await("/api/v2/units", units -> units.findValuesAsText("link").equals(List.of("up", "up", "up")));
            http.await(
                    "/api/v2/units/wm-3",
                    unit -> unit.at("/tags/tank_level/value").asDouble() > 50);
            http.await(
                    "/api/v2/units/wm-3/history?tags=system_mode&from=-1h",
                    history -> !history.at("/series/system_mode").isEmpty());

            Path data = home.resolve("demo-data");
            new Child(data, Child.POLLER).pause();
            new Child(data, Child.POSTGRES).pause();
            List<ProcessHandle> family = demo.process().descendants().toList();
            assertThat(family).hasSizeGreaterThan(Child.SERVICES.size() + 2);
            Child.signal("KILL", demo.process().pid());

            // A zombie is alive, but has no command.
            Waiting.until(
                    "the children to end",
                    () -> family.stream()
                            .noneMatch(child -> child.isAlive()
                                    && child.info().commandLine().isPresent()));
        }
    }

    private Path unpack() throws Exception {
        Optional<Path> archive;
        try (Stream<Path> built = Files.list(Folders.home().resolve("launcher/target"))) {
            archive = built.filter(file -> file.toString().endsWith(".tar.gz"))
                    .max(Comparator.comparing(file -> file.toFile().lastModified()));
        }
        assumeTrue(archive.isPresent() || System.getProperty("quick") == null, "-Dquick makes no archive");
        Path home = Files.createDirectory(folder.resolve("my permeate"));
        execute("tar", "-xzf", archive.orElseThrow().toString(), "--strip-components=1", "-C", home.toString());
        return home;
    }

    private List<String> asOrdinaryUser() throws Exception {
        if (!Files.getAttribute(folder, "unix:uid").equals(0)) {
            return List.of();
        }
        execute("chown", "-R", NOBODY, folder.toString());
        return List.of("setpriv", "--reuid=" + NOBODY, "--regid=" + NOBODY, "--clear-groups");
    }

    private static void execute(String... command) throws Exception {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }
}
