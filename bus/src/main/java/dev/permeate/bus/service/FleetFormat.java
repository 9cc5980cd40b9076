package dev.permeate.bus.service;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.bus.revision.RevisionFormat;
import dev.permeate.contracts.fleet.NotificationTarget;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.revision.FleetDocument;
import dev.permeate.contracts.revision.FleetText;
import dev.permeate.contracts.revision.TargetSecrets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The fleet as revisions hold it.
 *
 * @param secrets null for a service that has no use for the notification targets, and so leaves them out
 */
record FleetFormat(@Nullable TargetSecrets secrets) implements RevisionFormat {
    /** What a fleet file holds, as this service compares it with a revision. */
    JsonNode ofFile(JsonNode tree) {
        return secrets == null
                ? ownPart(tree)
                : FleetDocument.of(tree).sealed(secrets).tree();
    }

    @Override
    public String fileName() {
        return "the fleet file";
    }

    @Override
    public JsonNode empty() {
        return FleetDocument.EMPTY.tree();
    }

    @Override
    public JsonNode ownPart(JsonNode content) {
        return secrets == null
                ? FleetDocument.of(content)
                        .with(FleetDocument.NOTIFICATIONS, List.of())
                        .tree()
                : content;
    }

    @Override
    public JsonNode merge(JsonNode base, JsonNode edited, JsonNode current) {
        return FleetDocument.of(current)
                .merging(FleetDocument.of(base), FleetDocument.of(edited))
                .tree();
    }

    @Override
    public void check(JsonNode content) {
        new FleetText(FleetDocument.of(content)).load();
    }

    @Override
    public List<String> changes(JsonNode before, JsonNode after) {
        return FleetDocument.of(before).changesTo(FleetDocument.of(after));
    }

    /** The targets that can be used. One that cannot must not keep the units, or the other targets, from taking effect. */
    List<NotificationTarget> targets(JsonNode content, Map<String, String> environment, Consumer<String> problems) {
        List<NotificationTarget> targets = new ArrayList<>();
        int number = 0;
        for (JsonNode entry : content.path(FleetDocument.NOTIFICATIONS)) {
            String unused = "Notification target " + ++number + " is told of nothing: ";
            try {
                targets.add(FleetLoader.target(Objects.requireNonNull(secrets).open(entry), environment));
            } catch (InvalidFileException e) {
                problems.accept(unused + e.faults().get(0).reason());
            } catch (IllegalArgumentException e) {
                problems.accept(unused + e.getMessage());
            }
        }
        return targets;
    }
}
