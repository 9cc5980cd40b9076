package dev.permeate.poller.modbus;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import com.ghgande.j2mod.modbus.Modbus;
import com.ghgande.j2mod.modbus.net.SerialConnection;
import com.ghgande.j2mod.modbus.util.SerialParameters;
import dev.permeate.contracts.fleet.SerialLine;
import dev.permeate.poller.wire.ByteStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A serial port, through j2mod's connection. Its RTU transport is left alone: that reopens the port by itself in the middle
 * of a write, times each byte apart, and takes any unit's reply.
 */
final class SerialStream implements ByteStream {
    private static final Duration POLL = Duration.ofMillis(2);
    private static final Duration SHUTDOWN_PATIENCE = Duration.ofSeconds(15);

    /** A start bit and 8 data bits. */
    private static final int BITS = 9;

    private final SerialLine line;
    private final CountDownLatch finished;
    private boolean libraryKept;
    private volatile @Nullable SerialConnection connection;

    /** @param finished counts down once the poller has no more use for the port */
    SerialStream(SerialLine line, CountDownLatch finished) {
        this.line = line;
        this.finished = finished;
    }

    /** The serial library unloads itself as soon as the JVM begins to exit, which is before pulses have been released. */
    private void keepLibraryLoaded() {
        if (libraryKept) {
            return;
        }
        SerialPort.addShutdownHook(new Thread(() -> {
            try {
                var unused = finished.await(SHUTDOWN_PATIENCE.toSeconds(), TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }));
        libraryKept = true;
    }

    @Override
    public void open(Duration timeout) throws IOException {
        close();
        Path port = Path.of(line.port());
        if (!Files.exists(port)) {
            throw cannotOpen("there is no such port; is the adapter plugged in?");
        } else if (!Files.isWritable(port)) {
            throw cannotOpen("no permission; the poller's user usually needs the group dialout");
        } else if (Files.isRegularFile(port) || Files.isDirectory(port)) {
            throw cannotOpen("it is no serial port");
        }
        try {
            keepLibraryLoaded();
        } catch (LinkageError e) {
            throw cannotOpen(
                    "the serial library cannot be loaded; it needs a temporary folder that it may run code from");
        }
        SerialConnection opening =
                new SerialConnection(parameters(port.toRealPath().startsWith("/dev/pts")));
        try {
            opening.open();
            connection = opening;
        } catch (IOException | SerialPortInvalidPortException e) {
            opening.close();
            throw cannotOpen("another program has it, or it does not take this baud, parity and stop_bits");
        }
    }

    /** @param virtual it is a pseudo-terminal, such as socat makes for a port on another machine. That refuses to be given a parity */
    private SerialParameters parameters(boolean virtual) {
        SerialParameters parameters = new SerialParameters();
        parameters.setPortName(line.port());
        parameters.setEncoding(Modbus.SERIAL_ENCODING_RTU);
        parameters.setBaudRate(line.baud());
        parameters.setDatabits(Byte.SIZE);
        parameters.setParity((virtual ? SerialLine.Parity.NONE : line.parity()).text());
        parameters.setStopbits(line.stopBits() == 2 ? SerialConnection.TWO_STOP_BITS : SerialConnection.ONE_STOP_BIT);
        return parameters;
    }

    private IOException cannotOpen(String why) {
        return new IOException("cannot open " + line.port() + " (" + why + ")");
    }

    @Override
    public boolean isOpen() {
        return connection != null;
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        if (connected().writeBytes(bytes, bytes.length) != bytes.length) {
            throw new EOFException();
        }
    }

    /** It polls, because the port's own timeouts count in tenths of a second. */
    @Override
    public int read(ByteBuffer into, Duration wait) throws IOException {
        SerialConnection port = connected();
        long deadline = System.nanoTime() + wait.toNanos();
        int available = port.bytesAvailable();
        while (available == 0 && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(POLL.toNanos());
            available = port.bytesAvailable();
        }
        byte[] bytes = new byte[Math.max(0, Math.min(available, into.remaining()))];
        int count = available <= 0 ? available : port.readBytes(bytes, bytes.length);
        if (count < 0) {
            throw new EOFException();
        }
        into.put(bytes, 0, count);
        return count;
    }

    @Override
    public Duration timeToCarry(int bytes) {
        int bits = BITS + (line.parity() == SerialLine.Parity.NONE ? 0 : 1) + line.stopBits();
        return Duration.ofSeconds((long) bytes * bits).dividedBy(line.baud());
    }

    /** With no flow control, what was written has long gone out. Reopening the port would only disturb the line. */
    @Override
    public void discardUnsent() {}

    private SerialConnection connected() throws IOException {
        SerialConnection open = connection;
        if (open == null || !open.isOpen()) {
            throw new EOFException();
        }
        return open;
    }

    @Override
    public void close() {
        SerialConnection open = connection;
        connection = null;
        if (open != null) {
            open.close();
        }
    }
}
