package dev.permeate.gateway.application.command;

import java.time.Instant;
import java.util.Optional;

/** A request can sit in a phone's or a satellite's queue, so its sender may have the deadline run from earlier. */
@FunctionalInterface
public interface SentAt {
    /** Empty if the sender did not say. It may refuse a time that is malformed. */
    Optional<Instant> sentAt();
}
