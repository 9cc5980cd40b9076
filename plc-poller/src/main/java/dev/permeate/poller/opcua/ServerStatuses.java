package dev.permeate.poller.opcua;

import dev.permeate.contracts.message.Status;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;

/** An OPC UA server's status codes, as Permeate's statuses. */
final class ServerStatuses {
    /** The lower half of a code holds flags. */
    private static final long CODE_BITS = 0xFFFF_0000L;

    private static final Map<Long, Status> BY_CODE =
            Stream.of(Status.values()).collect(Collectors.toMap(Status::code, status -> status));

    private ServerStatuses() {}

    /** For a code that is not good. */
    static Status of(StatusCode code) {
        return BY_CODE.getOrDefault(code.value() & CODE_BITS, code.isUncertain() ? Status.UNCERTAIN : Status.BAD);
    }

    static String name(StatusCode code) {
        return StatusCodes.lookup(code.value() & CODE_BITS)
                .map(names -> names[0].replace("_", ""))
                .orElse("status 0x%08X".formatted(code.value()));
    }
}
