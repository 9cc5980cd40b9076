package dev.permeate.contracts.message;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka topic and the message that it carries. All have the same partition count, so a consumer that holds
 * partition n of several sees everything about its units.
 *
 * @param retention null for a compacted topic
 */
public record Topic<T extends Message>(
        String name, Class<T> type, @Nullable Duration retention) {
    private static final Duration HOUR = Duration.ofHours(1);
    private static final Duration DAY = Duration.ofDays(1);
    private static final Duration WEEK = Duration.ofDays(7);
    private static final Duration MONTH = Duration.ofDays(30);

    public static final Topic<Snapshot> SNAPSHOTS = named("snapshots", Snapshot.class, WEEK);
    public static final Topic<Snapshot> BACKFILL = named("backfill", Snapshot.class, WEEK);
    public static final Topic<Event> EVENTS = named("events", Event.class, MONTH);
    public static final Topic<Operation> OPERATIONS = named("operations", Operation.class, null);
    public static final Topic<UnitAlarms> ALARMS = named("alarms", UnitAlarms.class, null);
    public static final Topic<Command> COMMANDS = named("commands", Command.class, HOUR);
    public static final Topic<CommandReply> COMMAND_REPLIES = named("command-replies", CommandReply.class, HOUR);
    public static final Topic<AlarmAction> ALARM_ACTIONS = named("alarm-actions", AlarmAction.class, HOUR);
    public static final Topic<AlarmReply> ALARM_REPLIES = named("alarm-replies", AlarmReply.class, HOUR);
    public static final Topic<PlcRequest> PLC_REQUESTS = named("plc-requests", PlcRequest.class, HOUR);
    public static final Topic<PlcReply> PLC_REPLIES = named("plc-replies", PlcReply.class, HOUR);
    public static final Topic<InputValue> INPUTS = named("inputs", InputValue.class, DAY);
    public static final Topic<Revision> FLEET = named("fleet", Revision.class, null);
    public static final Topic<Revision> PEOPLE = named("people", Revision.class, null);
    public static final Topic<Diagnostics> DIAGNOSTICS = named("diagnostics", Diagnostics.class, HOUR);
    public static final Topic<Heartbeat> HEARTBEATS = named("heartbeats", Heartbeat.class, HOUR);
    public static final Topic<DeadLetter> DEAD_LETTERS = named("dead-letters", DeadLetter.class, MONTH);

    public static final List<Topic<?>> ALL = List.of(
            SNAPSHOTS,
            BACKFILL,
            EVENTS,
            OPERATIONS,
            ALARMS,
            COMMANDS,
            COMMAND_REPLIES,
            ALARM_ACTIONS,
            ALARM_REPLIES,
            PLC_REQUESTS,
            PLC_REPLIES,
            INPUTS,
            FLEET,
            PEOPLE,
            DIAGNOSTICS,
            HEARTBEATS,
            DEAD_LETTERS);

    private static <T extends Message> Topic<T> named(String name, Class<T> type, @Nullable Duration retention) {
        return new Topic<>("permeate." + name, type, retention);
    }

    /** Where a message goes unless its sender says otherwise; for a snapshot, that is {@link #SNAPSHOTS}. */
    public static Topic<?> of(Message message) {
        for (Topic<?> topic : ALL) {
            if (topic.type.isInstance(message)) {
                return topic;
            }
        }
        throw new IllegalArgumentException(
                "No topic carries " + message.getClass().getName());
    }

    /** Whether the services start without it. An upgraded installation's accounts may have no right to a newer topic. */
    public boolean optional() {
        return equals(INPUTS) || equals(FLEET) || equals(PEOPLE);
    }

    public T read(byte @Nullable [] json) throws UnreadableMessageException {
        return Json.read(json, type);
    }
}
