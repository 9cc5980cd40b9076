package dev.permeate.gateway.opcua.session;

import dev.permeate.gateway.application.access.RequestSource;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.AttributeKey;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** Closes a connection that uses up memory or a place without logging in, or that sends requests and reads no replies. */
public final class ConnectionGate extends ChannelInboundHandlerAdapter {
    private static final Duration TIME_TO_LOG_IN = Duration.ofSeconds(30);
    private static final int BYTES_TO_LOG_IN = 128 << 10;
    private static final int UNREAD_BYTES = 4 * OpcUaLimits.MESSAGE_BYTES;
    private static final AttributeKey<Boolean> LOGGED_IN = AttributeKey.valueOf("permeate.logged-in");
    private static final ThreadLocal<InetAddress> READING_FROM = new ThreadLocal<>();

    private long received;

    static void loggedIn(Channel channel) {
        channel.attr(LOGGED_IN).set(true);
    }

    /** The client whose bytes this thread is reading. Milo's check of a certificate is not told whose it is. */
    public static InetAddress readingFrom() {
        return Objects.requireNonNullElse(READING_FROM.get(), RequestSource.UNKNOWN_ADDRESS);
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        Channel channel = context.channel();
        var deadline = context.executor()
                .schedule(() -> closeUnlessLoggedIn(channel), TIME_TO_LOG_IN.toMillis(), TimeUnit.MILLISECONDS);
        var unused = channel.closeFuture().addListener(closed -> deadline.cancel(false));
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        Channel channel = context.channel();
        received += message instanceof ByteBuf bytes ? bytes.readableBytes() : 0;
        if (received > BYTES_TO_LOG_IN) {
            closeUnlessLoggedIn(channel);
        }
        if (channel.isActive() && channel.bytesBeforeWritable() > UNREAD_BYTES) {
            var unused = channel.close();
        }
        if (channel.remoteAddress() instanceof InetSocketAddress peer) {
            READING_FROM.set(peer.getAddress());
        }
        try {
            context.fireChannelRead(message);
        } finally {
            READING_FROM.remove();
        }
    }

    private static void closeUnlessLoggedIn(Channel channel) {
        if (!channel.hasAttr(LOGGED_IN)) {
            var unused = channel.close();
        }
    }
}
