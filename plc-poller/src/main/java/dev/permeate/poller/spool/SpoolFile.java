package dev.permeate.poller.spool;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** One file of the spool. It is appended to, sealed, and deleted once Kafka has all of it. */
final class SpoolFile {
    /** How much of it has been handed out for sending. */
    enum Offered {
        NOTHING,
        RECENT,
        ALL
    }

    final Path path;
    final BitSet delivered = new BitSet();
    Offered offered = Offered.NOTHING;

    /** Tells by its time whether a record was handed out as a recent one. */
    LongPredicate recent = millis -> false;

    long bytes;
    long newestMillis;
    int records;
    boolean damageCounted;

    private @Nullable FileChannel channel;
    private boolean unsynced;

    private SpoolFile(Path path) {
        this.path = path;
    }

    /** A file that an earlier process left. It is never appended to, since its last record may be torn. */
    static SpoolFile existing(Path path) throws IOException {
        SpoolFile file = new SpoolFile(path);
        file.bytes = Files.size(path);
        file.newestMillis = Files.getLastModifiedTime(path).toMillis();
        return file;
    }

    static SpoolFile create(Path path) throws IOException {
        SpoolFile file = new SpoolFile(path);
        file.channel = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        try {
            file.write(SpoolFormat.header());
        } catch (IOException e) {
            file.delete();
            throw e;
        }
        return file;
    }

    boolean isOpen() {
        return channel != null;
    }

    /** Returns the record's index. If it fails, the file is as it was. */
    int append(OutgoingRecord record) throws IOException {
        write(SpoolFormat.encode(record));
        newestMillis = Math.max(newestMillis, record.millis());
        return records++;
    }

    private void write(ByteBuffer buffer) throws IOException {
        FileChannel open = Objects.requireNonNull(channel);
        try {
            while (buffer.hasRemaining()) {
                open.write(buffer, bytes + buffer.position());
            }
        } catch (IOException e) {
            open.truncate(bytes);
            throw e;
        }
        bytes += buffer.limit();
        unsynced = true;
    }

    void sync(SpoolSyncer syncer) {
        if (channel != null && unsynced) {
            syncer.sync(channel, path);
            unsynced = false;
        }
    }

    void seal(SpoolSyncer syncer) {
        if (channel != null) {
            syncer.syncAndClose(channel, path);
            channel = null;
        }
    }

    SpoolFormat.Contents read() throws IOException {
        SpoolFormat.Contents contents = SpoolFormat.decode(Files.readAllBytes(path));
        records = contents.records().size();
        return contents;
    }

    void delete() throws IOException {
        FileChannel open = channel;
        channel = null;
        if (open != null) {
            open.close();
        }
        Files.deleteIfExists(path);
    }
}
