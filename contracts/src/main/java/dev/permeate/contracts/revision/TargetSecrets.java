package dev.permeate.contracts.revision;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.access.SecretBox;
import dev.permeate.contracts.load.SealedText;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/**
 * Seals and opens the secrets of a notification target. Each is bound to its key and to the target's address, so that
 * nobody can read a sealed secret by having it sent to another address.
 */
public record TargetSecrets(SecretBox box) {
    private static final String WEBHOOK = "webhook";
    private static final String HEADERS = "headers";
    private static final List<String> KEYS = List.of("secret", "token", "user_key", "chat_id");

    /** What is sealed already stays as it is. */
    public JsonNode seal(JsonNode target) {
        return transform(target, (place, text) -> SealedText.isSealed(text) ? text : box.seal(place, text));
    }

    /** @throws IllegalArgumentException if a secret cannot be opened */
    public JsonNode open(JsonNode target) {
        return transform(
                target,
                (place, text) -> box.open(place, text)
                        .orElseThrow(() -> new IllegalArgumentException(place.split("\n", -1)[0]
                                + ": it was sealed with another key, or for another address; enter it again")));
    }

    public static boolean hasClearSecret(JsonNode target) {
        return Stream.concat(
                        Stream.concat(Stream.of(WEBHOOK), KEYS.stream()).map(target::path),
                        target.path(HEADERS).valueStream())
                .anyMatch(value -> !value.isMissingNode() && !SealedText.isSealed(value.asText()));
    }

    private JsonNode transform(JsonNode target, BinaryOperator<String> how) {
        ObjectNode changed = target.deepCopy();
        String given = target.path(WEBHOOK).asText();
        String address = box.open(WEBHOOK, given).orElse(given)
                + target.path("webhook_env").asText();
        if (target.has(WEBHOOK)) {
            changed.put(WEBHOOK, how.apply(WEBHOOK, given));
        }
        KEYS.stream()
                .filter(target::has)
                .forEach(key -> changed.put(
                        key, how.apply(key + "\n" + address, target.path(key).asText())));
        target.path(HEADERS)
                .forEachEntry((name, value) -> changed.withObjectProperty(HEADERS)
                        .put(name, how.apply(name + "\n" + HEADERS + "\n" + address, value.asText())));
        return changed;
    }
}
