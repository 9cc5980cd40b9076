package dev.permeate.launcher.stack;

import dev.permeate.launcher.process.CommandException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;

/** The five services, and where their jars are. */
enum Service {
    PLC_POLLER,
    DTS_ORCHESTRATOR,
    ALARM_SERVICE,
    HISTORY_WRITER,
    API_GATEWAY;

    static Service named(String id) {
        return Stream.of(values())
                .filter(service -> service.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new CommandException("There is no service named '" + id + "'."));
    }

    String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** In a release archive, or else in a checkout. */
    Path jar() {
        Path home = Path.of(System.getProperty("permeate.home", "")).toAbsolutePath();
        Path released = home.resolve("services");
        Path folder = Files.isDirectory(released)
                ? released.resolve(id())
                : home.resolve(id()).resolve("target/quarkus-app");
        Path jar = folder.resolve("quarkus-run.jar");
        if (!Files.isRegularFile(jar)) {
            throw new CommandException(id() + " cannot start: " + jar + " is missing.");
        }
        return jar;
    }
}
