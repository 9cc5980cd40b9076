package dev.permeate.contracts.message;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;

/**
 * An entry of the journal. Its id derives from its cause, so an event delivered twice has the same id both times.
 *
 * @param unit empty for an access, notification or fleet event that concerns no one unit
 * @param user who caused it: a user's or token's name, {@link #SYSTEM} or {@link #PANEL}
 * @param message one sentence for a person
 * @param details the {@link EventDetails} of its kind, as a tree, so that history keeps fields that it does not know
 */
public record Event(
        int v, String id, String unit, Instant time, Kind kind, String user, String message, JsonNode details)
        implements UnitMessage {
    public static final String SYSTEM = "system";
    public static final String PANEL = "panel";

    public enum Kind implements Named {
        ALARM,
        COMMAND,
        WRITE,
        MODE,
        LINK,
        RUN,
        ACCESS,
        NOTIFICATION,
        FLEET
    }

    public static Event of(String id, String unit, Instant time, String user, String message, EventDetails details) {
        return new Event(VERSION, id, unit, time, details.kind(), user, message, Json.tree(details));
    }

    public <T extends EventDetails> T detailsAs(Class<T> type) throws UnreadableMessageException {
        return Json.read(details, type);
    }
}
