package dev.permeate.poller.opcua;

import io.netty.channel.Channel;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.util.Unit;
import org.eclipse.milo.opcua.stack.transport.client.AbstractUascClientTransport;
import org.eclipse.milo.opcua.stack.transport.client.ClientApplicationContext;
import org.eclipse.milo.opcua.stack.transport.client.tcp.OpcTcpClientTransportConfig;
import org.eclipse.milo.opcua.stack.transport.client.uasc.ClientSecureChannel;
import org.eclipse.milo.opcua.stack.transport.client.uasc.InboundUascResponseHandler;
import org.eclipse.milo.opcua.stack.transport.client.uasc.UascClientAcknowledgeHandler;
import org.jspecify.annotations.Nullable;

/**
 * Carries Milo's requests over one TCP connection, and fails them once that is gone. Milo's own transport reconnects by
 * itself and keeps requests waiting meanwhile, so a write could go out long after its deadline.
 */
final class SingleUseTransport extends AbstractUascClientTransport {
    private static final Duration CLOSING = Duration.ofSeconds(2);

    private final OpcTcpClientTransportConfig settings;
    private final SocketChannel socket;
    private final CompletableFuture<ClientSecureChannel> secured = new CompletableFuture<>();
    private volatile @Nullable Channel channel;

    /** @param socket connected already */
    SingleUseTransport(SocketChannel socket, OpcTcpClientTransportConfig settings) {
        super(settings);
        this.socket = socket;
        this.settings = settings;
    }

    @Override
    public OpcTcpClientTransportConfig getConfig() {
        return settings;
    }

    @Override
    public synchronized CompletableFuture<Unit> connect(ClientApplicationContext application) {
        if (channel == null) {
            Channel made = new NioSocketChannel(socket);
            channel = made;
            var unusedClose = made.closeFuture()
                    .addListener(
                            closed -> secured.completeExceptionally(new UaException(StatusCodes.Bad_ConnectionClosed)));
            var unusedStart = settings.getEventLoop()
                    .register(made)
                    .addListener(registered -> made.pipeline()
                            .addLast(
                                    new InboundUascResponseHandler.DelegatingUascResponseHandler(this),
                                    new UascClientAcknowledgeHandler(
                                            settings, application, requestId::getAndIncrement, secured)));
        }
        return secured.thenApply(unused -> Unit.VALUE);
    }

    @Override
    protected CompletableFuture<Channel> getChannel() {
        return secured.thenApply(ClientSecureChannel::getChannel);
    }

    boolean isOpen() {
        Channel open = channel;
        return open != null && open.isActive();
    }

    @Override
    public CompletableFuture<Unit> disconnect() {
        Channel open = channel;
        if (open != null) {
            var unused = open.close();
        }
        return CompletableFuture.completedFuture(Unit.VALUE);
    }

    /** Returns once the socket is closed, so that nothing abandoned on it can arrive after what is sent on the next. */
    void close() {
        Channel open = channel;
        if (open != null) {
            var unused = open.close().awaitUninterruptibly(CLOSING.toMillis());
        }
        try {
            socket.close();
        } catch (IOException e) {
            logger.debug("Closing a connection failed", e);
        }
    }
}
