package dev.permeate.gateway.access;

import dev.permeate.contracts.access.Access;
import dev.permeate.gateway.http.ApiException;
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
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Gives Quarkus the identity behind a request: by its Authorization header if it has one, else by its cookie, else by
 * its address. A failure leaves the request anonymous, with the reason for {@link Gate} to send.
 */
@Singleton
final class CallerMechanism implements HttpAuthenticationMechanism {
    static final String COOKIE = "permeate_session";
    static final String CHALLENGE = "Basic realm=\"Permeate\", charset=\"UTF-8\"";

    private static final String REFUSAL = CallerMechanism.class.getName();

    private final AccessSource source;
    private final Authenticator authenticator;
    private final AccessJournal journal;

    CallerMechanism(AccessSource source, Authenticator authenticator, AccessJournal journal) {
        this.source = source;
        this.authenticator = authenticator;
        this.journal = journal;
    }

    static ApiException refusal(RoutingContext context) {
        ApiException refusal = context.get(REFUSAL);
        return refusal != null ? refusal : Refusals.noCredentials();
    }

    @Override
    public Uni<SecurityIdentity> authenticate(RoutingContext context, IdentityProviderManager providers) {
        if (PublicPaths.hold(context)) {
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
                .invoke(failure -> context.put(REFUSAL, Refusals.of(failure)))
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
        // The demo has no users, so a client that sends credentials from habit gets in as anyone does.
        if (header != null && !(source.open() && source.current().equals(Access.NOBODY))) {
            Credential credential = parse(header, context);
            return credential != null
                    ? logIn(context, credential)
                    : CompletableFuture.failedFuture(
                            Refusals.badCredentials("The Authorization header must be Basic or Bearer"));
        }
        Visit visit = Visit.of(context, source.current());
        Credential address = new Credential.Address(visit.from(), visit.host());
        Cookie cookie = context.request().getCookie(COOKIE);
        if (cookie == null) {
            return authenticator.check(address, () -> {});
        }
        return authenticator
                .check(new Credential.Cookie(cookie.getValue(), visit.host()), () -> {})
                .exceptionallyCompose(failure -> authenticator
                        .check(address, () -> {})
                        .exceptionallyCompose(also -> CompletableFuture.failedFuture(failure)));
    }

    private CompletableFuture<Caller> logIn(RoutingContext context, Credential credential) {
        Runnable checked = () -> {
            if (credential instanceof Credential.Password password) {
                journal.loggedIn(context, password.name());
            }
        };
        return authenticator.check(credential, checked).whenComplete((caller, failure) -> {
            if (failure != null) {
                journal.loginFailed(context, credential, Refusals.of(failure));
            }
        });
    }

    private @Nullable Credential parse(String header, RoutingContext context) {
        int space = header.indexOf(' ');
        String scheme = space < 0 ? header : header.substring(0, space);
        String value = header.substring(scheme.length()).strip();
        if (scheme.equalsIgnoreCase("Bearer")) {
            return new Credential.Bearer(value);
        }
        Visit visit = Visit.of(context, source.current());
        try {
            String[] pair = text(Base64.getDecoder().decode(value)).split(":", 2);
            return scheme.equalsIgnoreCase("Basic") && pair.length == 2
                    ? new Credential.Password(pair[0], pair[1], visit.from(), Visit.mayBeStop(context))
                    : null;
        } catch (IllegalArgumentException e) {
            return null;
        }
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
