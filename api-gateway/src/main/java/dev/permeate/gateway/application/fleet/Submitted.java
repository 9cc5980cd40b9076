package dev.permeate.gateway.application.fleet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.history.HistoryFailure;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.load.YamlFile;
import dev.permeate.contracts.load.YamlText;
import dev.permeate.contracts.message.Json;
import dev.permeate.gateway.application.refusal.RefusedException;

/** Reads what a caller sends as the fleet file's loader would, so that the same text means the same by either way. */
final class Submitted {
    private Submitted() {}

    /** JSON is YAML, except that it may be indented with tabs. A tab within its strings is always escaped. */
    static YamlFile file(String name, String text) {
        return YamlFile.parse(name, text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text);
    }

    static JsonNode value(JsonNode given) {
        return YamlFile.parse("body", YamlText.flow(given)).tree();
    }

    static ObjectNode unit(String id, JsonNode keys) {
        if (!ProfileLoader.isId(id)) {
            throw RefusedException.badRequest(
                    "A unit's id has up to 64 letters, digits, - and _, and " + HistoryFailure.quote(id) + " does not");
        } else if (keys.has("id") && !keys.path("id").asText().equals(id)) {
            throw RefusedException.badRequest(
                    "The id in the body is not the one in the path. History is kept under a unit's id, so it cannot change");
        }
        return Json.MAPPER.createObjectNode().put("id", id).setAll((ObjectNode) value(keys));
    }
}
