package dev.permeate.poller.plan;

import dev.permeate.contracts.message.Status;
import dev.permeate.poller.driver.DataValues;
import org.jspecify.annotations.Nullable;

/** How one request for some tags ended. Each reason is part of a sentence for a person. */
public sealed interface BatchReply {
    /** The device answered for each tag, if only to say that it has no value. */
    @FunctionalInterface
    non-sealed interface Values extends BatchReply {
        /** Gives every tag of the batch a value or a status, and returns what was wrong with one of them, if anything. */
        @Nullable
        String decodeInto(DataValues values);
    }

    /** The request as a whole gave no values. */
    sealed interface Setback extends BatchReply {
        Status status();

        String reason();

        /** It was not carried out because the device, or its gateway, was busy. */
        boolean busy();
    }

    /**
     * @param status {@code BadOutOfRange} if the device blames an address
     * @param temporary the same request may well succeed in a moment
     */
    record Refused(Status status, String reason, boolean temporary, boolean busy) implements Setback {}

    record Failed(FailureCause cause, String reason, boolean busy) implements Setback {
        @Override
        public Status status() {
            return Status.BAD_COMMUNICATION_ERROR;
        }
    }
}
