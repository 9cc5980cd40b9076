package dev.permeate.poller.modbus;

import dev.permeate.poller.plan.FailureCause;
import dev.permeate.poller.wire.ByteStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Modbus RTU, on a serial port or through a gateway that only passes the bytes on. Closing either does not stop a late
 * reply, so {@link UnansweredRequests} keeps track of them.
 */
final class RtuTransport implements ModbusTransport {
    /** The standard asks for 3.5 characters of silence between frames. */
    private static final int FRAME_GAP_BYTES = 4;

    /** Longer than a USB adapter or a gateway keeps bytes back. */
    private static final Duration QUIET = Duration.ofMillis(50);

    private static final Duration LONGEST_DRAIN = Duration.ofSeconds(1);

    private final ByteStream stream;
    private final UnansweredRequests unanswered = new UnansweredRequests(System::nanoTime);
    private final ByteBuffer received = ByteBuffer.allocate(4 * RtuFrame.LONGEST);
    private long opened;

    RtuTransport(ByteStream stream) {
        this.stream = stream;
    }

    @Override
    public ModbusReply.@Nullable Failed connect(Duration timeout) {
        try {
            stream.open(timeout);
            opened++;
            return null;
        } catch (IOException e) {
            return new ModbusReply.Failed(FailureCause.UNREACHABLE, String.valueOf(e.getMessage()));
        }
    }

    @Override
    public boolean hasReconnected() {
        return opened > 1;
    }

    /** Waits for the line to be silent, and drains it. */
    @Override
    public boolean checkOpen() {
        long deadline = System.nanoTime() + LONGEST_DRAIN.toNanos();
        try {
            Duration wait = stream.timeToCarry(FRAME_GAP_BYTES);
            while (stream.isOpen() && receive(wait) && System.nanoTime() - deadline < 0) {
                wait = QUIET.plus(stream.timeToCarry(FRAME_GAP_BYTES));
                UnansweredRequests.Match late = takeReply();
                while (late != null) {
                    late = takeReply();
                }
            }
        } catch (IOException e) {
            stream.close();
        }
        received.clear();
        return stream.isOpen();
    }

    @Override
    public @Nullable ModbusQuery markerBefore(Recipient unit, ModbusQuery query) {
        return unanswered.markerBefore(unit.unitId(), query);
    }

    @Override
    public ModbusReply exchange(Recipient unit, ModbusQuery query, Duration timeout) {
        // The line was drained for a write before its last check, and nothing may delay the write after that.
        if (!(query instanceof ModbusQuery.Write ? stream.isOpen() : checkOpen())) {
            return new ModbusReply.Failed(FailureCause.UNREACHABLE, "not connected");
        }
        byte[] frame = RtuFrame.request(unit.unitId(), query);
        UnansweredRequests.Sent sent = unanswered.add(unit.unitId(), query, timeout);
        try {
            stream.write(frame);
            ModbusReply reply =
                    await(sent, timeout.plus(stream.timeToCarry(frame.length + RtuFrame.replyLength(query))));
            if (reply != null) {
                return reply;
            }
            stream.discardUnsent();
            return failure(sent, timeout);
        } catch (IOException e) {
            stream.close();
            return new ModbusReply.Failed(FailureCause.DROPPED, "the connection closed before the reply");
        }
    }

    /** Returns null if no reply comes in that time. */
    private @Nullable ModbusReply await(UnansweredRequests.Sent sent, Duration time) throws IOException {
        long deadline = System.nanoTime() + time.toNanos();
        ModbusReply likely = null;
        boolean overdue = false;
        while (!overdue) {
            // Asked before the read, so that a pause of this process is never mistaken for the unit's silence.
            long left = deadline - System.nanoTime();
            overdue = left <= 0;
            boolean more = receive(likely == null ? Duration.ofNanos(Math.max(0, left)) : QUIET);
            if (!more && likely != null) {
                break;
            } else if (isEcho(sent)) {
                return new ModbusReply.Failed(
                        FailureCause.GARBLED,
                        "the line echoes what is sent, which would pass for the reply to a write; turn the adapter's echo off");
            }
            for (UnansweredRequests.Match match = takeReply(); match != null; match = takeReply()) {
                if (match.request().equals(sent)) {
                    return match.frame().reply();
                }
                likely = servesInstead(match, sent) ? match.frame().reply() : likely;
            }
        }
        return likely;
    }

    /**
     * If an older request was lost, the reply to this one is put down to it. That reply will do where no value comes of
     * it: for a marker, or as the refusal of a read.
     */
    private static boolean servesInstead(UnansweredRequests.Match match, UnansweredRequests.Sent sent) {
        ModbusQuery query = sent.query();
        return match.request().unitId() == sent.unitId()
                && match.request().query().function() == query.function()
                && (query instanceof ModbusQuery.Marker
                        || (query instanceof ModbusQuery.Read && match.frame().reply() instanceof ModbusReply.Refused));
    }

    /** The reply to a read could begin as its request does, by chance, so the echo must be followed by that reply. */
    private boolean isEcho(UnansweredRequests.Sent sent) {
        byte[] request = RtuFrame.request(sent.unitId(), sent.query());
        byte[] bytes = bytes();
        return !(sent.query() instanceof ModbusQuery.Write)
                && bytes.length > request.length
                && Arrays.equals(bytes, 0, request.length, request, 0, request.length)
                && RtuFrame.replyAt(bytes, request.length, sent.query()) != null;
    }

    private ModbusReply failure(UnansweredRequests.Sent sent, Duration timeout) {
        byte[] bytes = bytes();
        if (bytes.length == 0) {
            return new ModbusReply.Failed(FailureCause.SILENT, "no reply within " + timeout.toMillis() + " ms");
        }
        return new ModbusReply.Failed(
                FailureCause.GARBLED,
                RtuFrame.replyAt(bytes, 0, sent.query()) != null
                        ? "the reply is from unit " + Byte.toUnsignedInt(bytes[0]) + ", not " + sent.unitId()
                        : "the reply is a broken frame; check baud, parity and stop_bits, and the wiring");
    }

    private boolean receive(Duration wait) throws IOException {
        if (!received.hasRemaining()) {
            discard(received.position() - RtuFrame.LONGEST);
        }
        return stream.read(received, wait) > 0;
    }

    private UnansweredRequests.@Nullable Match takeReply() {
        UnansweredRequests.Match match = unanswered.settle(bytes());
        if (match != null) {
            discard(match.frame().end());
        }
        return match;
    }

    private byte[] bytes() {
        byte[] bytes = new byte[received.position()];
        received.get(0, bytes);
        return bytes;
    }

    private void discard(int count) {
        received.flip().position(count).compact();
    }

    @Override
    public void close() {
        stream.close();
    }
}
