package dev.permeate.gateway.rest.v1;

import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.gateway.application.command.Acceptance;
import dev.permeate.gateway.application.command.CommandRequest;
import dev.permeate.gateway.application.command.Commands;
import dev.permeate.gateway.application.command.Registers;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.HttpCommand;
import dev.permeate.gateway.rest.http.HttpError;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The v1 routes that act on the machine. */
@Singleton
final class V1Control {
    record PollingInfo(String recommendedInterval, String checkStatusAt) {}

    private final Commands commands;
    private final Registers registers;
    private final Envelopes envelopes;

    V1Control(Commands commands, Registers registers, Envelopes envelopes) {
        this.commands = commands;
        this.registers = registers;
        this.envelopes = envelopes;
    }

    Uni<Map<String, Object>> begin(V1Request request, String name) {
        String status = request.path().sibling(V1Route.OPERATION.path());
        return send(request, name)
                .map(command -> envelopes.success(
                        Objects.requireNonNullElse(command.reason(), "The " + name + " was accepted"),
                        Map.of(
                                "operation_id",
                                command.id(),
                                "task_id",
                                command.id(),
                                "status_endpoint",
                                status,
                                "polling_info",
                                new PollingInfo("1 second", status))))
                .onFailure(RefusedException.class)
                .transform(failure -> failure.refusal() instanceof Refusal.Conflict
                        ? new DetailedError(
                                HttpError.of(failure.refusal()),
                                DtsReplies.conflict(commands.activity(request.caller(), request.unit())))
                        : failure);
    }

    Uni<Map<String, Object>> cancel(V1Request request) {
        return send(request, Command.CANCEL)
                .map(command -> envelopes.success(
                        Objects.requireNonNullElse(command.reason(), "Cancelled. This does not stop the machine"),
                        Map.of()))
                .onFailure(RefusedException.class)
                .transform(failure -> restate(failure, Refusal.Conflict.class, 400));
    }

    Uni<Map<String, Object>> writeRegister(V1Request request) {
        String contentType = request.context().request().getHeader(HttpHeaders.CONTENT_TYPE);
        return registers
                .write(
                        request.caller(),
                        request.unit(),
                        RequestBodies.read(request.context())
                                .map(body -> () -> RegisterWrites.parse(contentType, body)))
                .map(write -> envelopes.success(
                        "Successfully wrote " + write.value() + " to register " + write.address(),
                        Map.of("address", write.address(), "value", write.value())))
                .onFailure(RefusedException.class)
                .transform(failure -> restate(failure, Refusal.RefusedByPlc.class, 503));
    }

    private Uni<CommandState> send(V1Request request, String name) {
        return commands.send(
                        request.caller(),
                        request.unit(),
                        Uni.createFrom().item(new RouteCommand(request.context(), name)))
                .map(Acceptance::command);
    }

    /** For the refusals that v1 gives another status than v2. */
    private static RuntimeException restate(RefusedException failure, Class<? extends Refusal> kind, int status) {
        Refusal refusal = failure.refusal();
        return kind.isInstance(refusal) ? new HttpError(status, refusal.code(), refusal.message()) : failure;
    }

    /** In v1 the route names the command, and the body is ignored. */
    private static final class RouteCommand extends HttpCommand {
        private final String name;

        RouteCommand(RoutingContext context, String name) {
            super(context);
            this.name = name;
        }

        @Override
        public Optional<String> name() {
            return Optional.of(name);
        }

        @Override
        public CommandRequest request() {
            return new CommandRequest(name, false);
        }
    }
}
