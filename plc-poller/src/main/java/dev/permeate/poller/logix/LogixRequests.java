package dev.permeate.poller.logix;

import dev.permeate.contracts.address.LogixAddress;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.poller.driver.WriteResult;
import dev.permeate.poller.plan.FailureCause;
import dev.permeate.poller.typed.ItemReply;
import dev.permeate.poller.typed.RequestFailure;
import dev.permeate.poller.typed.TypedPlace;
import dev.permeate.poller.typed.TypedRequests;
import dev.permeate.poller.typed.TypedValue;
import java.nio.BufferUnderflowException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.plc4x.java.eip.readwrite.CipReadRequest;
import org.apache.plc4x.java.eip.readwrite.CipService;
import org.apache.plc4x.java.eip.readwrite.CipWriteRequest;
import org.apache.plc4x.java.eip.readwrite.MultipleServiceRequest;
import org.apache.plc4x.java.eip.readwrite.Services;

/** Reads and writes the tags of the controller in one slot. Several reads travel in one Multiple Service Packet. */
record LogixRequests(EipSession session, int slot) implements TypedRequests {
    /** An unconnected message has 504 bytes at most, and this leaves room for the headers. */
    private static final int CAPACITY = 470;

    private static final int AROUND_A_PATH = 6;
    private static final int NUMBER_REPLY = 16;
    private static final int STRING_REPLY = 98;
    private static final int SOME_FAILED = 0x1E;

    @Override
    public int size(TypedPlace place) {
        return Math.max(
                AROUND_A_PATH + CipValues.path(LogixAddress.parse(place.at())).length,
                place.type() == TagType.STRING ? STRING_REPLY : NUMBER_REPLY);
    }

    @Override
    public int capacity() {
        return CAPACITY;
    }

    @Override
    public PreparedRead prepareRead(List<TypedPlace> places) {
        List<LogixAddress> addresses =
                places.stream().map(place -> LogixAddress.parse(place.at())).toList();
        List<CipService> reads = addresses.stream()
                .<CipService>map(address -> new CipReadRequest(CipValues.path(address), 1))
                .toList();
        CipService request = reads.size() == 1 ? reads.get(0) : together(reads);
        byte[] bytes = session.serialize(request);
        return timeout -> {
            CipReply reply = send(session.packet(bytes, slot, timeout), request, timeout);
            if (reads.size() > 1 && reply.status() != 0 && reply.status() != SOME_FAILED) {
                // Read apart, most of them may well be answered.
                throw RequestFailure.refused(
                        Status.BAD_OUT_OF_RANGE, reply.refusal().reason());
            }
            try {
                return decode(reads.size() == 1 ? List.of(reply) : reply.parts(), addresses);
            } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
                throw RequestFailure.garbled("is a broken frame");
            }
        };
    }

    private static CipService together(List<CipService> services) {
        List<Integer> offsets = new ArrayList<>();
        int offset = 2 + 2 * services.size();
        for (CipService service : services) {
            offsets.add(offset);
            offset += service.getLengthInBytes();
        }
        return new MultipleServiceRequest(new Services(offsets, services));
    }

    private static List<ItemReply> decode(List<CipReply> replies, List<LogixAddress> addresses) throws RequestFailure {
        if (replies.size() != addresses.size()) {
            throw RequestFailure.garbled("does not match the request");
        }
        return IntStream.range(0, replies.size())
                .mapToObj(i -> replies.get(i).status() == 0
                        ? CipValues.decode(
                                replies.get(i).data(), addresses.get(i).bit())
                        : replies.get(i).refusal())
                .toList();
    }

    @Override
    public PreparedWrite prepareWrite(TypedValue value, Duration timeout) {
        TagType type = value.place().type();
        CipService request = new CipWriteRequest(
                CipValues.path(LogixAddress.parse(value.place().at())),
                CipValues.code(type),
                1,
                CipValues.encode(type, value.raw()));
        byte[] packet = session.packet(session.serialize(request), slot, timeout);
        return sent -> {
            CipReply reply = send(packet, request, timeout);
            return reply.status() == 0
                    ? new WriteResult.Done(sent)
                    : new WriteResult.Refused(
                            sent, reply.refusal().reason(), reply.refusal().status() == Status.BAD_DEVICE_FAILURE);
        };
    }

    private CipReply send(byte[] packet, CipService request, Duration timeout) throws RequestFailure {
        CipReply reply = session.send(packet, timeout);
        if (reply.service() == UnconnectedSend.SERVICE && reply.status() == CipReply.NO_ROUTE) {
            throw RequestFailure.of(
                    FailureCause.SILENT,
                    "no controller answers in slot %d (CIP status 01 %04X); check slot"
                            .formatted(slot, reply.detail()));
        } else if (reply.status() == 0 && reply.service() != request.getService()) {
            throw RequestFailure.garbled("does not match the request");
        }
        return reply;
    }
}
