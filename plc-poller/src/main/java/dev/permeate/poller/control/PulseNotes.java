package dev.permeate.poller.control;

import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.poller.driver.Protocols;
import dev.permeate.poller.spool.DurableFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jboss.logging.Logger;

/** The open pulses on disk, a file each. */
final class PulseNotes {
    private static final Logger LOG = Logger.getLogger(PulseNotes.class);

    /** The size of a file that is deleted when the disk is full, to make room for a stop's note. */
    private static final int RESERVE_BYTES = 64 * 1024;

    private final Path folder;
    private final Path reserve;
    private final Protocols protocols;
    private final List<String> unreadable = new CopyOnWriteArrayList<>();

    PulseNotes(Path folder, Protocols protocols) throws IOException {
        this.protocols = protocols;
        this.folder = Files.createDirectories(folder);
        this.reserve = folder.resolve("reserve");
        try {
            Files.write(reserve, new byte[RESERVE_BYTES]);
        } catch (IOException e) {
            LOG.warnf("Cannot set room aside for pulses in %s: %s", folder, e.getMessage());
        }
    }

    static boolean anyIn(Path folder) {
        String[] names = folder.toFile().list((unused, name) -> name.endsWith(".json"));
        return names != null && names.length > 0;
    }

    /** Returns once the note would survive a power cut. */
    void save(PulseNote note) throws IOException {
        try {
            DurableFiles.replace(file(note), Json.write(note));
        } catch (IOException e) {
            if (!Files.deleteIfExists(reserve)) {
                throw e;
            }
            DurableFiles.replace(file(note), Json.write(note));
        }
    }

    /** If a note cannot be removed, the next start releases its pulse once more. */
    void remove(PulseNote note) {
        try {
            Files.deleteIfExists(file(note));
        } catch (IOException e) {
            LOG.warnf("Cannot remove %s: %s", file(note), e.getMessage());
        }
    }

    List<PulseNote> load() throws IOException {
        List<PulseNote> notes = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.json")) {
            for (Path file : files) {
                try {
                    notes.add(PulseNote.read(Files.readAllBytes(file), protocols));
                } catch (UnreadableMessageException | IOException e) {
                    unreadable.add("The pulse noted in " + file + " cannot be read (" + e.getMessage()
                            + "). Check the unit's command register, delete the file and restart the poller.");
                }
            }
        }
        return notes;
    }

    List<String> problems() {
        return unreadable;
    }

    private Path file(PulseNote note) {
        return folder.resolve(UUID.nameUUIDFromBytes(note.key().getBytes(StandardCharsets.UTF_8)) + ".json");
    }
}
