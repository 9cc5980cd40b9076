package dev.permeate.poller.logix;

import dev.permeate.contracts.message.Status;
import dev.permeate.poller.typed.PacketSocket;
import dev.permeate.poller.typed.PlcSession;
import dev.permeate.poller.typed.RequestFailure;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.List;
import org.apache.plc4x.java.eip.readwrite.CipRRData;
import org.apache.plc4x.java.eip.readwrite.CipService;
import org.apache.plc4x.java.eip.readwrite.EipConnectionRequest;
import org.apache.plc4x.java.eip.readwrite.NullAddressItem;
import org.apache.plc4x.java.eip.readwrite.TypeId;
import org.apache.plc4x.java.eip.readwrite.UnConnectedDataItem;

/** A registered EtherNet/IP session. Each request has a number of its own, which its reply must repeat. */
final class EipSession implements PlcSession {
    private static final int HEADER = 24;
    private static final int SESSION_HANDLE = 4;
    private static final int STATUS = 8;
    private static final int CONTEXT = 12;
    private static final int UNCONNECTED_DATA = 0xB2;
    private static final int SESSION_UNKNOWN = 0x64;

    /** Past the interface handle, the timeout, the count of items and the empty address item. */
    private static final int DATA_ITEM = HEADER + 12;

    private final PacketSocket socket;
    private long handle;
    private long requests;

    EipSession(String host, int port) {
        socket = new PacketSocket(host, port, ByteOrder.LITTLE_ENDIAN, HEADER, header -> HEADER + header.getChar(2));
    }

    @Override
    public void open(Duration timeout) throws RequestFailure {
        socket.open(timeout);
        ByteBuffer reply = socket.exchange(socket.serialize(new EipConnectionRequest(0, 0, nextContext(), 0)), timeout);
        handle = Integer.toUnsignedLong(reply.getInt(SESSION_HANDLE));
        if (reply.getInt(STATUS) != 0) {
            throw RequestFailure.garbled(
                    "refuses a session, with EtherNet/IP status %02X".formatted(reply.getInt(STATUS)));
        }
    }

    byte[] serialize(CipService service) {
        return socket.serialize(service);
    }

    /** The packet that carries a request to the controller in that slot. */
    byte[] packet(byte[] request, int slot, Duration timeout) {
        List<TypeId> items =
                List.of(new NullAddressItem(), new UnConnectedDataItem(new UnconnectedSend(request, slot, timeout)));
        return socket.serialize(new CipRRData(handle, 0, nextContext(), 0, 0, 0, items));
    }

    CipReply send(byte[] packet, Duration timeout) throws RequestFailure {
        ByteBuffer reply = socket.exchange(packet, timeout);
        int status = reply.getInt(STATUS);
        if (!reply.slice(CONTEXT, Long.BYTES).equals(ByteBuffer.wrap(packet, CONTEXT, Long.BYTES))) {
            throw RequestFailure.garbled("does not match the request");
        } else if (status == SESSION_UNKNOWN) {
            throw RequestFailure.dropped();
        } else if (status != 0) {
            // Some devices answer an unknown tag in this way, and then hang up.
            abort();
            throw RequestFailure.refused(
                    Status.BAD_OUT_OF_RANGE, "the device refused it (EtherNet/IP status %02X)".formatted(status));
        }
        try {
            if (reply.getChar(DATA_ITEM) != UNCONNECTED_DATA) {
                throw RequestFailure.garbled("holds no CIP message");
            }
            return CipReply.parse(reply.slice(DATA_ITEM + Integer.BYTES, reply.getChar(DATA_ITEM + 2)));
        } catch (IndexOutOfBoundsException e) {
            throw RequestFailure.garbled("is a broken frame");
        }
    }

    private byte[] nextContext() {
        return ByteBuffer.allocate(Long.BYTES).putLong(++requests).array();
    }

    @Override
    public boolean checkOpen() {
        return socket.checkOpen();
    }

    @Override
    public void abort() {
        socket.close();
    }
}
