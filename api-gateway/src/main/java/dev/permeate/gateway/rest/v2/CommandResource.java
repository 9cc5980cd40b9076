package dev.permeate.gateway.rest.v2;

import dev.permeate.contracts.message.CommandState;
import dev.permeate.gateway.application.command.Acceptance;
import dev.permeate.gateway.application.command.CommandRequest;
import dev.permeate.gateway.application.command.Commands;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.ApiJson;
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
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.headers.Header;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

@Path("/api/v2/units/{unit}/commands")
public final class CommandResource {
    private final Commands commands;

    CommandResource(Commands commands) {
        this.commands = commands;
    }

    /**
     * Send a command (role operate).
     *
     * @return accepted. A stop that joins another has that one's id
     */
    @POST
    @Parameter(
            name = "Idempotency-Key",
            in = ParameterIn.HEADER,
            description = "The same key from the same user for the same unit gives the same command",
            schema = @Schema(minLength = 1, maxLength = Commands.MAX_KEY_CHARS))
    @Parameter(
            name = "Sent-At",
            in = ParameterIn.HEADER,
            description = "When the client sent it, by the gateway's clock. The command's deadline runs from then",
            schema = @Schema(format = "date-time"))
    @RequestBodySchema(CommandRequest.class)
    @APIResponse(
            responseCode = "202",
            headers = @Header(name = "Location", schema = @Schema(type = SchemaType.STRING)),
            content = @Content(mediaType = ApiJson.MEDIA_TYPE, schema = @Schema(implementation = Acceptance.class)))
    @APIResponse(responseCode = "409", ref = "Conflict")
    @APIResponse(responseCode = "422", description = "The key was used for another command")
    @APIResponse(responseCode = "503", ref = "NotSent")
    @APIResponse(responseCode = "504", ref = "OutcomeUnknown")
    public Uni<RestResponse<Acceptance>> sendCommand(RoutingContext context, @RestPath String unit) {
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

    /** Where one of a unit's recent commands stands (role read or operate). */
    @GET
    @Path("{id}")
    public Uni<CommandState> getCommand(RoutingContext context, @RestPath String unit, @RestPath String id) {
        return commands.find(Callers.of(context), unit, id);
    }

    public static CommandRequest request(JsonBody body) {
        String name = body.only("name", "wait", "until")
                .text("name")
                .orElseThrow(() -> RefusedException.badRequest("The body needs a name, such as {\"name\": \"stop\"}"));
        return new CommandRequest(
                name,
                body.flag("wait"),
                body.object("until").map(TargetResource::until).orElse(null));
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
