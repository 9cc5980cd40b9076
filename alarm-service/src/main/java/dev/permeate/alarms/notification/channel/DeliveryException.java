package dev.permeate.alarms.notification.channel;

import dev.permeate.alarms.notification.message.PlainText;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A notification was not taken. The message is safe to log and to show: it holds no secret and no hook's path. */
public final class DeliveryException extends Exception {
    private static final long serialVersionUID = 1L;
    private static final int MAX_CHARS = 200;

    public enum Kind {
        /** It may be taken later. */
        FAILED,
        /** The target gets too many requests, so the wait is for every notification. */
        RATE_LIMITED,
        /** The target will never take this one. */
        REFUSED_FOR_GOOD
    }

    private final Kind kind;
    private final @Nullable Integer status;
    private final Duration retryAfter;

    public DeliveryException(String reason) {
        this(reason, Kind.FAILED, null, Duration.ZERO);
    }

    /**
     * @param status the HTTP status or SMTP code, if the target answered
     * @param retryAfter the wait that it asked for, or zero
     */
    public DeliveryException(String reason, Kind kind, @Nullable Integer status, Duration retryAfter) {
        super(PlainText.line(reason, MAX_CHARS));
        this.kind = kind;
        this.status = status;
        this.retryAfter = retryAfter;
    }

    public Kind kind() {
        return kind;
    }

    @Nullable
    Integer status() {
        return status;
    }

    public Duration retryAfter() {
        return retryAfter;
    }
}
