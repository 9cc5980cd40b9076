package dev.permeate.poller.logix;

import dev.permeate.contracts.message.Status;
import dev.permeate.poller.typed.ItemReply;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The reply to one CIP service.
 *
 * @param service of the request, or of whatever failed to carry it
 * @param detail the first word of the extended status; 0 if there is none
 */
record CipReply(int service, int status, int detail, ByteBuffer data) {
    /** The status with which a module says that it could not reach the slot. */
    static final int NO_ROUTE = 0x01;

    private static final int SERVICE_BITS = 0x7F;
    private static final int HEADER = 4;
    private static final int WRONG_TYPE = 0x2107;

    /** @throws IndexOutOfBoundsException if it is cut short */
    static CipReply parse(ByteBuffer bytes) {
        bytes.order(ByteOrder.LITTLE_ENDIAN);
        int start = HEADER + 2 * Byte.toUnsignedInt(bytes.get(3));
        return new CipReply(
                bytes.get(0) & SERVICE_BITS,
                Byte.toUnsignedInt(bytes.get(2)),
                start == HEADER ? 0 : bytes.getChar(HEADER),
                bytes.slice(start, bytes.limit() - start).order(ByteOrder.LITTLE_ENDIAN));
    }

    /** The replies within that to a Multiple Service Packet. */
    List<CipReply> parts() {
        int count = data.getChar(0);
        return IntStream.range(0, count)
                .mapToObj(i -> {
                    int start = data.getChar(2 + 2 * i);
                    return parse(data.slice(start, (i == count - 1 ? data.limit() : data.getChar(4 + 2 * i)) - start));
                })
                .toList();
    }

    /** For a status other than 0. */
    ItemReply.Missing refusal() {
        String code = " (CIP status %02X%s)".formatted(status, detail == 0 ? "" : " %04X".formatted(detail));
        return switch (status) {
            case 0x04, 0x05, 0x16 ->
                new ItemReply.Missing(Status.BAD_OUT_OF_RANGE, "the controller has no such tag" + code);
            case 0x06, 0x11 ->
                new ItemReply.Missing(Status.BAD_OUT_OF_RANGE, "it is too large; name one of its members" + code);
            case 0x08 ->
                new ItemReply.Missing(Status.BAD_NOT_SUPPORTED, "the controller does not offer this service" + code);
            case 0x0F ->
                new ItemReply.Missing(Status.BAD_NOT_SUPPORTED, "its External Access does not allow this" + code);
            case 0xFF ->
                new ItemReply.Missing(
                        Status.BAD_OUT_OF_RANGE,
                        (detail == WRONG_TYPE
                                        ? "the tag's type is another in the controller"
                                        : "the controller has no such element")
                                + code);
            default -> new ItemReply.Missing(Status.BAD_DEVICE_FAILURE, "the controller refused it" + code);
        };
    }
}
