package dev.permeate.gateway.application.fleet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.revision.FleetDocument;
import dev.permeate.contracts.revision.FleetText;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.Rate;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.application.request.ServiceRequests;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lets an admin of every unit try a PLC's address before saving it. The site's poller reads its tags, and writes nothing. */
@Singleton
public final class ConnectionTests {
    private static final String NO_UNIT = "connection-test";
    private static final Duration PATIENCE = Duration.ofSeconds(8);

    /**
     * @param reachable whether the PLC answered
     * @param error why it did not, or why some tags could not be read
     */
    public record ConnectionTest(
            boolean reachable, @Nullable String error, List<TestedTag> tags) {}

    public record TestedTag(
            String name, String label, @Nullable Object value, Status status, String unit) {}

    private record Candidate(FleetDocument document, Unit unit) {}

    private final Guard guard;
    private final FleetSource source;
    private final FleetPublishing publishing;
    private final ServiceRequests services;
    private final Clock clock;

    ConnectionTests(
            Guard guard, FleetSource source, FleetPublishing publishing, ServiceRequests services, Clock clock) {
        this.guard = guard;
        this.source = source;
        this.publishing = publishing;
        this.services = services;
        this.clock = clock;
    }

    /** @param keys a unit's, of which it needs only the host */
    public Uni<ConnectionTest> test(Caller caller, Uni<JsonNode> keys) {
        guard.admitAdmin(caller, Rate.SETTINGS);
        return keys.chain(given -> publishing.queue.run(() -> candidate(given)))
                .chain(candidate -> ask(caller, candidate));
    }

    private Candidate candidate(JsonNode given) {
        ObjectNode keys = Submitted.unit(given.path("id").asText(NO_UNIT), given);
        // An input may come from another unit, which this fleet of one does not have.
        keys.path("inputs").forEach(input -> {
            if (input instanceof ObjectNode settings) {
                settings.remove("from");
            }
        });
        boolean builtIn =
                ProfileLoader.BUILT_IN_IDS.contains(keys.path("profile").asText(ProfileLoader.DEFAULT_ID));
        FleetDocument alone = FleetDocument.EMPTY
                .withEntry(FleetDocument.UNITS, keys)
                .with(
                        FleetDocument.PROFILES,
                        builtIn ? List.of() : withAncestors(keys.path("profile").asText()));
        return new Candidate(
                alone, new FleetText(alone).load().units().values().iterator().next());
    }

    private List<JsonNode> withAncestors(String id) {
        Map<String, JsonNode> profiles = source.document().byId(FleetDocument.PROFILES);
        return Stream.iterate(
                        profiles.get(id),
                        Objects::nonNull,
                        profile -> profiles.get(profile.path("extends").asText()))
                .toList();
    }

    private Uni<ConnectionTest> ask(Caller caller, Candidate candidate) {
        Unit unit = candidate.unit();
        Instant now = clock.instant();
        PlcRequest request = new PlcRequest(
                Message.VERSION,
                UUID.randomUUID().toString(),
                holderOfConnection(unit),
                now,
                now.plus(PATIENCE),
                caller.name(),
                null,
                new PlcAction.TestRead(unit.site(), candidate.document().tree()));
        return services.ask(request, Duration.ofSeconds(3))
                .map(reply -> result(unit, reply))
                .onFailure(failure -> failure instanceof RefusedException refused
                        && refused.refusal() instanceof Refusal.OutcomeUnknown)
                .recoverWithItem(
                        new ConnectionTest(false, "No poller of the site '" + unit.site() + "' answered", List.of()));
    }

    /** The request goes to the poller that has a connection to that host and port already, so that there is no second one. */
    private String holderOfConnection(Unit unit) {
        return source.current().units().values().stream()
                .filter(other -> other.site().equals(unit.site())
                        && other.host().equalsIgnoreCase(unit.host())
                        && other.port() == unit.port())
                .map(Unit::id)
                .findFirst()
                .orElse(NO_UNIT);
    }

    private static ConnectionTest result(Unit unit, PlcReply reply) {
        boolean reachable = reply.outcome() == PlcReply.Outcome.DONE;
        List<TestedTag> tags = unit.profile().scanned().stream()
                .filter(tag -> reachable)
                .map(tag -> new TestedTag(
                        tag.name(),
                        tag.label(),
                        reply.values().get(tag.name()),
                        reply.values().containsKey(tag.name())
                                ? Status.GOOD
                                : reply.bad().getOrDefault(tag.name(), Status.BAD_NO_DATA),
                        tag.unit()))
                .toList();
        return new ConnectionTest(reachable, reply.reason(), tags);
    }
}
