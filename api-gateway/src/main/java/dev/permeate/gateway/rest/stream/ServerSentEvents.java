package dev.permeate.gateway.rest.stream;

import dev.permeate.gateway.application.subscription.LiveUpdate;
import dev.permeate.gateway.rest.http.ApiJson;
import io.vertx.core.buffer.Buffer;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes updates as server-sent events. */
public final class ServerSentEvents {
    /** Events are joined into writes of about this size, which also bounds how long one client holds the event loop. */
    public static final int WRITE_BYTES = 32 * 1024;

    private static final Function<LiveUpdate, byte[]> ENCODER = ServerSentEvents::encode;

    private ServerSentEvents() {}

    public static Buffer join(LiveUpdate first, Supplier<@Nullable LiveUpdate> more) {
        Buffer bytes = Buffer.buffer(first.encoded(ENCODER));
        while (bytes.length() < WRITE_BYTES) {
            LiveUpdate next = more.get();
            if (next == null) {
                break;
            }
            bytes.appendBytes(next.encoded(ENCODER));
        }
        return bytes;
    }

    private static byte[] encode(LiveUpdate update) {
        // Compact JSON has no line break, so one data line always holds it.
        byte[] json = ApiJson.write(update.data());
        byte[] head = ("event: " + update.event() + "\ndata: ").getBytes(StandardCharsets.UTF_8);
        return ByteBuffer.allocate(head.length + json.length + 2)
                .put(head)
                .put(json)
                .put((byte) '\n')
                .put((byte) '\n')
                .array();
    }
}
