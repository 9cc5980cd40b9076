package dev.permeate.bus.service;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.bus.kafka.Worker;
import dev.permeate.bus.revision.RevisedFile;
import dev.permeate.bus.revision.RevisionLog;
import dev.permeate.contracts.access.SecretBox;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.load.LoadedFleet;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.revision.FleetDocument;
import dev.permeate.contracts.revision.FleetText;
import dev.permeate.contracts.revision.TargetSecrets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The fleet in force: the latest revision, with any edit of this service's own fleet file that no revision has yet. An
 * edit of the file takes effect within a second. A bad one is reported and ignored.
 */
public final class FleetSource implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(FleetSource.class);
    private static final Duration PERIOD = Duration.ofMillis(250);

    /** How long units wait for the latest revision once Kafka answers. After that, stops matter more. */
    private static final Duration WAIT_FOR_REVISIONS = Duration.ofSeconds(30);

    private record FileContent(JsonNode content, Fleet fleet) {}

    private final @Nullable Path file;
    private final FleetFormat format;
    private final @Nullable Map<String, String> environment;
    private final @Nullable RevisionLog log;
    private final @Nullable RevisedFile revised;
    private final FileWatch watch = new FileWatch();
    private final List<Consumer<Fleet>> listeners = new CopyOnWriteArrayList<>();
    private final Worker worker = new Worker("fleet-file", this::follow);
    private @Nullable FileContent own;
    private volatile JsonNode content = Json.MAPPER.missingNode();
    private volatile Fleet current = new Fleet(Map.of(), null, List.of());
    private volatile long checksum;
    private volatile long revision;
    private volatile List<String> fileProblems = List.of();
    private volatile List<String> revisionProblems = List.of();
    private volatile List<String> targetProblems = List.of();

    /**
     * Follows the file alone.
     *
     * @throws InvalidFileException if the file does not load
     */
    public FleetSource(Path file) {
        this(file, new TargetSecrets(new SecretBox(null)), System.getenv(), null);
    }

    /**
     * @param file null to follow the revisions alone
     * @param secrets null to leave the notification targets out of the document
     * @param environment null to leave them out of the fleet, as every service does that notifies nobody
     */
    FleetSource(
            @Nullable Path file,
            @Nullable TargetSecrets secrets,
            @Nullable Map<String, String> environment,
            @Nullable RevisionLog log) {
        this.file = file;
        this.format = new FleetFormat(secrets);
        this.environment = environment;
        this.log = log;
        this.revised = log == null ? null : new RevisedFile(log, format);
        if (file != null) {
            checksum = readFile(file);
        }
        update();
    }

    public FleetSource start() {
        if (file != null) {
            worker.start();
        }
        if (log != null) {
            log.start(this::update);
        }
        return this;
    }

    public Fleet current() {
        return current;
    }

    /** The fleet in force, as it is written. */
    public FleetDocument document() {
        return FleetDocument.of(content);
    }

    /** The number of the revision in force; 0 if there is none. */
    public long revision() {
        return revision;
    }

    public RevisedFile revisions() {
        return Objects.requireNonNull(revised, "this source follows a file alone");
    }

    /** Whether the fleet is as recent as Kafka can make it. */
    public boolean caughtUp() {
        return log == null || log.caughtUp();
    }

    /** A service that began with an older fleet would take the newer units for removed, and give up their stops. */
    public void awaitRevisions() throws InterruptedException {
        long began = System.nanoTime();
        while (!caughtUp() && System.nanoTime() - began < WAIT_FOR_REVISIONS.toNanos()) {
            Thread.sleep(20);
        }
    }

    /** The listener is called after each change, never twice at once, and must not block for long. */
    public void onChange(Consumer<Fleet> listener) {
        listeners.add(listener);
    }

    /** The CRC-32 of the fleet file and its profile files that are in force, which shows whether replicas agree. */
    public long checksum() {
        return checksum;
    }

    public List<String> problems() {
        return Stream.of(
                        fileProblems,
                        revisionProblems,
                        targetProblems,
                        log == null ? List.<String>of() : log.problems())
                .flatMap(List::stream)
                .toList();
    }

    boolean alive() {
        return worker.alive() && (log == null || log.alive());
    }

    /** Loads an edit of the file now, without waiting for the next periodic check. */
    public synchronized void refresh() {
        if (file != null && watch.changed()) {
            reload(file);
        }
    }

    private void follow(BooleanSupplier running) throws InterruptedException {
        while (running.getAsBoolean()) {
            Thread.sleep(PERIOD.toMillis());
            synchronized (this) {
                if (watch.settled()) {
                    reload(Objects.requireNonNull(file));
                }
            }
        }
    }

    private void reload(Path path) {
        try {
            long read = readFile(path);
            fileProblems = List.of();
            update();
            checksum = read;
        } catch (InvalidFileException e) {
            fileProblems = List.of("The fleet file has faults, so the last good one stays in force: " + e.getMessage());
            LOG.warn(fileProblems.get(0));
        }
    }

    /** Gives the file's checksum. */
    private long readFile(Path path) {
        watch.reading(FleetLoader.files(path));
        long read = FleetLoader.checksum(path);
        LoadedFleet loaded = FleetLoader.read(path, environment);
        own = new FileContent(format.ofFile(loaded.tree()), loaded.fleet());
        if (revised != null) {
            revised.setFile(own.content());
        }
        return read;
    }

    private synchronized void update() {
        if (revised == null || log == null) {
            take(Objects.requireNonNull(own).content());
            return;
        }
        long number = log.number();
        JsonNode merged = revised.merged();
        String fault = tryToTake(merged);
        if (fault == null) {
            revisionProblems = List.of();
            revision = number;
            return;
        }
        if (tryToTake(revised.published()) == null) {
            revisionProblems = List.of(
                    "The fleet file does not fit revision " + number + ", so its edit is not in force: " + fault);
            revision = number;
        } else {
            revisionProblems =
                    List.of("Revision " + number + " has faults here, so the last good fleet stays in force: " + fault);
            if (content.isMissingNode() && own != null) {
                take(own.content());
            }
        }
        LOG.warn(revisionProblems.get(0));
    }

    private @Nullable String tryToTake(JsonNode next) {
        try {
            take(next);
            return null;
        } catch (InvalidFileException e) {
            return String.valueOf(e.getMessage());
        }
    }

    private void take(JsonNode next) {
        if (next.equals(content)) {
            return;
        }
        Fleet fleet =
                own != null && next.equals(own.content()) ? own.fleet() : new FleetText(FleetDocument.of(next)).load();
        List<String> unusable = new ArrayList<>();
        current = new Fleet(
                fleet.units(),
                fleet.defaultUnit(),
                environment == null ? List.of() : format.targets(next, environment, unusable::add));
        content = next;
        targetProblems = unusable;
        unusable.forEach(LOG::warn);
        LOG.infof("The fleet now has %d units", current.units().size());
        listeners.forEach(listener -> listener.accept(current));
    }

    @Override
    public void close() {
        worker.close();
        if (log != null) {
            log.close();
        }
    }
}
