package dev.permeate.bus.revision;

import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Revision;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The latest revision on this service's own disk, so that it can start without Kafka. A service with no folder keeps it
 * in memory only.
 */
final class SavedRevision {
    private static final Logger LOG = Logger.getLogger(SavedRevision.class);

    /**
     * @param offset where the revision lies on its topic
     * @param publishedFile the digest of this service's own file, once a revision has been seen to hold that file
     */
    record Saved(
            int v, long offset, Revision revision, @Nullable String publishedFile) {}

    private final @Nullable Path file;
    private volatile @Nullable Saved saved;
    private volatile List<String> problems = List.of();

    SavedRevision(@Nullable Path file) {
        this.file = file;
        if (file != null && Files.exists(file)) {
            try {
                saved = Json.read(Files.readAllBytes(file), Saved.class);
            } catch (IOException | UnreadableMessageException e) {
                LOG.warnf("%s cannot be read, so the revision must come from Kafka: %s", file, e.getMessage());
            }
        }
    }

    @Nullable
    Saved get() {
        return saved;
    }

    synchronized void setRevision(long offset, Revision revision) {
        write(new Saved(Message.VERSION, offset, revision, saved == null ? null : saved.publishedFile()));
    }

    synchronized void setPublishedFile(@Nullable String digest) {
        Saved old = saved;
        if (old != null && !Objects.equals(old.publishedFile(), digest)) {
            write(new Saved(Message.VERSION, old.offset(), old.revision(), digest));
        }
    }

    List<String> problems() {
        return problems;
    }

    private void write(Saved next) {
        saved = next;
        if (file == null) {
            return;
        }
        try {
            Path draft =
                    Files.createDirectories(file.toAbsolutePath().getParent()).resolve(file.getFileName() + ".new");
            Files.deleteIfExists(draft);
            Files.write(
                    draft,
                    Json.write(next),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.SYNC);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            problems = List.of();
        } catch (IOException e) {
            problems = List.of("Revision " + next.revision().revision() + " is in force, but cannot be saved in " + file
                    + " for a start without Kafka: " + e.getMessage());
            LOG.warn(problems.get(0));
        }
    }
}
