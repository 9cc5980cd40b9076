package dev.permeate.launcher.process;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds a service's program, in a release archive or else in a checkout. */
public final class ServiceFiles {
    private ServiceFiles() {}

    public static Path jar(String service) {
        Path home = Path.of(System.getProperty("permeate.home", "")).toAbsolutePath();
        Path released = home.resolve("services");
        Path folder = Files.isDirectory(released)
                ? released.resolve(service)
                : home.resolve(service).resolve("target/quarkus-app");
        Path jar = folder.resolve("quarkus-run.jar");
        if (!Files.isRegularFile(jar)) {
            throw new CommandException(service + " cannot start: " + jar + " is missing.");
        }
        return jar;
    }
}
