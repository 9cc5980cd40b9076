package dev.permeate.gateway.rest.login;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.permeate.contracts.access.Role;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Credential;
import dev.permeate.gateway.application.access.Logins;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.JsonBody;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.CookieSameSite;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Logging in and out of the console, and who the caller is. */
@Path("/api/v2")
@Singleton
public final class SessionResource {
    static final String LOGIN = "/api/v2/login";
    static final String LOGOUT = "/api/v2/logout";
    static final String SESSION = "/api/v2/session";

    /** @param roles all that the caller has on any unit; {@code grants} says where */
    record SessionView(
            String name, Caller.Source source, List<Role> roles, List<GrantView> grants, boolean canLogOut) {}

    /** @param units left out for every unit */
    record GrantView(
            Set<Role> roles,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Set<String> units) {}

    @Schema
    record LoginRequest(
            String name, @Schema(format = "password") String password) {}

    private final Logins logins;

    SessionResource(Logins logins) {
        this.logins = logins;
    }

    /** Exchange a name and password for the console's cookie. */
    @POST
    @Path("/login")
    @RequestBodySchema(LoginRequest.class)
    public Uni<RestResponse<SessionView>> logIn(RoutingContext context) {
        RemoteClient client = RemoteClient.of(context, logins);
        return RequestBodies.read(context)
                .chain(body -> Uni.createFrom()
                        .completionStage(
                                logins.logIn(offered(body, client), client.host(), new HttpSource(context, logins))))
                .map(session -> describe(session.caller(), true)
                        .header("Set-Cookie", cookie(session.token().value(), Logins.SESSION_LIFE, client))
                        .build());
    }

    /** End the cookie's session. */
    @POST
    @Path("/logout")
    @APIResponse(responseCode = "204", description = "Logged out")
    @NonBlocking
    public RestResponse<Void> logOut(RoutingContext context) {
        RequestBodies.discard(context);
        RemoteClient client = RemoteClient.of(context, logins);
        Cookie cookie = context.request().getCookie(CallerMechanism.COOKIE);
        if (cookie != null) {
            logins.logOut(
                    new Credential.SessionToken(cookie.getValue(), client.host()), new HttpSource(context, logins));
        }
        return RestResponse.ResponseBuilder.<Void>noContent()
                .header("Set-Cookie", cookie("", Duration.ZERO, client))
                .build();
    }

    /** Who the caller is, and what they may do. */
    @GET
    @Path("/session")
    @NonBlocking
    public RestResponse<SessionView> getSession(RoutingContext context) {
        Caller caller = Callers.of(context);
        return describe(caller, caller.hasSession()).build();
    }

    /** The parser's own message may quote the body, and with it the password. */
    private static Credential.Password offered(byte[] body, RemoteClient client) {
        try {
            JsonBody fields = JsonBody.parse(body);
            return new Credential.Password(
                    fields.text("name").or(() -> fields.text("username")).orElseThrow(SessionResource::malformed),
                    fields.text("password").orElseThrow(SessionResource::malformed),
                    client.from(),
                    false);
        } catch (RefusedException e) {
            throw malformed();
        }
    }

    private static RefusedException malformed() {
        return RefusedException.badRequest("The body must be a JSON object with the strings 'name' and 'password'");
    }

    private static RestResponse.ResponseBuilder<SessionView> describe(Caller caller, boolean canLogOut) {
        SessionView view = new SessionView(
                caller.name(),
                caller.source(),
                Arrays.stream(Role.values()).filter(caller::has).toList(),
                caller.grants().stream()
                        .map(grant -> new GrantView(grant.roles(), grant.units()))
                        .toList(),
                canLogOut);
        return RestResponse.ResponseBuilder.ok(view).header("Cache-Control", "no-store");
    }

    private static String cookie(String value, Duration life, RemoteClient client) {
        return Cookie.cookie(CallerMechanism.COOKIE, value)
                .setPath("/")
                .setMaxAge(life.toSeconds())
                .setHttpOnly(true)
                .setSameSite(CookieSameSite.STRICT)
                .setSecure(client.secure())
                .encode();
    }
}
