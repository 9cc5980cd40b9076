package dev.permeate.gateway.application.access;

import dev.permeate.bus.kafka.Worker;
import dev.permeate.bus.service.FileWatch;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.AccessLoader;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.gateway.settings.GatewaySettings;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jboss.logging.Logger;

/** The access file as it last loaded well. With no file, nobody gets in. */
@Singleton
@Startup
final class AccessSource {
    private static final Logger LOG = Logger.getLogger(AccessSource.class);
    private static final Duration PERIOD = Duration.ofMillis(200);

    private final Optional<Path> file;
    private final boolean open;
    private final FileWatch watch = new FileWatch();
    private final Worker worker = new Worker("access-file", this::follow);
    private volatile Access current;
    private volatile List<String> problems = List.of();

    AccessSource(GatewaySettings settings, Vitals vitals) {
        this.file = settings.access().map(Path::of);
        this.open = settings.open();
        current = load();
        vitals.problems(() -> problems);
        worker.start();
    }

    Access current() {
        return current;
    }

    /** Whether this is the demo, where anyone on the machine is an admin. */
    boolean open() {
        return open;
    }

    private Access load() {
        watch.reading(file.stream().toList());
        if (file.isEmpty() || Files.notExists(file.get())) {
            problems = open ? List.of() : List.of("There is no access file, so nobody can log in");
            return Access.NOBODY;
        }
        Access loaded = AccessLoader.load(file.get());
        problems = List.of();
        return loaded;
    }

    private void follow(BooleanSupplier running) throws InterruptedException {
        while (running.getAsBoolean()) {
            Thread.sleep(PERIOD.toMillis());
            if (watch.settled()) {
                try {
                    current = load();
                    LOG.info("The access file has been read again");
                } catch (InvalidFileException e) {
                    // Every reader can see the problems, and a fault may quote a name, so the faults go to the log
                    // only.
                    problems = List.of(
                            "The access file has faults, so the last good one stays in force; see the gateway's log");
                    LOG.warnf("The access file has faults: %s", e.getMessage());
                }
            }
        }
    }

    @PreDestroy
    void close() {
        worker.close();
    }
}
