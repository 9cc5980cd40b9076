package dev.permeate.poller.s7;

import dev.permeate.contracts.address.S7Address;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.register.RawValues;
import dev.permeate.poller.driver.WriteResult;
import dev.permeate.poller.typed.ItemReply;
import dev.permeate.poller.typed.RequestFailure;
import dev.permeate.poller.typed.TypedPlace;
import dev.permeate.poller.typed.TypedRequests;
import dev.permeate.poller.typed.TypedValue;
import java.math.BigInteger;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.plc4x.java.s7.readwrite.DataTransportErrorCode;
import org.apache.plc4x.java.s7.readwrite.DataTransportSize;
import org.apache.plc4x.java.s7.readwrite.MemoryArea;
import org.apache.plc4x.java.s7.readwrite.S7AddressAny;
import org.apache.plc4x.java.s7.readwrite.S7ParameterReadVarRequest;
import org.apache.plc4x.java.s7.readwrite.S7ParameterWriteVarRequest;
import org.apache.plc4x.java.s7.readwrite.S7PayloadWriteVarRequest;
import org.apache.plc4x.java.s7.readwrite.S7VarPayloadDataItem;
import org.apache.plc4x.java.s7.readwrite.S7VarRequestParameterItem;
import org.apache.plc4x.java.s7.readwrite.S7VarRequestParameterItemAddress;
import org.apache.plc4x.java.s7.readwrite.TransportSize;

/** Reads and writes a CPU's memory. All is read as bytes, and a bit is written as a bit, so its neighbours are left alone. */
record S7Requests(S7Session session) implements TypedRequests {
    private static final int REPLY_HEADER = 14;
    private static final int REQUEST_ITEM = 12;
    private static final int REPLY_ITEM = 4;
    private static final int SUCCESS = 0xFF;

    /** A string begins with the most characters that it can hold, and with how many it has. */
    private static final int STRING_HEADER = 2;

    private record Span(S7Address address, int bytes) {}

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Item(int code, byte[] bytes) {}

    @Override
    public int size(TypedPlace place) {
        return Math.max(REQUEST_ITEM, REPLY_ITEM + bytesOf(place) + bytesOf(place) % 2);
    }

    @Override
    public int capacity() {
        return S7Session.SMALLEST_PDU - REPLY_HEADER;
    }

    private static int bytesOf(TypedPlace place) {
        return S7Address.bytes(place.type(), place.length());
    }

    @Override
    public PreparedRead prepareRead(List<TypedPlace> places) {
        List<S7Address> addresses =
                places.stream().map(place -> S7Address.parse(place.at())).toList();
        return timeout -> {
            // Only a long string, which is then alone in its request, can be too large for the CPU.
            int most = session.pduBytes() - REPLY_HEADER - REPLY_ITEM;
            List<Item> items = read(
                    IntStream.range(0, places.size())
                            .mapToObj(i -> new Span(addresses.get(i), Math.min(most, bytesOf(places.get(i)))))
                            .toList(),
                    timeout);
            return IntStream.range(0, places.size())
                    .mapToObj(i -> decode(places.get(i), addresses.get(i), items.get(i)))
                    .toList();
        };
    }

    private List<Item> read(List<Span> spans, Duration timeout) throws RequestFailure {
        S7Session.Reply reply = session.send(
                session.number(
                        new S7ParameterReadVarRequest(
                                spans.stream().map(span -> item(span, false)).toList()),
                        null),
                timeout);
        List<Item> items = new ArrayList<>();
        try {
            if (Byte.toUnsignedInt(reply.parameters().get(1)) != spans.size()) {
                throw RequestFailure.garbled("does not match the request");
            }
            for (Span span : spans) {
                items.add(nextItem(reply.data(), span));
            }
        } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
            throw RequestFailure.garbled("is a broken frame");
        }
        return items;
    }

    private static Item nextItem(ByteBuffer data, Span span) throws RequestFailure {
        if (data.position() % 2 == 1) {
            var unusedPadding = data.get();
        }
        int code = Byte.toUnsignedInt(data.get());
        boolean inBits = data.get() == DataTransportSize.BYTE_WORD_DWORD.getValue();
        int length = data.getChar();
        // An item that failed has no bytes, whatever length it gives.
        byte[] bytes = new byte[code != SUCCESS ? 0 : inBits ? length / Byte.SIZE : length];
        if (code == SUCCESS && bytes.length != span.bytes()) {
            throw RequestFailure.garbled("has the wrong length");
        }
        data.get(bytes);
        return new Item(code, bytes);
    }

    private static ItemReply decode(TypedPlace place, S7Address address, Item item) {
        byte[] bytes = item.bytes();
        if (item.code() != SUCCESS) {
            return refusal(item.code());
        } else if (place.type() == TagType.BOOL) {
            return new ItemReply.Held(((bytes[0] >> address.bit()) & 1) == 1, "bit");
        } else if (place.type() != TagType.STRING) {
            return ItemReply.ofBits(
                    place.type(),
                    new BigInteger(1, bytes).longValue(),
                    place.type().text());
        }
        int declared = Byte.toUnsignedInt(bytes[0]);
        int length = Byte.toUnsignedInt(bytes[1]);
        int shown = Math.min(length, place.length());
        return (declared > 0 && length > declared) || shown > bytes.length - STRING_HEADER
                ? new ItemReply.Missing(
                        Status.BAD_OUT_OF_RANGE, "it is no STRING, or one too long for this CPU's messages")
                : new ItemReply.Held(
                        new String(bytes, STRING_HEADER, shown, StandardCharsets.ISO_8859_1),
                        "STRING[" + declared + "]");
    }

    private static ItemReply.Missing refusal(int code) {
        return switch (code) {
            case 0x03 -> new ItemReply.Missing(Status.BAD_NOT_SUPPORTED, "the CPU does not allow access to it");
            case 0x05 ->
                new ItemReply.Missing(
                        Status.BAD_OUT_OF_RANGE, "it lies past the end of its area, or its block has optimised access");
            case 0x06, 0x07 -> new ItemReply.Missing(Status.BAD_NOT_SUPPORTED, "the CPU does not take that type there");
            case 0x0A -> new ItemReply.Missing(Status.BAD_OUT_OF_RANGE, "the CPU has no such data block or area");
            default -> new ItemReply.Missing(Status.BAD_DEVICE_FAILURE, "S7 return code %02X".formatted(code));
        };
    }

    @Override
    public PreparedWrite prepareWrite(TypedValue value, Duration timeout) throws RequestFailure {
        S7Address address = S7Address.parse(value.place().at());
        boolean bit = value.raw() instanceof Boolean;
        byte[] bytes = encode(address, value, timeout);
        S7VarPayloadDataItem data = new S7VarPayloadDataItem(
                DataTransportErrorCode.RESERVED,
                bit ? DataTransportSize.BIT : DataTransportSize.BYTE_WORD_DWORD,
                bytes);
        S7Session.Numbered request = session.number(
                new S7ParameterWriteVarRequest(List.of(item(new Span(address, bytes.length), bit))),
                new S7PayloadWriteVarRequest(List.of(data)));
        return sent -> {
            ByteBuffer reply = session.send(request, timeout).data();
            if (!reply.hasRemaining()) {
                throw RequestFailure.garbled("is a broken frame");
            }
            int code = Byte.toUnsignedInt(reply.get());
            return code == SUCCESS
                    ? new WriteResult.Done(sent)
                    : new WriteResult.Refused(
                            sent, refusal(code).reason(), refusal(code).status() == Status.BAD_DEVICE_FAILURE);
        };
    }

    private byte[] encode(S7Address address, TypedValue value, Duration timeout) throws RequestFailure {
        TagType type = value.place().type();
        if (value.raw() instanceof Boolean on) {
            return new byte[] {(byte) (on ? 1 : 0)};
        } else if (value.raw() instanceof Number number) {
            byte[] all = ByteBuffer.allocate(Long.BYTES)
                    .putLong(RawValues.bitsOf(type, number))
                    .array();
            return Arrays.copyOfRange(all, Long.BYTES - type.bytes(), Long.BYTES);
        }
        // The CPU checks no lengths, so text longer than the program's STRING would overwrite whatever follows it.
        Item header = read(List.of(new Span(address, STRING_HEADER)), timeout).get(0);
        if (header.code() != SUCCESS) {
            throw RequestFailure.refused(
                    Status.BAD_OUT_OF_RANGE,
                    "the string could not be read: " + refusal(header.code()).reason());
        }
        int declared = header.bytes()[0] == 0 ? value.place().length() : Byte.toUnsignedInt(header.bytes()[0]);
        byte[] text = ((String) value.raw()).getBytes(StandardCharsets.ISO_8859_1);
        if (text.length > declared) {
            throw RequestFailure.refused(
                    Status.BAD_OUT_OF_RANGE, "the PLC's string holds only " + declared + " characters");
        }
        return ByteBuffer.allocate(STRING_HEADER + text.length)
                .put((byte) declared)
                .put((byte) text.length)
                .put(text)
                .array();
    }

    private static S7VarRequestParameterItem item(Span span, boolean bit) {
        S7Address at = span.address();
        MemoryArea area = switch (at.area()) {
            case DATA_BLOCK -> MemoryArea.DATA_BLOCKS;
            case MARKERS -> MemoryArea.FLAGS_MARKERS;
            case INPUTS -> MemoryArea.INPUTS;
            case OUTPUTS -> MemoryArea.OUTPUTS;
        };
        return new S7VarRequestParameterItemAddress(new S7AddressAny(
                bit ? TransportSize.BOOL : TransportSize.BYTE, span.bytes(), at.block(), area, at.start(), (byte)
                        (bit ? at.bit() : 0)));
    }
}
