package dev.permeate.contracts.message;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What each kind of event says beyond who and when. */
public sealed interface EventDetails {
    Event.Kind kind();

    /**
     * @param state the condition after the change
     * @param historical found in backfill: it changed no live state
     */
    record AlarmChange(
            String alarm,
            Change change,
            AlarmState state,
            @Nullable String comment,
            boolean historical) implements EventDetails {
        public enum Change implements Named {
            ACTIVATED,
            CLEARED,
            ACKNOWLEDGED,
            CONFIRMED,
            COMMENTED,
            SHELVED,
            UNSHELVED,
            SUPPRESSED,
            UNSUPPRESSED,
            ENABLED,
            DISABLED,
            REMOVED
        }

        @Override
        public Event.Kind kind() {
            return Event.Kind.ALARM;
        }
    }

    /** @param cause one of {@link Causes}, for what Permeate did, or left undone, by itself */
    record CommandChange(
            String commandId,
            String name,
            CommandChange.Outcome outcome,
            @Nullable String reason,
            @Nullable String cause)
            implements EventDetails {
        public CommandChange(String commandId, String name, CommandChange.Outcome outcome, @Nullable String reason) {
            this(commandId, name, outcome, reason, null);
        }

        public enum Outcome implements Named {
            ACCEPTED,
            REFUSED,
            EXPIRED,
            JOINED,
            WAITING,
            DONE,
            FAILED,
            CANCELLED
        }

        @Override
        public Event.Kind kind() {
            return Event.Kind.COMMAND;
        }
    }

    /** @param action {@code write}, {@code pulse} (its first write) or {@code release} */
    record Write(
            String requestId,
            @Nullable String commandId,
            String action,
            @Nullable String tag,
            String table,
            int address,

            @JsonDeserialize(using = TagValueDeserializer.class)
            Object value,

            PlcReply.Outcome outcome,
            @Nullable String reason,

            @JsonDeserialize(using = TagValueDeserializer.class) @Nullable
            Object readBack)
            implements EventDetails {
        @Override
        public Event.Kind kind() {
            return Event.Kind.WRITE;
        }
    }

    /**
     * @param change its class, such as {@code Step_Skip}
     * @param external neither a write of ours nor the PLC's own timer explains it
     */
    record ModeChange(Instant time, int from, int to, String change, boolean external) implements EventDetails {
        @Override
        public Event.Kind kind() {
            return Event.Kind.MODE;
        }
    }

    /**
     * A revision of the fleet was published.
     *
     * @param parameters those of the event's unit that were tuned; otherwise empty
     */
    record FleetChange(long revision, Revision.Source source, List<ParameterChange> parameters)
            implements EventDetails {
        @Override
        public Event.Kind kind() {
            return Event.Kind.FLEET;
        }
    }

    /** A duration is given as text, such as {@code 30s}. */
    record ParameterChange(
            String name,

            @JsonDeserialize(using = TagValueDeserializer.class)
            Object oldValue,

            @JsonDeserialize(using = TagValueDeserializer.class)
            Object newValue) {}

    record LinkChange(Link link, @Nullable String reason) implements EventDetails {
        @Override
        public Event.Kind kind() {
            return Event.Kind.LINK;
        }
    }

    /**
     * A run has one {@code started}, a {@code step} as each step begins (the first too), and one {@code ended}.
     *
     * @param reason why it ended
     * @param stoppedBy as in {@link Operation.Run}; only when it has ended
     * @param startCause as in {@link Operation.Run}
     * @param stopCause as in {@link Operation.Run}
     */
    record RunChange(
            String runId,
            Phase phase,
            @Nullable String step,
            Operation.Origin initiatedBy,
            @Nullable String reason,
            @Nullable String stoppedBy,
            @Nullable String startCause,
            @Nullable String stopCause)
            implements EventDetails {
        public RunChange(
                String runId,
                Phase phase,
                @Nullable String step,
                Operation.Origin initiatedBy,
                @Nullable String reason,
                @Nullable String stoppedBy) {
            this(runId, phase, step, initiatedBy, reason, stoppedBy, null, null);
        }

        public RunChange(
                String runId,
                Phase phase,
                @Nullable String step,
                Operation.Origin initiatedBy,
                @Nullable String reason) {
            this(runId, phase, step, initiatedBy, reason, null);
        }

        public enum Phase implements Named {
            STARTED,
            STEP,
            ENDED
        }

        @Override
        public Event.Kind kind() {
            return Event.Kind.RUN;
        }
    }

    record Access(
            Access.Outcome outcome,
            String address,
            String method,
            String path,
            @Nullable String reason) implements EventDetails {
        public enum Outcome implements Named {
            LOGIN,
            LOGOUT,
            LOGIN_FAILED,
            REFUSED,
            /** An admin changed who may get in. */
            CHANGED
        }

        @Override
        public Event.Kind kind() {
            return Event.Kind.ACCESS;
        }
    }

    /**
     * A notification that was given up, or a test of the targets. The gateway asks for a test by journalling it, and the
     * alarm service answers in the same way.
     *
     * @param notificationId the {@code id} that the targets were sent
     * @param targets what each of them answered; empty in a request
     */
    record NotificationChange(NotificationChange.Outcome outcome, String notificationId, List<TargetAnswer> targets)
            implements EventDetails {
        /** A test that has not begun this long after it was asked for is never sent. */
        public static final Duration TEST_BEGINS_WITHIN = Duration.ofSeconds(10);

        /** How long the targets have to answer a test. */
        public static final Duration TEST_TIMEOUT = Duration.ofSeconds(10);

        public enum Outcome implements Named {
            DROPPED,
            TEST_REQUESTED,
            TESTED
        }

        @Override
        public Event.Kind kind() {
            return Event.Kind.NOTIFICATION;
        }
    }
}
