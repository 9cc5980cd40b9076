package dev.permeate.gateway.opcua.session;

import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.RequestSource;
import dev.permeate.gateway.application.command.SentAt;
import java.net.InetAddress;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;

/**
 * The request that this thread is serving. Milo's hooks are told neither who asks nor when: it reads the names of browsed
 * nodes with no session, for one.
 */
public final class OpcUaRequest {
    private static final ThreadLocal<OpcUaRequest> CURRENT = new ThreadLocal<>();

    /** The work on one request. */
    @FunctionalInterface
    public interface Work {
        UaResponseMessageType run() throws UaException;
    }

    private final ServiceRequestContext context;
    private final UaRequestMessageType message;
    private final long receivedNanos = System.nanoTime();
    private final Map<Class<?>, Object> kept = new HashMap<>();
    private @Nullable Session session;
    private long delayMillis;

    OpcUaRequest(ServiceRequestContext context, UaRequestMessageType message) {
        this.context = context;
        this.message = message;
    }

    public static OpcUaRequest current() {
        return Objects.requireNonNull(CURRENT.get(), "no request is being served");
    }

    /** For the access journal. It names the request that is being served when the entry is written. */
    public static RequestSource from(InetAddress address) {
        return new RequestSource() {
            @Override
            public InetAddress address() {
                return address;
            }

            @Override
            public String action() {
                OpcUaRequest request = CURRENT.get();
                return request == null
                        ? "OPC UA"
                        : "OPC UA " + request.message.getClass().getSimpleName().replace("Request", "");
            }

            @Override
            public String target() {
                return "/permeate";
            }
        };
    }

    UaResponseMessageType serve(Work work) throws UaException {
        CURRENT.set(this);
        try {
            return work.run();
        } finally {
            CURRENT.remove();
        }
    }

    void belongsTo(Session owner, ClientIdentity client) {
        session = owner;
        DateTime stamp = message.getRequestHeader().getTimestamp();
        if (stamp != null && stamp.isNotNull()) {
            delayMillis = client.clock().delayMillis(stamp.getJavaTime(), TimeUnit.NANOSECONDS.toMillis(receivedNanos));
        }
    }

    InetAddress address() {
        return context.clientAddress();
    }

    public Session session() {
        return Objects.requireNonNull(session, "this service has no session");
    }

    public Caller caller() {
        return ClientIdentity.of(session()).caller();
    }

    /** From when its deadlines run: the time that it spent on its way counts, and so does the time that it has spent here. */
    public SentAt sentAt(Clock clock) {
        return () ->
                Optional.of(clock.instant().minusMillis(delayMillis).minusNanos(System.nanoTime() - receivedNanos));
    }

    /** Makes a thing once for the whole of this request. */
    public <T> T kept(Class<T> type, Supplier<T> maker) {
        return type.cast(kept.computeIfAbsent(type, absent -> maker.get()));
    }
}
