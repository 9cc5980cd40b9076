package dev.permeate.poller.wire;

import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** A TCP connection that its caller's thread waits on. */
public final class SocketStream implements ByteStream {
    private static final Logger LOG = Logger.getLogger(SocketStream.class);

    private final String host;
    private final int port;
    private volatile @Nullable Socket socket;

    public SocketStream(String host, int port) {
        this.host = host;
        this.port = port;
    }

    @Override
    public void open(Duration timeout) throws IOException {
        close();
        socket = Dialer.dial(host, port, timeout).socket();
    }

    @Override
    public boolean isOpen() {
        return socket != null;
    }

    /** Whether it is connected. If the peer has hung up, or has sent what nobody asked for, it is closed first. */
    public boolean checkOpen() {
        try {
            if (isOpen() && read(ByteBuffer.allocate(1), Duration.ZERO) > 0) {
                close();
            }
        } catch (IOException e) {
            close();
        }
        return isOpen();
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        connected().getOutputStream().write(bytes);
    }

    @Override
    public int read(ByteBuffer into, Duration wait) throws IOException {
        Socket open = connected();
        // Never 0, which would wait for ever.
        open.setSoTimeout((int) Math.max(1, wait.toMillis()));
        byte[] bytes = new byte[into.remaining()];
        try {
            int count = open.getInputStream().read(bytes);
            if (count < 0) {
                throw new EOFException();
            }
            into.put(bytes, 0, count);
            return count;
        } catch (SocketTimeoutException nothingCame) {
            return 0;
        }
    }

    private Socket connected() throws IOException {
        Socket open = socket;
        if (open == null) {
            throw new EOFException();
        }
        return open;
    }

    @Override
    public void close() {
        Socket open = socket;
        socket = null;
        try {
            if (open != null) {
                open.close();
            }
        } catch (IOException e) {
            LOG.debugf(e, "Closing the connection to %s:%d failed", host, port);
        }
    }
}
