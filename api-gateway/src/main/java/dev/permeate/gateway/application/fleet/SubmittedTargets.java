package dev.permeate.gateway.application.fleet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.access.SecretBox;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.load.OwnVariables;
import dev.permeate.contracts.revision.FleetDocument;
import dev.permeate.contracts.revision.TargetSecrets;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Seals the secrets in the notification targets that a caller gives. Unlike whoever edits the file, a caller has no
 * access to the services' machines, and must not be able to have their secrets sent to a webhook.
 */
record SubmittedTargets(SecretBox box) {

    /** Targets that the fleet has already are taken as they are. */
    FleetDocument seal(FleetDocument proposed, FleetDocument current) {
        TargetSecrets secrets = new TargetSecrets(box);
        List<JsonNode> known = current.entries(FleetDocument.NOTIFICATIONS);
        Set<String> knownVariables =
                known.stream().flatMap(SubmittedTargets::variables).collect(Collectors.toSet());
        int number = 0;
        for (JsonNode target : proposed.entries(FleetDocument.NOTIFICATIONS)) {
            String subject = "notification target " + ++number;
            try {
                if (!known.contains(target)) {
                    check(target, knownVariables);
                    var unused = secrets.open(target);
                }
            } catch (IllegalArgumentException e) {
                throw new InvalidFileException(subject, 0, String.valueOf(e.getMessage()));
            }
        }
        return proposed.sealed(secrets);
    }

    private void check(JsonNode target, Set<String> knownVariables) {
        if (!box.hasKey() && TargetSecrets.hasClearSecret(target)) {
            throw new IllegalArgumentException(
                    "its secrets cannot reach the alarm service without PERMEATE_SECRETS_KEY;"
                            + " set that, or name variables with webhook_env and the like");
        }
        variables(target).filter(name -> !knownVariables.contains(name)).forEach(OwnVariables::requireOther);
    }

    private static Stream<String> variables(JsonNode target) {
        return target.propertyStream()
                .filter(field -> field.getKey().endsWith("_env"))
                .flatMap(field ->
                        field.getValue().isObject() ? field.getValue().valueStream() : Stream.of(field.getValue()))
                .map(JsonNode::asText);
    }
}
