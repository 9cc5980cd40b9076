package dev.permeate.simulator;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** One request and what goes back for it, which is where link faults take effect. */
final class RequestHandling {
    private final ClientConnection connection;
    private final int transaction;
    private final int unitId;
    private final byte[] pdu;

    RequestHandling(ClientConnection connection, int transaction, int unitId, byte[] pdu) {
        this.connection = connection;
        this.transaction = transaction;
        this.unitId = unitId;
        this.pdu = pdu;
    }

    void serve(@Nullable SimulatedUnit unit) {
        if (unit == null) {
            refuse(ModbusException.TARGET_SILENT);
            return;
        }
        unit.countRequest();
        try {
            serve(unit, Pdu.parse(pdu));
        } catch (ModbusException e) {
            refuse(e.code());
        }
    }

    private void serve(SimulatedUnit unit, Request request) {
        unit.announce(request);
        LinkFault fault = unit.takeFault(request);
        byte[] reply;
        if (request.isWrite()) {
            unit.receive(request, connection.number(), fault == null || fault.letsRequestThrough());
            reply = Pdu.writeReply(pdu);
        } else {
            reply = Pdu.readReply(request, unit.read(request.area(), request.address(), request.count()));
        }
        if (fault == null) {
            connection.send(frame(reply));
        } else {
            misbehave(fault, request, reply);
        }
    }

    private void misbehave(LinkFault fault, Request request, byte[] reply) {
        switch (fault.effect) {
            case SILENCE, SWALLOW_REPLY -> {}
            case DROP_BEFORE_APPLYING, DROP_AFTER_APPLYING -> connection.close();
            case REFUSE -> refuse(fault.exceptionCode);
            case DELAY -> connection.send(frame(reply), fault.pause, Duration.ZERO);
            case DRIBBLE -> connection.send(frame(reply), Duration.ZERO, fault.pause);
            case WRONG_TRANSACTION -> connection.send(frame(transaction ^ 0x4000, unitId, reply));
            case WRONG_UNIT -> connection.send(frame(transaction, unitId + 1, reply));
            case WRONG_FUNCTION -> connection.send(frame(Pdu.underOtherFunction(reply)));
            case WRONG_LENGTH -> connection.send(frame(Pdu.lengthened(request, reply)));
            case GARBAGE -> connection.send(garbage());
        }
    }

    private void refuse(int code) {
        connection.send(frame(Pdu.exceptionReply(pdu, code)));
    }

    private ByteBuffer garbage() {
        byte[] noise = new byte[24];
        new Random(transaction).nextBytes(noise);
        // A protocol id other than 0, so that the noise can never pass for a frame.
        noise[2] |= 1;
        return ByteBuffer.wrap(noise);
    }

    private ByteBuffer frame(byte[] reply) {
        return frame(transaction, unitId, reply);
    }

    private static ByteBuffer frame(int transaction, int unitId, byte[] reply) {
        return ByteBuffer.allocate(ClientConnection.PREFIX + 1 + reply.length)
                .putShort((short) transaction)
                .putShort((short) 0)
                .putShort((short) (1 + reply.length))
                .put((byte) unitId)
                .put(reply)
                .flip();
    }
}
