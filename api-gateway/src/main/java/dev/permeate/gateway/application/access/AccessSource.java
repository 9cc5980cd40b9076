package dev.permeate.gateway.application.access;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.kafka.Worker;
import dev.permeate.bus.revision.RevisedFile;
import dev.permeate.bus.revision.RevisionLog;
import dev.permeate.bus.revision.RevisionPublisher;
import dev.permeate.bus.service.FileWatch;
import dev.permeate.bus.service.ServiceSettings;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.AccessLoader;
import dev.permeate.contracts.access.SecretBox;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.message.Topic;
import dev.permeate.gateway.application.edit.FilePublishing;
import dev.permeate.gateway.settings.GatewaySettings;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/**
 * Who may get in: the access file as it last loaded well, with the changes to users and tokens that admins have published.
 * Until there is such a change, nothing of the file goes to Kafka.
 */
@Singleton
@Startup
final class AccessSource {
    private static final Logger LOG = Logger.getLogger(AccessSource.class);
    private static final Duration PERIOD = Duration.ofMillis(200);

    /** Nobody rolls people back, and an old revision holds old hashes. A few are enough to settle a race. */
    private static final int REVISIONS_KEPT = 5;

    private final Optional<Path> file;
    private final boolean open;
    private final PeopleFormat format;
    private final RevisionLog log;
    private final RevisedFile revised;
    private final RevisionPublisher publisher;
    private final FileWatch watch = new FileWatch();
    private final Worker worker = new Worker("access-file", this::follow);
    private final Worker publishing;
    private Access ofFile = Access.NOBODY;
    private volatile Access current = Access.NOBODY;
    private volatile boolean fileMissing;
    private volatile List<String> fileProblems = List.of();
    private volatile List<String> peopleProblems = List.of();

    AccessSource(
            GatewaySettings settings,
            ServiceSettings service,
            SecretBox box,
            Kafka kafka,
            Publisher heartbeats,
            Clock clock,
            Vitals vitals) {
        this.file = settings.access().map(Path::of);
        this.open = settings.open();
        format = new PeopleFormat(box);
        Path saved =
                service.data().map(folder -> Path.of(folder, "people.json")).orElse(null);
        log = new RevisionLog(Topic.PEOPLE, kafka, saved, REVISIONS_KEPT);
        revised = new RevisedFile(log, format);
        publisher = new RevisionPublisher(
                revised,
                heartbeats,
                clock,
                revision -> LOG.infof("The access file is in revision %d", revision.revision()));
        publishing = FilePublishing.worker("access-publishing", publisher, () -> box.hasKey() && log.latest() != null);
        load();
        vitals.problems(this::problems);
        vitals.readyWhen(log::caughtUp);
        vitals.aliveWhile(log::alive);
        log.start(this::update);
        worker.start();
        publishing.start();
    }

    Access current() {
        return current;
    }

    /** Whether this is the demo, where anyone on the machine is an admin. */
    boolean open() {
        return open;
    }

    PeopleFormat format() {
        return format;
    }

    RevisionPublisher publisher() {
        return publisher;
    }

    private List<String> problems() {
        boolean nobody = fileMissing && !open && current.equals(Access.NOBODY);
        return Stream.of(
                        nobody ? List.of("There is no access file, so nobody can log in") : fileProblems,
                        peopleProblems,
                        log.problems(),
                        publisher.problems())
                .flatMap(List::stream)
                .toList();
    }

    private synchronized void load() {
        watch.reading(file.stream().toList());
        boolean missing = file.isEmpty() || Files.notExists(file.get());
        ofFile = missing ? Access.NOBODY : AccessLoader.load(file.get());
        fileMissing = missing;
        fileProblems = List.of();
        if (file.isPresent()) {
            revised.setFile(format.of(ofFile));
        }
        update();
    }

    private synchronized void update() {
        AtomicInteger unreadable = new AtomicInteger();
        current = log.latest() == null ? ofFile : format.applyTo(ofFile, revised.merged(), unreadable::incrementAndGet);
        peopleProblems = unreadable.get() == 0
                ? List.of()
                : List.of(unreadable
                        + " users or tokens cannot get in, since they were saved under another PERMEATE_SECRETS_KEY");
    }

    private void follow(BooleanSupplier running) throws InterruptedException {
        while (running.getAsBoolean()) {
            Thread.sleep(PERIOD.toMillis());
            if (watch.settled()) {
                try {
                    load();
                    LOG.info("The access file has been read again");
                } catch (InvalidFileException e) {
                    // Every reader can see the problems, and a fault may quote a name, so the faults go only to the
                    // log.
                    fileProblems = List.of(
                            "The access file has faults, so the last good one stays in force; see the gateway's log");
                    LOG.warnf("The access file has faults: %s", e.getMessage());
                }
            }
        }
    }

    @PreDestroy
    void close() {
        worker.close();
        publishing.close();
        log.close();
    }
}
