package dev.permeate.gateway.application.request;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.NotSentException;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.kafka.Requests;
import dev.permeate.bus.kafka.Tail;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.message.AlarmAction;
import dev.permeate.contracts.message.AlarmReply;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.Topic;
import dev.permeate.gateway.application.outgoing.Emitters;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Asks the other services over Kafka. A failure is Unavailable if the request surely never left, else OutcomeUnknown. */
@Singleton
public final class ServiceRequests {
    public static final String NOT_SENT = "not_sent";

    /** For an answer given at the deadline to get back here. */
    private static final Duration RETURN_TRIP = Duration.ofSeconds(2);

    /** Stops are counted apart, so that a stop is not refused because too many other commands are waiting. */
    private final Requests<CommandReply> stops;

    /** So are changes of target, service state and schedules, which wait for no PLC. */
    private final Requests<CommandReply> changes;

    private final Requests<CommandReply> otherCommands;
    private final Requests<AlarmReply> alarmService;
    private final Requests<PlcReply> poller;
    private final Tail tail;
    private final Vertx vertx;

    ServiceRequests(Kafka kafka, Publisher publisher, Emitters emitters, Vitals vitals, Vertx vertx) {
        this.vertx = vertx;
        stops = new Requests<>(emitters, CommandReply::id);
        changes = new Requests<>(emitters, CommandReply::id);
        otherCommands = new Requests<>(emitters, CommandReply::id);
        alarmService = new Requests<>(emitters, AlarmReply::id);
        poller = new Requests<>(emitters, PlcReply::id);
        tail = new Tail("replies", kafka, publisher)
                .fromEnd(Topic.COMMAND_REPLIES, reply -> {
                    stops.answered(reply);
                    changes.answered(reply);
                    otherCommands.answered(reply);
                })
                .fromEnd(Topic.ALARM_REPLIES, alarmService::answered)
                .fromEnd(Topic.PLC_REPLIES, poller::answered);
        vitals.readyWhen(tail::caughtUp);
        vitals.aliveWhile(tail::alive);
    }

    void start(@Observes StartupEvent event) {
        tail.start();
        Json.prepare(Command.class);
    }

    void stop(@Observes ShutdownEvent event) {
        tail.close();
    }

    /** @param work how long the answer may take beyond the command's deadline */
    public Uni<CommandReply> ask(Command command, Duration work) {
        Duration patience = Duration.between(command.time(), command.deadline()).plus(work);
        return ask(
                queueOf(command),
                command.id(),
                command,
                patience,
                "The orchestrator did not answer in time, so the " + command.name()
                        + " may or may not have been carried out."
                        + " It will not begin any later. Look at the unit before trying again");
    }

    public Uni<AlarmReply> ask(AlarmAction action) {
        return ask(
                alarmService,
                action.id(),
                action,
                Duration.between(action.time(), action.deadline()),
                "The alarm service did not answer in time. Look at the alarm to see whether it has changed");
    }

    public Uni<PlcReply> ask(PlcRequest request, Duration work) {
        Duration patience = Duration.between(request.time(), request.deadline()).plus(work);
        return ask(poller, request.id(), request, patience, "The poller did not answer in time");
    }

    private Requests<CommandReply> queueOf(Command command) {
        if (command.change() != null) {
            return changes;
        }
        return command.name().equals(Command.STOP) ? stops : otherCommands;
    }

    private <R extends Message> Uni<R> ask(
            Requests<R> service, String id, Message request, Duration patience, String silence) {
        if (!tail.caughtUp()) {
            return Uni.createFrom().failure(notSent("the gateway is not connected to Kafka yet"));
        }
        // Replies come on the tail's thread, which must not be kept from the next one.
        Context caller = vertx.getOrCreateContext();
        return Uni.createFrom()
                .completionStage(service.ask(id, request, patience.plus(RETURN_TRIP)))
                .emitOn(task -> caller.runOnContext(ignored -> task.run()))
                .onFailure()
                .transform(failure -> failure instanceof NotSentException
                        ? notSent(String.valueOf(failure.getMessage()))
                        : new Refusal.OutcomeUnknown("outcome_unknown", silence).exception());
    }

    private static RefusedException notSent(String reason) {
        return new Refusal.Unavailable(NOT_SENT, "Nothing was sent: " + reason).exception();
    }
}
