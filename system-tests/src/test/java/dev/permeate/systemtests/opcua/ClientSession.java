package dev.permeate.systemtests.opcua;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.systemtests.harness.Waiting;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** One of asyncua's sessions. {@code client.py} says how nodes and values are written. */
public record ClientSession(Asyncua peer, int number) {
    static final String GOOD = "Good";
    static final String DENIED = "BadUserAccessDenied";

    /** A subscription with one item. */
    record Watch(ClientSession session, long id) {
        List<JsonNode> received() {
            return session.ask("received", "subscription", id).valueStream().toList();
        }

        /** The first that matches, whether it has come already or is yet to. */
        JsonNode await(Predicate<JsonNode> condition) {
            return Waiting.value(
                    () -> "a match among " + received(),
                    Waiting.LIMIT,
                    () -> received().stream().filter(condition).findFirst());
        }

        JsonNode await(String field, Object value) {
            return await(notification -> notification.path(field).asText().equals(value.toString()));
        }

        List<String> all(String field) {
            return received().stream()
                    .map(notification -> notification.path(field).asText())
                    .toList();
        }
    }

    static List<Object> typed(String type, Object content) {
        return List.of(type, content);
    }

    JsonNode ask(String method, Object... arguments) {
        return peer.ask(number, method, arguments);
    }

    JsonNode read(String node) {
        return ask("read", "node", node);
    }

    public JsonNode value(String node) {
        return read(node).get("value");
    }

    JsonNode attribute(String node, String attribute) {
        return ask("read", "node", node, "attribute", attribute).get("value");
    }

    String status(String node) {
        return read(node).get("status").asText();
    }

    void awaitValue(String node, Object value) {
        Waiting.until(
                () -> node + " to be " + value + ", not " + read(node),
                Waiting.LIMIT,
                () -> value(node).asText().equals(value.toString()));
    }

    List<String> browse(String node, Object... more) {
        return ask("browse", with(node, more))
                .valueStream()
                .map(JsonNode::asText)
                .toList();
    }

    /** Gives the status. */
    String write(String node, String type, Object content) {
        return ask("write", "node", node, "value", typed(type, content))
                .get("status")
                .asText();
    }

    JsonNode call(String object, String method, Object... arguments) {
        return ask("call", "node", object, "method", method, "arguments", List.of(arguments));
    }

    /** Gives the status. */
    String tryCall(String object, String method, Object... arguments) {
        return call(object, method, arguments).get("status").asText();
    }

    Watch watch(String node, Object... more) {
        return new Watch(this, ask("watch", with(node, more)).asLong());
    }

    Watch watchEvents(String node, Object... more) {
        return new Watch(this, ask("watch_events", with(node, more)).asLong());
    }

    /** @param kind raw, processed, at_times or past_events */
    JsonNode history(String kind, String node, Object... more) {
        return ask(kind, with(node, more));
    }

    void awaitEnd() {
        Waiting.until("the session to end", () -> {
            try {
                read("ua:Server_ServiceLevel");
                return false;
            } catch (Asyncua.Refused e) {
                return e.getMessage().equals("BadSessionIdInvalid");
            }
        });
    }

    /** Whether it was still open. */
    boolean close() {
        try {
            ask("close");
            return true;
        } catch (Asyncua.Refused ended) {
            return false;
        }
    }

    private static Object[] with(String node, Object... more) {
        return Stream.concat(Stream.of("node", node), Stream.of(more)).toArray();
    }
}
