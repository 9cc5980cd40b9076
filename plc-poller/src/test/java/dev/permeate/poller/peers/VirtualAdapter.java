package dev.permeate.poller.peers;

import dev.permeate.poller.Rig;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A serial port that socat makes. When its other end goes, the port vanishes and comes back, like an adapter that is plugged in again. */
final class VirtualAdapter implements AutoCloseable {
    private final Thread keeper;
    private volatile Process socat;

    /** @param otherEnd in socat's notation */
    VirtualAdapter(Path port, String otherEnd) {
        ProcessBuilder command = new ProcessBuilder(PeerProcess.onPath("socat").toString(), "-t0", pty(port), otherEnd)
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        keeper = new Thread(() -> keep(command));
        keeper.start();
        Rig.until(() -> Files.exists(port));
    }

    static String pty(Path port) {
        return "pty,raw,echo=0,link=" + port;
    }

    private void keep(ProcessBuilder command) {
        try {
            while (true) {
                socat = command.start();
                socat.waitFor();
                Thread.sleep(20);
            }
        } catch (InterruptedException closed) {
            socat.destroy();
            socat.onExit().join();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws InterruptedException {
        keeper.interrupt();
        keeper.join();
    }
}
