package dev.permeate.alarms.notification.channel;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.alarms.notification.message.Notification;
import dev.permeate.contracts.message.Json;

/** The bodies of the format {@code json}, which programs read. */
public final class JsonBodies {
    private static final int VERSION = 1;

    private JsonBodies() {}

    public static ObjectNode of(Notification notification) {
        ObjectNode body = Json.MAPPER
                .createObjectNode()
                .put("v", VERSION)
                .put("type", type(notification))
                .put("id", notification.id())
                .put("text", notification.headline());
        if (notification instanceof Notification.Summary summary) {
            body.put("count", summary.count()).set("alarms", Json.tree(summary.notices()));
        } else if (notification.notices().isEmpty()) {
            body.setAll((ObjectNode) Json.tree(notification));
        } else {
            body.setAll((ObjectNode) Json.tree(notification.notices().get(0)));
        }
        if (notification instanceof Notification.Reminder reminder) {
            body.put("repeat", reminder.number());
        }
        return body;
    }

    private static String type(Notification notification) {
        if (notification instanceof Notification.Digest) {
            return "digest";
        }
        if (notification instanceof Notification.Away) {
            return "away";
        }
        if (notification instanceof Notification.Reminders) {
            return "reminders";
        }
        if (notification instanceof Notification.RunEnded) {
            return "run";
        }
        if (notification instanceof Notification.Test) {
            return "test";
        }
        return notification.notices().get(0).allClear() ? "clear" : "alarm";
    }
}
