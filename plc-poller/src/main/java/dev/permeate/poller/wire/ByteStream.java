package dev.permeate.poller.wire;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;

/** A socket or a serial port, for one caller at a time. */
public interface ByteStream {
    /** @throws IOException whose message is part of a sentence for a person */
    void open(Duration timeout) throws IOException;

    boolean isOpen();

    void write(byte[] bytes) throws IOException;

    /**
     * Takes what has arrived, and waits that long if nothing has.
     *
     * @return how many bytes it took
     * @throws IOException if the other end has gone
     */
    int read(ByteBuffer into, Duration wait) throws IOException;

    /** How long so many bytes keep a serial line busy. */
    default Duration timeToCarry(int bytes) {
        return Duration.ZERO;
    }

    /** Sees to it that nothing which has been written so far is still sent. It may close the stream. */
    default void discardUnsent() {
        close();
    }

    void close();
}
