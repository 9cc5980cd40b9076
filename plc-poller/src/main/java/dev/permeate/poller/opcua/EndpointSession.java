package dev.permeate.poller.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.permeate.contracts.fleet.OpcUaServer;
import dev.permeate.contracts.message.Status;
import dev.permeate.poller.plan.BatchReply;
import dev.permeate.poller.plan.FailureCause;
import dev.permeate.poller.typed.RequestFailure;
import dev.permeate.poller.wire.Dialer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.DiscoveryClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfig;
import org.eclipse.milo.opcua.sdk.client.OpcUaSession;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.Stack;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaServiceFaultException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.GetEndpointsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.util.Namespaces;
import org.eclipse.milo.opcua.stack.transport.client.tcp.OpcTcpClientTransportConfig;
import org.jboss.logging.Logger;

/**
 * A session at one endpoint, for the life of one connection. Milo logs in; after that, requests go straight to the
 * transport, since Milo's own methods would hold them back until it had made a new session.
 */
final class EndpointSession {
    private static final Logger LOG = Logger.getLogger(EndpointSession.class);

    /** A server keeps a session for this long after its connection is cut, and small ones have room for only a few. */
    private static final Duration SESSION_TIMEOUT = Duration.ofSeconds(30);

    private static final Duration LEAVE_TAKING = Duration.ofMillis(500);
    private static final Duration NAMESPACES_EVERY = Duration.ofSeconds(5);
    private static final int LARGEST_REPLY = 8 << 20;

    /** A login is several requests, and gets this many timeouts for them all. */
    private static final int LOGIN_STEPS = 3;

    private static final Set<Long> SESSION_GONE = Set.of(
            StatusCodes.Bad_SessionIdInvalid, StatusCodes.Bad_SessionClosed, StatusCodes.Bad_SessionNotActivated);
    private static final Set<Long> BUSY = Set.of(StatusCodes.Bad_ServerTooBusy, StatusCodes.Bad_TcpServerTooBusy);
    private static final Set<Long> TOO_LARGE = Set.of(
            StatusCodes.Bad_TooManyOperations,
            StatusCodes.Bad_RequestTooLarge,
            StatusCodes.Bad_ResponseTooLarge,
            StatusCodes.Bad_EncodingLimitsExceeded);

    final String url;
    private final SingleUseTransport transport;
    private final OpcUaClient client;
    private final OpcUaSession session;
    private List<String> namespaces = List.of();
    private long namespacesRead;
    private long lastUsed = System.nanoTime();

    private EndpointSession(String url, SingleUseTransport transport, OpcUaClient client, OpcUaSession session) {
        this.url = url;
        this.transport = transport;
        this.client = client;
        this.session = session;
    }

    static EndpointSession open(String url, ClientLogin login, Duration timeout) throws RequestFailure {
        OpcUaClientConfig config = login.configure(url, discover(url, timeout))
                .setRequestTimeout(uint(timeout.toMillis()))
                .setSessionTimeout(uint(SESSION_TIMEOUT.toMillis()))
                .setMaxResponseMessageSize(uint(LARGEST_REPLY))
                // Scans keep the session alive. Milo's own reads would be a second request in flight.
                .setKeepAliveInterval(uint(Integer.MAX_VALUE))
                .build();
        SingleUseTransport transport = dial(url, timeout);
        OpcUaClient client = new OpcUaClient(config, transport);
        try {
            Duration patience = timeout.multipliedBy(LOGIN_STEPS);
            var unused = await(client.connectAsync(), patience);
            return new EndpointSession(url, transport, client, await(client.getSessionAsync(), timeout));
        } catch (RequestFailure e) {
            abort(transport, client);
            boolean silent = e.setback() instanceof BatchReply.Failed failed && failed.cause() == FailureCause.SILENT;
            throw RequestFailure.of(
                    FailureCause.UNREACHABLE, "the login failed: " + e.reason() + (silent ? "" : login.advice()));
        }
    }

    private static List<EndpointDescription> discover(String url, Duration timeout) throws RequestFailure {
        SingleUseTransport transport = dial(url, timeout);
        try {
            DiscoveryClient discovery = new DiscoveryClient(
                    new EndpointDescription(
                            url,
                            null,
                            null,
                            MessageSecurityMode.None,
                            SecurityPolicy.None.getUri(),
                            null,
                            Stack.TCP_UASC_UABINARY_TRANSPORT_URI,
                            ubyte(0)),
                    transport);
            var unused = await(discovery.connectAsync(), timeout);
            GetEndpointsResponse reply = await(discovery.getEndpoints(url, new String[0], new String[0]), timeout);
            return Stream.ofNullable(reply.getEndpoints()).flatMap(Stream::of).toList();
        } finally {
            transport.close();
        }
    }

    private static SingleUseTransport dial(String url, Duration timeout) throws RequestFailure {
        InetSocketAddress server = OpcUaServer.socketOf(url);
        OpcTcpClientTransportConfig settings = OpcTcpClientTransportConfig.newBuilder()
                .setAcknowledgeTimeout(uint(timeout.toMillis() * LOGIN_STEPS))
                .build();
        try {
            return new SingleUseTransport(Dialer.dial(server.getHostString(), server.getPort(), timeout), settings);
        } catch (IOException e) {
            throw RequestFailure.of(FailureCause.UNREACHABLE, String.valueOf(e.getMessage()));
        }
    }

    /** The timeout tells the server when to give the request up. */
    RequestHeader header(Duration timeout) {
        return client.newRequestHeader(session.getAuthenticationToken(), uint(timeout.toMillis()));
    }

    <T extends UaResponseMessageType> T send(UaRequestMessageType request, Class<T> replyType, Duration timeout)
            throws RequestFailure {
        lastUsed = System.nanoTime();
        UaResponseMessageType reply = await(transport.sendRequestMessage(request), timeout);
        if (!replyType.isInstance(reply)) {
            throw RequestFailure.garbled("does not match the request");
        }
        return replyType.cast(reply);
    }

    /** One attribute of each node, as the server has it now. */
    List<DataValue> read(List<NodeId> nodes, AttributeId attribute, Duration timeout) throws RequestFailure {
        ReadValueId[] items = nodes.stream()
                .map(node -> new ReadValueId(node, attribute.uid(), null, QualifiedName.NULL_VALUE))
                .toArray(ReadValueId[]::new);
        DataValue[] results = send(
                        new ReadRequest(header(timeout), 0.0, TimestampsToReturn.Neither, items),
                        ReadResponse.class,
                        timeout)
                .getResults();
        if (results == null || results.length != items.length) {
            throw RequestFailure.garbled("does not match the request");
        }
        return List.of(results);
    }

    /** The server's namespaces, by index. They are read for each session, and again if a wanted one is not among them yet. */
    List<String> namespaces(Set<String> wanted, Duration timeout) throws RequestFailure {
        if (namespaces.isEmpty()
                || (!namespaces.containsAll(wanted)
                        && System.nanoTime() - namespacesRead > NAMESPACES_EVERY.toNanos())) {
            Object table = read(List.of(NodeIds.Server_NamespaceArray), AttributeId.Value, timeout)
                    .get(0)
                    .value()
                    .value();
            namespaces = table instanceof String[] uris
                    ? Stream.of(uris).map(String::valueOf).toList()
                    : List.of(Namespaces.OPC_UA);
            namespacesRead = System.nanoTime();
        }
        return namespaces;
    }

    boolean isConnected() {
        return transport.isOpen();
    }

    /** After half of its timeout with no request, a session may expire just as a write is on its way. */
    boolean isIdle() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - lastUsed) > session.getSessionTimeout() / 2;
    }

    void close() {
        try {
            var unused = await(client.disconnectAsync(), LEAVE_TAKING);
        } catch (RequestFailure e) {
            LOG.debugf("%s did not confirm the end of its session: %s", url, e.reason());
        }
        transport.close();
    }

    void abort() {
        abort(transport, client);
    }

    private static void abort(SingleUseTransport transport, OpcUaClient client) {
        transport.close();
        // This ends Milo's tries at a new session.
        var unused = client.disconnectAsync();
    }

    private static <T> T await(CompletableFuture<T> reply, Duration timeout) throws RequestFailure {
        try {
            return reply.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            throw RequestFailure.silent(timeout);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw RequestFailure.dropped();
        } catch (ExecutionException e) {
            throw explain(e, timeout);
        }
    }

    private static RequestFailure explain(ExecutionException failure, Duration timeout) {
        UaException cause = UaException.extract(failure).orElse(null);
        long code = cause == null
                ? StatusCodes.Bad_ConnectionClosed
                : cause.getStatusCode().value();
        String name = ServerStatuses.name(new StatusCode(code));
        if (code == StatusCodes.Bad_Timeout) {
            return RequestFailure.silent(timeout);
        } else if (code == StatusCodes.Bad_ConnectionClosed) {
            return RequestFailure.dropped();
        } else if (!(cause instanceof UaServiceFaultException) || SESSION_GONE.contains(code)) {
            return RequestFailure.of(FailureCause.DROPPED, name);
        }
        return BUSY.contains(code)
                ? RequestFailure.busy(name)
                : RequestFailure.refused(
                        TOO_LARGE.contains(code) ? Status.BAD_OUT_OF_RANGE : ServerStatuses.of(new StatusCode(code)),
                        name);
    }
}
