package dev.permeate.poller.s7;

import dev.permeate.contracts.message.Status;
import dev.permeate.poller.plan.FailureCause;
import dev.permeate.poller.typed.PacketSocket;
import dev.permeate.poller.typed.PlcSession;
import dev.permeate.poller.typed.RequestFailure;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.List;
import org.apache.plc4x.java.s7.readwrite.COTPPacketConnectionRequest;
import org.apache.plc4x.java.s7.readwrite.COTPPacketData;
import org.apache.plc4x.java.s7.readwrite.COTPParameter;
import org.apache.plc4x.java.s7.readwrite.COTPParameterCalledTsap;
import org.apache.plc4x.java.s7.readwrite.COTPParameterCallingTsap;
import org.apache.plc4x.java.s7.readwrite.COTPParameterTpduSize;
import org.apache.plc4x.java.s7.readwrite.COTPProtocolClass;
import org.apache.plc4x.java.s7.readwrite.COTPTpduSize;
import org.apache.plc4x.java.s7.readwrite.S7MessageRequest;
import org.apache.plc4x.java.s7.readwrite.S7Parameter;
import org.apache.plc4x.java.s7.readwrite.S7ParameterSetupCommunication;
import org.apache.plc4x.java.s7.readwrite.S7Payload;
import org.apache.plc4x.java.s7.readwrite.TPKTPacket;
import org.jspecify.annotations.Nullable;

/** A connection to one CPU: TCP, then an ISO transport connection to its rack and slot, then S7's own set-up. */
final class S7Session implements PlcSession {
    /** Every CPU takes messages of this size. Larger ones must be agreed on. */
    static final int SMALLEST_PDU = 240;

    private static final int WANTED_PDU = 960;
    private static final int TPKT_HEADER = 4;
    private static final int CONNECTION_CONFIRMED = 0xD0;
    private static final int DATA = 0xF0;
    private static final int S7_PROTOCOL = 0x32;
    private static final int ACKNOWLEDGEMENT = 2;
    private static final int ACKNOWLEDGEMENT_WITH_DATA = 3;
    private static final int AS_PROGRAMMING_DEVICE = 0x0100;
    private static final int SLOTS_IN_A_RACK = 32;
    private static final int NOT_PERMITTED = 0x8104;
    private static final int TOO_LARGE = 0x8500;

    /** The two parts of a reply that follow its header. */
    record Reply(ByteBuffer parameters, ByteBuffer data) {}

    /** A request whose bytes are ready. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Numbered(byte[] bytes, int reference, int function) {}

    private final CpuAddress cpu;
    private final PacketSocket socket;
    private int reference;
    private int pduBytes = SMALLEST_PDU;

    S7Session(CpuAddress cpu) {
        this.cpu = cpu;
        this.socket = new PacketSocket(
                cpu.host(), cpu.port(), ByteOrder.BIG_ENDIAN, TPKT_HEADER, header -> header.getChar(2));
    }

    @Override
    public void open(Duration timeout) throws RequestFailure {
        socket.open(timeout);
        List<COTPParameter> parameters = List.of(
                new COTPParameterTpduSize(COTPTpduSize.SIZE_1024),
                new COTPParameterCallingTsap(AS_PROGRAMMING_DEVICE),
                new COTPParameterCalledTsap(AS_PROGRAMMING_DEVICE + cpu.rack() * SLOTS_IN_A_RACK + cpu.slot()));
        try {
            ByteBuffer reply = socket.exchange(
                    socket.serialize(new TPKTPacket(
                            new COTPPacketConnectionRequest(parameters, null, 0, 1, COTPProtocolClass.CLASS_0))),
                    timeout);
            if (reply.limit() <= TPKT_HEADER + 1 || (reply.get(TPKT_HEADER + 1) & 0xF0) != CONNECTION_CONFIRMED) {
                throw RequestFailure.garbled("refuses the connection");
            }
            ByteBuffer agreed = send(number(new S7ParameterSetupCommunication(1, 1, WANTED_PDU), null), timeout)
                    .parameters();
            pduBytes =
                    agreed.limit() < Long.BYTES ? SMALLEST_PDU : Math.max(SMALLEST_PDU, agreed.getChar(Long.BYTES - 2));
        } catch (RequestFailure e) {
            throw RequestFailure.of(
                    FailureCause.UNREACHABLE,
                    "no S7 connection to rack " + cpu.rack() + ", slot " + cpu.slot() + ": " + e.reason()
                            + "; check rack and slot, which are usually 0 and 1 for an S7-1200 or 1500, and 0 and 2 for an S7-300");
        }
    }

    int pduBytes() {
        return pduBytes;
    }

    Numbered number(S7Parameter parameter, @Nullable S7Payload payload) {
        reference = (reference + 1) & 0xFFFF;
        S7MessageRequest request = new S7MessageRequest(reference, parameter, payload);
        return new Numbered(
                socket.serialize(new TPKTPacket(new COTPPacketData(List.of(), request, true, (byte) 0))),
                reference,
                parameter.getParameterType());
    }

    Reply send(Numbered request, Duration timeout) throws RequestFailure {
        ByteBuffer packet = socket.exchange(request.bytes(), timeout);
        try {
            packet.position(TPKT_HEADER);
            int transportHeader = Byte.toUnsignedInt(packet.get());
            boolean data = Byte.toUnsignedInt(packet.get()) == DATA;
            packet.position(TPKT_HEADER + 1 + transportHeader);
            if (!data || Byte.toUnsignedInt(packet.get()) != S7_PROTOCOL) {
                throw RequestFailure.garbled("is no S7 message");
            }
            return parse(packet, request);
        } catch (BufferUnderflowException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw RequestFailure.garbled("is a broken frame");
        }
    }

    private static Reply parse(ByteBuffer message, Numbered request) throws RequestFailure {
        int kind = message.get();
        var unusedReserved = message.getChar();
        if ((kind != ACKNOWLEDGEMENT && kind != ACKNOWLEDGEMENT_WITH_DATA)
                || message.getChar() != request.reference()) {
            throw RequestFailure.garbled("does not match the request");
        }
        int parameterBytes = message.getChar();
        int dataBytes = message.getChar();
        int error = message.getChar();
        if (error == NOT_PERMITTED) {
            throw RequestFailure.refused(
                    Status.BAD_NOT_SUPPORTED,
                    "S7 error 8104; the CPU's protection settings must permit PUT/GET access");
        } else if (error != 0) {
            throw RequestFailure.refused(
                    error == TOO_LARGE ? Status.BAD_OUT_OF_RANGE : Status.BAD_DEVICE_FAILURE,
                    "S7 error %04X".formatted(error));
        }
        Reply reply = new Reply(
                message.slice(message.position(), parameterBytes),
                message.slice(message.position() + parameterBytes, dataBytes));
        if (Byte.toUnsignedInt(reply.parameters().get(0)) != request.function()) {
            throw RequestFailure.garbled("does not match the request");
        }
        return reply;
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
