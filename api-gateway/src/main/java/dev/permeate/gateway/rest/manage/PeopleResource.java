package dev.permeate.gateway.rest.manage;

import dev.permeate.contracts.access.Role;
import dev.permeate.gateway.application.access.People;
import dev.permeate.gateway.application.access.People.Person;
import dev.permeate.gateway.application.access.PersonRequest;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.JsonBody;
import dev.permeate.gateway.rest.http.QueryParameters;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/v2")
public final class PeopleResource {
    record UserList(List<Person> users) {}

    record TokenList(List<Person> tokens) {}

    /** @param password null unless Permeate made it up. It cannot be shown again */
    record NewUser(
            String name,
            List<Role> roles,
            @Nullable List<String> units,
            @Nullable String password) {}

    /** @param token it cannot be shown again */
    record NewToken(String name, List<Role> roles, @Nullable List<String> units, String token) {}

    private final People people;

    PeopleResource(People people) {
        this.people = people;
    }

    /** The users, those of the access file included (role admin). */
    @GET
    @Path("users")
    @NonBlocking
    public UserList listUsers(RoutingContext context) {
        return new UserList(people.users(Callers.of(context)));
    }

    /** Add a user (role admin). */
    @POST
    @Path("users")
    @RequestBodySchema(PersonRequest.class)
    @ResponseStatus(201)
    @APIResponse(
            responseCode = "201",
            description = "Added",
            content = @Content(schema = @Schema(implementation = NewUser.class)))
    @APIResponse(responseCode = "409", description = "name_taken")
    public Uni<NewUser> addUser(RoutingContext context) {
        return people.addUser(Callers.of(context), request(context))
                .map(added -> new NewUser(
                        added.person().name(),
                        added.person().roles(),
                        added.person().units(),
                        added.secret()));
    }

    /** Set a user's roles and units, and perhaps a new password (role admin). */
    @PUT
    @Path("users/{name}")
    @RequestBodySchema(PersonRequest.class)
    @APIResponse(responseCode = "200")
    @APIResponse(responseCode = "409", description = "last_admin")
    public Uni<Person> changeUser(RoutingContext context, @RestPath String name) {
        return people.changeUser(Callers.of(context), name, request(context));
    }

    /** Remove a user, and end their sessions (role admin). */
    @DELETE
    @Path("users/{name}")
    @APIResponse(responseCode = "204", description = "Removed")
    @APIResponse(responseCode = "409", description = "last_admin")
    public Uni<Void> removeUser(RoutingContext context, @RestPath String name) {
        return people.removeUser(Callers.of(context), name);
    }

    /** The tokens, those of the access file included (role admin). */
    @GET
    @Path("tokens")
    @NonBlocking
    public TokenList listTokens(RoutingContext context) {
        return new TokenList(people.tokens(Callers.of(context)));
    }

    /** Make a token (role admin). */
    @POST
    @Path("tokens")
    @RequestBodySchema(PersonRequest.class)
    @ResponseStatus(201)
    @APIResponse(
            responseCode = "201",
            description = "Added",
            content = @Content(schema = @Schema(implementation = NewToken.class)))
    @APIResponse(responseCode = "409", description = "name_taken")
    public Uni<NewToken> addToken(RoutingContext context) {
        return people.addToken(Callers.of(context), request(context))
                .map(added -> new NewToken(
                        added.person().name(),
                        added.person().roles(),
                        added.person().units(),
                        Objects.requireNonNull(added.secret())));
    }

    /** Set a token's roles and units (role admin). */
    @PUT
    @Path("tokens/{name}")
    @RequestBodySchema(PersonRequest.class)
    public Uni<Person> changeToken(RoutingContext context, @RestPath String name) {
        return people.changeToken(Callers.of(context), name, request(context));
    }

    /** Remove a token (role admin). */
    @DELETE
    @Path("tokens/{name}")
    @APIResponse(responseCode = "204", description = "Removed")
    public Uni<Void> removeToken(RoutingContext context, @RestPath String name) {
        return people.removeToken(Callers.of(context), name);
    }

    /** Change the caller's own password. All of their sessions end. */
    @POST
    @Path("session/password")
    @RequestBodySchema(People.PasswordChange.class)
    @APIResponse(responseCode = "204", description = "Changed")
    @APIResponse(
            responseCode = "403",
            description = "wrong_password, or no_password for a caller who is no user of Permeate's own")
    public Uni<Void> changePassword(RoutingContext context) {
        return people.changeOwnPassword(Callers.of(context), body(context).map(body -> {
            body.only("current_password", "password");
            return new People.PasswordChange(required(body, "current_password"), required(body, "password"));
        }));
    }

    private static Uni<PersonRequest> request(RoutingContext context) {
        return body(context)
                .map(body -> new PersonRequest(
                        body.only("name", "roles", "units", "password")
                                .text("name")
                                .orElse(null),
                        body
                                .texts("roles")
                                .orElseThrow(() -> RefusedException.badRequest("'roles' is missing"))
                                .stream()
                                .map(PeopleResource::role)
                                .collect(Collectors.toSet()),
                        body.texts("units").map(Set::copyOf).orElse(null),
                        body.text("password").orElse(null)));
    }

    private static Role role(String name) {
        return QueryParameters.choice("roles", List.of(name), Role.values())
                .orElseThrow(() -> RefusedException.badRequest("A role needs a name"));
    }

    /** The parser's own message may quote the body, and with it a password. */
    private static Uni<JsonBody> body(RoutingContext context) {
        context.response().putHeader("Cache-Control", "no-store");
        return RequestBodies.read(context).map(bytes -> {
            try {
                return JsonBody.parse(bytes);
            } catch (RefusedException e) {
                throw RefusedException.badRequest("The body must be a JSON object");
            }
        });
    }

    private static String required(JsonBody body, String name) {
        return body.text(name).orElseThrow(() -> RefusedException.badRequest("'" + name + "' is missing"));
    }
}
