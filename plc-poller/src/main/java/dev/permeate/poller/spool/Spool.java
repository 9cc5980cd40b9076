package dev.permeate.poller.spool;

import dev.permeate.poller.spool.SpoolFile.Offered;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Snapshots and events on disk, waiting for Kafka. It is bounded: the oldest file goes first. One thread uses it; any
 * may ask for its size and its problems.
 */
public final class Spool implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Spool.class);
    private static final Pattern NAME = Pattern.compile("(\\d{16})\\.spool");
    private static final long LARGEST_FILE = 1 << 20;
    private static final int FEWEST_FILES = 16;

    /** Left free on the disk, because a pulse that cannot be noted is refused. */
    private static final long HEADROOM = 256 << 10;

    private final Set<SpoolFile> files = new LinkedHashSet<>();
    private final List<String> unreadable = new CopyOnWriteArrayList<>();
    private final AtomicLong bytes = new AtomicLong();
    private final SpoolSyncer syncer = new SpoolSyncer(this::failed);
    private final Path folder;
    private final long limit;
    private final LongSupplier freeBytes;
    private final LostRecords losses;
    private @Nullable SpoolFile last;
    private long nextNumber;
    private volatile @Nullable String writeFailure;

    /** @param freeBytes how much room the folder's disk has */
    public Spool(Path folder, long limit, LongSupplier freeBytes, LostRecords losses) throws IOException {
        this.folder = Files.createDirectories(folder);
        this.limit = limit;
        this.freeBytes = freeBytes;
        this.losses = losses;
        try (Stream<Path> paths = Files.list(folder)) {
            for (Path path : paths.sorted().toList()) {
                Matcher name = NAME.matcher(path.getFileName().toString());
                if (name.matches()) {
                    nextNumber = Long.parseLong(name.group(1)) + 1;
                    adopt(path);
                }
            }
        }
    }

    private void adopt(Path path) {
        try (InputStream in = Files.newInputStream(path)) {
            if (SpoolFormat.isForeign(in.readNBytes(SpoolFormat.HEADER_BYTES))) {
                throw new IOException("another version of Permeate wrote it");
            }
            SpoolFile file = SpoolFile.existing(path);
            files.add(file);
            bytes.addAndGet(file.bytes);
        } catch (IOException e) {
            leaveAlone(path, e);
        }
    }

    /**
     * @param inFlight it is on its way to Kafka already, so it is handed out for sending only after a {@link #rewind}
     * @return null if the disk would not take it
     */
    public @Nullable SpooledRecord append(OutgoingRecord record, boolean inFlight) {
        try {
            if (freeBytes.getAsLong() < HEADROOM + record.size()) {
                throw new IOException("the disk is full");
            }
            SpoolFile file = writable(inFlight ? Offered.ALL : Offered.NOTHING);
            long before = file.bytes;
            int index = file.append(record);
            bytes.addAndGet(file.bytes - before);
            writeFailure = null;
            while (bytes.get() > limit && files.size() > 1) {
                dropOldest();
            }
            return new SpooledRecord(record, file, index);
        } catch (IOException e) {
            failed(e);
            return null;
        }
    }

    private SpoolFile writable(Offered offered) throws IOException {
        long full = Math.min(LARGEST_FILE, limit / FEWEST_FILES);
        if (last == null || !last.isOpen() || last.offered != offered || last.bytes >= full) {
            seal();
            last = SpoolFile.create(folder.resolve(String.format(Locale.ROOT, "%016d.spool", nextNumber++)));
            last.offered = offered;
            files.add(last);
            bytes.addAndGet(last.bytes);
        }
        return last;
    }

    private void dropOldest() {
        SpoolFile oldest = files.iterator().next();
        losses.add(LostRecords.Cause.LIMIT, undelivered(oldest).size());
        remove(oldest);
    }

    /** Starts to sync what was appended, so that it survives a power cut. It survives a killed process anyway. */
    public void sync() {
        if (last != null) {
            last.sync(syncer);
        }
    }

    /** Closes the current file, so that the next record begins a new one. */
    public void seal() {
        if (last != null) {
            last.seal(syncer);
        }
    }

    /** The next records, in order, between those times; none once all of them have been handed out. */
    public List<SpooledRecord> takeRecent(long fromMillis, long toMillis) {
        for (SpoolFile file : List.copyOf(files)) {
            if (file.offered == Offered.NOTHING && file.newestMillis >= fromMillis) {
                file.offered = Offered.RECENT;
                file.recent = millis -> millis >= fromMillis && millis <= toMillis;
                List<SpooledRecord> recent = take(file, file.recent);
                if (!recent.isEmpty()) {
                    return recent;
                }
            }
        }
        return List.of();
    }

    /** The oldest records that {@link #takeRecent} has left. */
    public List<SpooledRecord> takeBacklog() {
        for (SpoolFile file : List.copyOf(files)) {
            if (file.offered != Offered.ALL) {
                file.offered = Offered.ALL;
                List<SpooledRecord> old = take(file, file.recent.negate());
                if (!old.isEmpty()) {
                    return old;
                }
            }
        }
        return List.of();
    }

    private List<SpooledRecord> take(SpoolFile file, LongPredicate wanted) {
        if (file.isOpen()) {
            seal();
        }
        List<SpooledRecord> left = undelivered(file);
        if (left.isEmpty()) {
            remove(file);
        }
        return left.stream()
                .filter(spooled -> wanted.test(spooled.record().millis()))
                .toList();
    }

    private List<SpooledRecord> undelivered(SpoolFile file) {
        try {
            SpoolFormat.Contents contents = file.read();
            losses.add(LostRecords.Cause.DAMAGE, file.damageCounted ? 0 : contents.damaged());
            file.damageCounted = true;
            return IntStream.range(0, file.records)
                    .filter(index -> !file.delivered.get(index))
                    .mapToObj(index -> new SpooledRecord(contents.records().get(index), file, index))
                    .toList();
        } catch (IOException e) {
            leaveAlone(file.path, e);
            forget(file);
            return List.of();
        }
    }

    public void delivered(SpooledRecord spooled) {
        SpoolFile file = spooled.file;
        file.delivered.set(spooled.index);
        if (file.delivered.nextClearBit(0) >= file.records) {
            remove(file);
        }
    }

    /** Whatever was handed out and not delivered will be handed out again. */
    public void rewind() {
        for (SpoolFile file : files) {
            file.offered = Offered.NOTHING;
            file.recent = millis -> false;
        }
    }

    private void remove(SpoolFile file) {
        try {
            if (forget(file)) {
                file.delete();
            }
        } catch (IOException e) {
            failed(e);
        }
    }

    private boolean forget(SpoolFile file) {
        boolean known = files.remove(file);
        if (known) {
            bytes.addAndGet(-file.bytes);
        }
        return known;
    }

    private void leaveAlone(Path path, IOException why) {
        String problem =
                "The spool file " + path + " cannot be read, and is left where it is: " + why.getMessage() + ".";
        LOG.warn(problem);
        unreadable.add(problem);
    }

    private void failed(IOException e) {
        String problem = "The spool in " + folder + " cannot be written: " + e.getMessage() + ".";
        if (writeFailure == null) {
            LOG.warn(problem);
        }
        writeFailure = problem;
    }

    /** Nothing is waiting to be written any more, so health stops reporting the last failure to write. */
    public void clearFailure() {
        writeFailure = null;
    }

    public long bytes() {
        return bytes.get();
    }

    public List<String> problems() {
        return Stream.concat(Stream.ofNullable(writeFailure), unreadable.stream())
                .toList();
    }

    @Override
    public void close() {
        seal();
        syncer.close();
    }
}
