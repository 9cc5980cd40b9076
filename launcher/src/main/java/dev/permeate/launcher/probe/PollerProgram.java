package dev.permeate.launcher.probe;

import dev.permeate.launcher.folder.DataFolder;
import dev.permeate.launcher.process.Jvm;
import dev.permeate.launcher.process.ServiceFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** Runs one of the poller's commissioning programs in a JVM of its own, since the launcher has none of the drivers' libraries. */
public final class PollerProgram {
    private static final String POLLER = "plc-poller";

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The data folder, which has the poller's OPC UA certificate (default: data).")
    private Path data = Path.of("data");

    /** The same folder as the stack's poller has, so that a server need trust only one certificate. */
    public String folder(boolean needed) throws IOException {
        return (needed ? DataFolder.create(data) : data).resolve(POLLER).toString();
    }

    /** Its output is this command's. Returns its exit status. */
    public int run(String program, String... arguments) throws IOException, InterruptedException {

        List<String> command =
                new ArrayList<>(new Jvm(System.getenv(), 1, Path.of(System.getProperty("java.io.tmpdir")))
                        .command(
                                "commissioning",
                                // The libraries' own logs would only repeat what the program says.
                                "-Dorg.jboss.logging.provider=slf4j",
                                "-Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider",
                                "-Dslf4j.internal.verbosity=WARN",
                                "-cp",
                                classPath(),
                                "dev.permeate.poller.commissioning." + program));
        command.addAll(List.of(arguments));
        Process child = new ProcessBuilder(command).inheritIO().start();
        Runtime.getRuntime().addShutdownHook(new Thread(child::destroy));
        return child.waitFor();
    }

    /** Quarkus's log manager is left out, because it complains when it is used with no Quarkus. */
    private static String classPath() throws IOException {
        Path service = ServiceFiles.jar(POLLER);
        try (Stream<Path> libraries = Files.walk(service.resolveSibling("lib"))) {
            return Stream.concat(
                            Stream.of(service.resolveSibling("app") + File.separator + "*"),
                            libraries
                                    .map(Path::toString)
                                    .filter(file -> file.endsWith(".jar") && !file.contains("jboss-logmanager")))
                    .collect(Collectors.joining(File.pathSeparator));
        }
    }
}
