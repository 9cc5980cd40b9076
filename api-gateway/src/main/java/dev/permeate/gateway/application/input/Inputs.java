package dev.permeate.gateway.application.input;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.NotSentException;
import dev.permeate.bus.kafka.OptionalTopics;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.InputValue;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Topic;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.Rate;
import dev.permeate.gateway.application.live.LiveFleet;
import dev.permeate.gateway.application.outgoing.Emitters;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.application.request.ServiceRequests;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.errors.AuthorizationException;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/**
 * Checks and sends the value of an input. It is a measurement and writes to no PLC, so neither the link nor a lock-out
 * stands in its way, and it goes to history and not to the journal.
 */
@Singleton
public final class Inputs {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    /** @param value in the input's unit of measure */
    @Schema(additionalProperties = Schema.False.class)
    public record NewInputValue(double value) {}

    /**
     * @param time when it was received, from which its age counts
     * @param staleAfterMs send the next value well within this time
     */
    public record SentInput(String name, double value, Instant time, long staleAfterMs) {}

    private final Guard guard;
    private final LiveFleet fleet;
    private final Emitters emitters;
    private final OptionalTopics topics;
    private final Clock clock;
    private final Vertx vertx;

    Inputs(Guard guard, LiveFleet fleet, Emitters emitters, Kafka kafka, Clock clock, Vertx vertx) {
        this.guard = guard;
        this.fleet = fleet;
        this.emitters = emitters;
        this.topics = kafka.optionalTopics();
        this.clock = clock;
        this.vertx = vertx;
    }

    void start(@Observes StartupEvent event, FleetSource source) {
        source.onChange(this::follow);
        follow(source.current());
    }

    private void follow(Fleet current) {
        boolean takesValues = current.units().values().stream()
                .flatMap(unit -> unit.inputs().values().stream())
                .anyMatch(input -> input.from() == null);
        topics.need(Topic.INPUTS, OptionalTopics.Use.WRITE, takesValues);
    }

    /** Whether the caller may send values to the unit, and it has an input of that name. */
    public boolean takes(Caller caller, String unit, String name) {
        return caller.has(Role.OPERATE, unit)
                && fleet.find(unit)
                        .filter(live -> live.unit().inputs().containsKey(name))
                        .isPresent();
    }

    /** @param body awaited once the input has been checked */
    public Uni<SentInput> send(Caller caller, String unit, String name, Uni<NewInputValue> body) {
        guard.require(caller, Role.OPERATE, unit);
        Input input = find(fleet.unit(unit).unit(), name);
        guard.limit(caller, Rate.INPUT, unit + "/" + name);
        Instant received = clock.instant();
        return body.chain(given -> {
            if (!InputValue.inRange(given.value())) {
                throw new Refusal.Invalid("invalid_value", "An input's value must be from -1e15 to 1e15").exception();
            }
            return publish(new InputValue(Message.VERSION, unit, name, received, given.value(), null, caller.name()))
                    .replaceWith(new SentInput(
                            name, given.value(), received, input.staleAfter().toMillis()));
        });
    }

    private static Input find(Unit unit, String name) {
        Input input = unit.inputs().get(name);
        if (input == null) {
            String known = unit.inputs().isEmpty()
                    ? "Declare it under 'inputs' in the fleet file"
                    : "It has " + String.join(", ", unit.inputs().keySet());
            throw new Refusal.NotFound("unknown_input", "This unit has no input '" + name + "'. " + known).exception();
        }
        if (input.from() != null) {
            throw new Refusal.Invalid(
                            "read_only",
                            "The input '" + name + "' takes its values from "
                                    + input.from().text() + ", and none from callers")
                    .exception();
        }
        return input;
    }

    private Uni<?> publish(InputValue value) {
        if (!emitters.reachable()) {
            throw notSent("Kafka cannot be reached");
        }
        if (!topics.allows(Topic.INPUTS, OptionalTopics.Use.WRITE)) {
            throw notSent(
                    "the gateway cannot write to the Kafka topic " + Topic.INPUTS.name() + "; /api/v2/system says why");
        }
        // The answer comes on the producer's thread, which must not be kept from the next record.
        Context caller = vertx.getOrCreateContext();
        return Uni.createFrom()
                .completionStage(emitters.send(value).orTimeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS))
                .emitOn(task -> caller.runOnContext(ignored -> task.run()))
                .onFailure()
                .transform(failure -> failure instanceof NotSentException || failure instanceof AuthorizationException
                        ? notSent(String.valueOf(failure.getMessage()))
                        : new Refusal.OutcomeUnknown(
                                        "outcome_unknown",
                                        "Kafka did not confirm the value in time. It is safe to send it again")
                                .exception());
    }

    private static RefusedException notSent(String reason) {
        return new Refusal.Unavailable(ServiceRequests.NOT_SENT, "Nothing was sent: " + reason).exception();
    }
}
