package dev.permeate.poller.spool;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Syncs spool files on a thread of its own. A busy disk can take seconds over that, and live data must not wait. */
final class SpoolSyncer implements AutoCloseable {
    private static final long PATIENCE_SECONDS = 2;

    private final Set<FileChannel> queued = ConcurrentHashMap.newKeySet();
    private final Consumer<IOException> onFailure;
    private final ExecutorService thread =
            new ThreadPoolExecutor(0, 1, PATIENCE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), work -> {
                Thread daemon = new Thread(work, "spool-sync");
                daemon.setDaemon(true);
                return daemon;
            });

    SpoolSyncer(Consumer<IOException> onFailure) {
        this.onFailure = onFailure;
    }

    void sync(FileChannel channel, Path file) {
        if (queued.add(channel)) {
            thread.execute(() -> {
                queued.remove(channel);
                force(channel, file);
            });
        }
    }

    void syncAndClose(FileChannel channel, Path file) {
        thread.execute(() -> {
            try (channel) {
                force(channel, file);
            } catch (IOException e) {
                onFailure.accept(e);
            }
        });
    }

    private void force(FileChannel channel, Path file) {
        try {
            // A file that has been delivered and deleted meanwhile needs nothing.
            if (Files.exists(file)) {
                channel.force(false);
                DurableFiles.syncName(file);
            }
        } catch (IOException e) {
            if (!(e instanceof ClosedChannelException)) {
                onFailure.accept(e);
            }
        }
    }

    @Override
    public void close() {
        thread.shutdown();
        try {
            if (!thread.awaitTermination(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                onFailure.accept(new IOException("the disk did not finish in time"));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
