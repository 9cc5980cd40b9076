package dev.permeate.gateway.application.fleet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.revision.FleetDocument;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A change of the fleet that was made, or that would be.
 *
 * @param revision the latest one afterwards
 * @param published false for a preview, and if there was nothing to change
 * @param added the ids of units, as are changed and removed
 * @param changes a sentence for each, the profiles and notification targets included
 * @param warnings about a tag list that was imported
 */
public record FleetUpdate(
        long revision,
        boolean published,
        List<String> added,
        List<String> changed,
        List<String> removed,
        List<String> changes,
        FleetImpact impact,
        List<String> warnings) {
    static FleetUpdate between(
            long revision, FleetDocument before, FleetDocument after, FleetImpact impact, List<String> warnings) {
        Map<String, JsonNode> old = before.byId(FleetDocument.UNITS);
        Map<String, JsonNode> next = after.byId(FleetDocument.UNITS);
        return new FleetUpdate(
                revision,
                false,
                next.keySet().stream().filter(id -> !old.containsKey(id)).toList(),
                next.keySet().stream()
                        .filter(id -> old.containsKey(id) && !Objects.equals(old.get(id), next.get(id)))
                        .toList(),
                old.keySet().stream().filter(id -> !next.containsKey(id)).toList(),
                before.changesTo(after),
                impact,
                warnings);
    }

    FleetUpdate publishedAs(long number) {
        return new FleetUpdate(number, true, added, changed, removed, changes, impact, warnings);
    }
}
