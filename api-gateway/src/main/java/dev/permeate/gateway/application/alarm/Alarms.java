package dev.permeate.gateway.application.alarm;

import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.message.AlarmAction;
import dev.permeate.contracts.message.AlarmReply;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Message;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.Rate;
import dev.permeate.gateway.application.live.AlarmFilter;
import dev.permeate.gateway.application.live.CatchUp;
import dev.permeate.gateway.application.live.LiveFleet;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.SteadyClock;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.application.request.ServiceRequests;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Lists alarms, and takes an operator's actions on them to the alarm service. */
@Singleton
public final class Alarms {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final int MAX_COMMENT_CHARS = 2000;
    private static final int MAX_EVENT_ID_CHARS = 255;

    private static final Comparator<AlarmState> MOST_URGENT_FIRST = Comparator.comparing(
                    (AlarmState alarm) -> !alarm.retain())
            .thenComparing(AlarmState::severity, Comparator.reverseOrder())
            .thenComparing(AlarmState::acked)
            .thenComparing(alarm -> !alarm.active())
            .thenComparing(AlarmState::activeSince, Comparator.nullsLast(Comparator.reverseOrder()));

    /**
     * What may come with an action.
     *
     * @param eventId the event that the operator was looking at
     * @param duration for shelve: how long, such as 30m. Without it, the shelf is one-shot
     */
    @Schema(additionalProperties = Schema.False.class)
    public record Details(
            @Schema(maxLength = MAX_COMMENT_CHARS) @Nullable String comment,

            @Schema(maxLength = MAX_EVENT_ID_CHARS) @Nullable
            String eventId,

            @Nullable Duration duration) {}

    private final Guard guard;
    private final LiveFleet fleet;
    private final ServiceRequests services;
    private final SteadyClock clock;

    Alarms(Guard guard, LiveFleet fleet, ServiceRequests services, SteadyClock clock) {
        this.guard = guard;
        this.fleet = fleet;
        this.services = services;
        this.clock = clock;
    }

    /**
     * The most urgent come first.
     *
     * @param named the units; empty for all that the caller may read
     * @param input parsed once the roles have been checked
     */
    public List<AlarmState> list(Caller caller, List<String> named, Supplier<AlarmFilter> input) {
        guard.require(caller, Role.READ);
        named.forEach(unit -> guard.require(caller, Role.READ, unit));
        AlarmFilter filter = input.get();
        fleet.requireRestored();
        Stream<LiveUnit> units = named.isEmpty()
                ? fleet.units().stream().filter(unit -> caller.sees(unit.id()))
                : named.stream().distinct().map(fleet::unit);
        return units.flatMap(unit -> unit.alarms().stream())
                .filter(filter::includes)
                .sorted(MOST_URGENT_FIRST)
                .toList();
    }

    public AlarmState find(Caller caller, String unitId, String id) {
        guard.require(caller, Role.READ, unitId);
        LiveUnit unit = withRule(unitId, id);
        fleet.requireRestored();
        return unit.alarm(id)
                .orElseThrow(() -> new Refusal.Unavailable(
                                "not_ready", "The alarm service has not reported on this alarm yet")
                        .exception());
    }

    /**
     * Gives the alarm's new state, once this gateway shows it too.
     *
     * @param input not awaited until the role, the unit and the alarm have been checked
     */
    public Uni<AlarmState> act(Caller caller, String unitId, String id, AlarmAction.Kind kind, Uni<Details> input) {
        boolean configures = kind == AlarmAction.Kind.ENABLE || kind == AlarmAction.Kind.DISABLE;
        guard.require(caller, configures ? Role.CONFIGURE : Role.ALARMS, unitId);
        LiveUnit unit = withRule(unitId, id);
        return input.map(details -> action(caller, unitId, id, kind, details))
                .invoke(() -> guard.limit(caller, Rate.COMMAND))
                .chain(action -> services.ask(action))
                .map(Alarms::newState)
                .call(state -> CatchUp.until(() ->
                        unit.alarm(id).filter(held -> reflects(held, state)).isPresent()));
    }

    private LiveUnit withRule(String unit, String id) {
        LiveUnit live = fleet.unit(unit);
        // The alarms for schedules and lay-up are in no profile.
        if (live.alarm(id).isEmpty()
                && live.unit().profile().alarms().stream()
                        .noneMatch(rule -> rule.id().equals(id))) {
            throw unknownAlarm("This unit has no alarm '" + id + "'");
        }
        return live;
    }

    private AlarmAction action(Caller caller, String unit, String alarm, AlarmAction.Kind kind, Details details) {
        String comment = limited("comment", details.comment(), MAX_COMMENT_CHARS);
        if (kind == AlarmAction.Kind.COMMENT && (comment == null || comment.isBlank())) {
            throw RefusedException.badRequest("A comment cannot be blank");
        }
        Instant now = clock.instant();
        return new AlarmAction(
                Message.VERSION,
                UUID.randomUUID().toString(),
                unit,
                now,
                now.plus(PATIENCE),
                caller.name(),
                alarm,
                kind,
                comment,
                limited("event_id", details.eventId(), MAX_EVENT_ID_CHARS),
                details.duration() == null ? null : details.duration().toMillis());
    }

    private static @Nullable String limited(String name, @Nullable String text, int chars) {
        if (text != null && text.length() > chars) {
            throw RefusedException.badRequest("'" + name + "' may have " + chars + " characters at most");
        }
        return text;
    }

    private static AlarmState newState(AlarmReply reply) {
        String reason = Objects.requireNonNullElse(reply.reason(), reply.result());
        return switch (reply.result()) {
            case AlarmReply.GOOD -> Objects.requireNonNull(reply.state(), "the new state");
            case AlarmReply.UNKNOWN_ALARM -> throw unknownAlarm(reason);
            case AlarmReply.BLANK_COMMENT -> throw RefusedException.badRequest(reason);
            case AlarmReply.EXPIRED -> throw new Refusal.Unavailable("expired", reason).exception();
            default -> throw new Refusal.Conflict(reply.result(), reason).exception();
        };
    }

    /** Whether the live state shows the action's result, or something later. */
    private boolean reflects(AlarmState held, AlarmState replied) {
        return Objects.equals(held.eventId(), replied.eventId())
                || (held.changed() != null
                        && replied.changed() != null
                        && clock.isLater(held.changed(), replied.changed()));
    }

    private static RefusedException unknownAlarm(String message) {
        return new Refusal.NotFound("unknown_alarm", message).exception();
    }
}
