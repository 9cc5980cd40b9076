package dev.permeate.gateway.rest.v2;

import dev.permeate.contracts.message.CommandState;
import dev.permeate.gateway.application.command.Acceptance;
import dev.permeate.gateway.application.command.CommandRequest;
import dev.permeate.gateway.application.command.Commands;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.HttpCommand;
import dev.permeate.gateway.rest.http.JsonBody;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.Optional;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

@Path("/api/v2/units/{unit}/commands")
public final class CommandResource {
    private final Commands commands;

    CommandResource(Commands commands) {
        this.commands = commands;
    }

    @POST
    public Uni<RestResponse<Acceptance>> send(RoutingContext context, @RestPath String unit) {
        return commands.send(
                        Callers.of(context),
                        unit,
                        RequestBodies.read(context).map(body -> new JsonCommand(context, body)))
                .map(accepted -> RestResponse.ResponseBuilder.accepted(accepted)
                        .header(
                                "Location",
                                "/api/v2/units/" + unit + "/commands/"
                                        + accepted.command().id())
                        .build());
    }

    @GET
    @Path("{id}")
    public Uni<CommandState> find(RoutingContext context, @RestPath String unit, @RestPath String id) {
        return commands.find(Callers.of(context), unit, id);
    }

    public static CommandRequest request(JsonBody body) {
        String name = body.only("name", "wait")
                .text("name")
                .orElseThrow(() -> RefusedException.badRequest("The body needs a name, such as {\"name\": \"stop\"}"));
        return new CommandRequest(name, body.flag("wait"));
    }

    private static final class JsonCommand extends HttpCommand {
        private final byte[] bytes;
        private @Nullable JsonBody parsed;

        JsonCommand(RoutingContext context, byte[] bytes) {
            super(context);
            this.bytes = bytes;
        }

        @Override
        public Optional<String> name() {
            return body().text("name");
        }

        @Override
        public CommandRequest request() {
            return CommandResource.request(body());
        }

        private JsonBody body() {
            if (parsed == null) {
                parsed = JsonBody.parse(bytes);
            }
            return parsed;
        }
    }
}
