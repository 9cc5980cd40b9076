package dev.permeate.gateway.application.fleet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.load.ParameterReader;
import dev.permeate.contracts.message.EventDetails.ParameterChange;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.revision.FleetDocument;
import dev.permeate.contracts.revision.FleetText;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.Rate;
import dev.permeate.gateway.application.live.LiveFleet;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Shows a unit's parameters, and lets a caller with the role tune change them within their limits. */
@Singleton
public final class Tuning {
    private static final String PARAMETERS = "parameters";

    /**
     * A unit's parameters by name. A duration is text, such as 30s.
     *
     * @param defaults the profile's
     * @param min of those that have one, as is max
     */
    public record UnitParameters(
            long revision,
            Map<String, Object> parameters,
            Map<String, Object> defaults,
            Map<String, Object> min,
            Map<String, Object> max) {}

    private final Guard guard;
    private final LiveFleet fleet;
    private final FleetSource source;
    private final FleetPublishing publishing;

    Tuning(Guard guard, LiveFleet fleet, FleetSource source, FleetPublishing publishing) {
        this.guard = guard;
        this.fleet = fleet;
        this.source = source;
        this.publishing = publishing;
    }

    public UnitParameters read(Caller caller, String id) {
        guard.require(caller, caller.has(Role.TUNE, id) ? Role.TUNE : Role.READ, id);
        long revision = source.revision();
        Unit unit = fleet.unit(id).unit();
        Profile profile = unit.profile();
        Map<String, Object> min = new LinkedHashMap<>();
        Map<String, Object> max = new LinkedHashMap<>();
        profile.limits().forEach((name, limits) -> {
            Optional.ofNullable(limits.min()).ifPresent(limit -> min.put(name, limit));
            Optional.ofNullable(limits.max()).ifPresent(limit -> max.put(name, limit));
        });
        return new UnitParameters(
                revision, shown(unit.parameters()), shown(profile.parameters()), shown(min), shown(max));
    }

    /** @param values by name; null puts the profile's default back */
    public Uni<UnitParameters> change(
            Caller caller, String id, Supplier<EditConditions> conditions, Uni<JsonNode> values) {
        guard.require(caller, Role.TUNE, id);
        guard.limit(caller, Rate.SETTINGS);
        var unused = fleet.unit(id);
        EditConditions terms = conditions.get();
        return values.chain(given -> publishing.apply(
                        caller, terms, current -> tuned(current, fleet.unit(id).unit(), given)))
                .map(update -> read(caller, id));
    }

    private static Proposal tuned(FleetDocument current, Unit before, JsonNode given) {
        FleetDocument document = withValues(current, before, given);
        Fleet fleet = new FleetText(document).load();
        Unit after = fleet.unit(before.id()).orElseThrow();
        List<ParameterChange> changes = new ArrayList<>();
        after.parameters().forEach((name, value) -> {
            Object old = before.parameters().getOrDefault(name, value);
            if (given.has(name)) {
                ParameterReader.objection(after.profile().limitsOf(name), value).ifPresent(expected -> {
                    throw new Refusal.Invalid("out_of_range", name + ": " + expected).exception();
                });
                changes.add(new ParameterChange(name, shown(old), shown(value)));
            }
        });
        String summary = changes.stream()
                .map(change -> change.name() + " from " + change.oldValue() + " to " + change.newValue())
                .collect(Collectors.joining(", ", "Changed ", " on " + before.id()));
        return new Proposal(document, fleet, summary, before.id(), changes, List.of());
    }

    private static FleetDocument withValues(FleetDocument current, Unit before, JsonNode given) {
        if (given.isEmpty()) {
            throw RefusedException.badRequest("Name at least one parameter, as in {\"tds_high\": 450}");
        }
        ObjectNode unit = Optional.ofNullable(current.byId(FleetDocument.UNITS).get(before.id()))
                .orElseThrow(() ->
                        new Refusal.NotFound("unknown_unit", "There is no unit '" + before.id() + "'").exception())
                .deepCopy();
        ObjectNode parameters = unit.withObjectProperty(PARAMETERS);
        Submitted.value(given).forEachEntry((name, value) -> {
            // A null for an unknown name is left in, for the loader to refuse with its suggestion.
            if (value.isNull() && before.parameters().containsKey(name)) {
                parameters.remove(name);
            } else {
                parameters.set(name, value);
            }
        });
        if (parameters.isEmpty()) {
            unit.remove(PARAMETERS);
        }
        return current.withEntry(FleetDocument.UNITS, unit);
    }

    private static Map<String, Object> shown(Map<String, Object> values) {
        Map<String, Object> shown = new LinkedHashMap<>(values);
        shown.replaceAll((name, value) -> shown(value));
        return shown;
    }

    private static Object shown(Object value) {
        return value instanceof Duration duration ? Durations.format(duration) : value;
    }
}
