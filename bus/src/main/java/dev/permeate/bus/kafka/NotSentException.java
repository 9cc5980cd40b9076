package dev.permeate.bus.kafka;

/** The message surely did not reach Kafka, and never will. */
public final class NotSentException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public NotSentException(String reason) {
        super(reason);
    }
}
