package dev.permeate.gateway.rest.login;

import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Credential;
import dev.permeate.gateway.application.access.LoginRefusals;
import dev.permeate.gateway.application.access.Logins;
import dev.permeate.gateway.application.access.RequestSource;
import dev.permeate.gateway.application.refusal.Refusal;
import io.quarkus.security.identity.IdentityProviderManager;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.security.runtime.QuarkusSecurityIdentity;
import io.quarkus.vertx.http.runtime.security.ChallengeData;
import io.quarkus.vertx.http.runtime.security.HttpAuthenticationMechanism;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Gives Quarkus the identity behind a request: by its Authorization header if it has one, else by its cookie, else by
 * its address. A failure leaves the request anonymous, with the reason for {@link AuthenticationFilter} to send.
 */
@Singleton
final class CallerMechanism implements HttpAuthenticationMechanism {
    static final String COOKIE = "permeate_session";
    static final String CHALLENGE = "Basic realm=\"Permeate\", charset=\"UTF-8\"";

    private static final String REFUSAL = CallerMechanism.class.getName();

    private final Logins logins;

    CallerMechanism(Logins logins) {
        this.logins = logins;
    }

    /** Why the request has no caller. */
    static Refusal refusal(RoutingContext context) {
        Refusal refusal = context.get(REFUSAL);
        return refusal != null ? refusal : LoginRefusals.noCredentials().refusal();
    }

    @Override
    public Uni<SecurityIdentity> authenticate(RoutingContext context, IdentityProviderManager providers) {
        if (PublicPaths.isPublic(context)) {
            return Uni.createFrom().nullItem();
        }
        CompletableFuture<Caller> caller = identify(context);
        if (caller.isDone() && !caller.isCompletedExceptionally()) {
            return Uni.createFrom().item(identity(caller.join()));
        }
        Context eventLoop = Vertx.currentContext();
        return Uni.createFrom()
                .completionStage(caller.thenApply(CallerMechanism::identity))
                .onFailure()
                .invoke(failure -> context.put(REFUSAL, LoginRefusals.of(failure)))
                .onFailure()
                .recoverWithNull()
                .emitOn(task -> eventLoop.runOnContext(unused -> task.run()));
    }

    @Override
    public Uni<ChallengeData> getChallenge(RoutingContext context) {
        return Uni.createFrom().item(new ChallengeData(401, "WWW-Authenticate", CHALLENGE));
    }

    private CompletableFuture<Caller> identify(RoutingContext context) {
        String header = context.request().getHeader(HttpHeaders.AUTHORIZATION);
        RequestSource from = new HttpSource(context, logins);
        if (header != null && !logins.ignoresCredentials()) {
            Credential credential = parse(header, context);
            return credential != null
                    ? logins.identify(credential, from)
                    : CompletableFuture.failedFuture(
                            LoginRefusals.badCredentials("The Authorization header must be Basic or Bearer"));
        }
        RemoteClient client = RemoteClient.of(context, logins);
        Credential address = new Credential.Address(client.from(), client.host());
        Cookie cookie = context.request().getCookie(COOKIE);
        if (cookie == null) {
            return logins.identify(address, from);
        }
        return logins.identify(new Credential.SessionToken(cookie.getValue(), client.host()), from)
                .exceptionallyCompose(failure -> logins.identify(address, from)
                        .exceptionallyCompose(also -> CompletableFuture.failedFuture(failure)));
    }

    private @Nullable Credential parse(String header, RoutingContext context) {
        int space = header.indexOf(' ');
        String scheme = space < 0 ? header : header.substring(0, space);
        String value = header.substring(scheme.length()).strip();
        if (scheme.equalsIgnoreCase("Bearer")) {
            return new Credential.Bearer(value);
        }
        RemoteClient client = RemoteClient.of(context, logins);
        try {
            String[] pair = text(Base64.getDecoder().decode(value)).split(":", 2);
            return scheme.equalsIgnoreCase("Basic") && pair.length == 2
                    ? new Credential.Password(pair[0], pair[1], client.from(), mayBeStop(context))
                    : null;
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    /** The body has not been read yet, so any v2 command may be a stop. */
    private static boolean mayBeStop(RoutingContext context) {
        String path = context.normalizedPath();
        return HttpMethod.POST.equals(context.request().method())
                && (path.endsWith("/commands") || path.endsWith("/dts/stop"));
    }

    /** Some clients, Python's requests among them, send Latin-1 whatever the challenge says. */
    private static String text(byte[] bytes) {
        String utf8 = new String(bytes, StandardCharsets.UTF_8);
        return utf8.indexOf('\uFFFD') < 0 ? utf8 : new String(bytes, StandardCharsets.ISO_8859_1);
    }

    private static SecurityIdentity identity(Caller caller) {
        QuarkusSecurityIdentity.Builder identity =
                QuarkusSecurityIdentity.builder().setPrincipal(caller);
        caller.grants().forEach(grant -> grant.roles().forEach(role -> identity.addRole(role.text())));
        return identity.build();
    }
}
