package dev.permeate.gateway.application.access;

import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.Network;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Where a door turns a credential into a {@link Caller}. Logins, logouts and failures are journalled here. */
@Singleton
public final class Logins {
    public static final Duration SESSION_LIFE = Sessions.LIFE;

    public record NewSession(Caller caller, Credential.SessionToken token) {}

    private final AccessSource source;
    private final Authenticator authenticator;
    private final AccessJournal journal;

    Logins(AccessSource source, Authenticator authenticator, AccessJournal journal) {
        this.source = source;
        this.authenticator = authenticator;
        this.journal = journal;
    }

    /** For a credential that comes with every request. It fails with a {@link RefusedException}. */
    public CompletableFuture<Caller> identify(Credential credential, RequestSource from) {
        return check(credential, from, () -> {
            if (credential instanceof Credential.Password password) {
                journal.loggedIn(from, password.name());
            }
        });
    }

    /** For a door that knows only names and passwords. A token serves as the password of the token's name. */
    public CompletableFuture<Caller> logInByName(String name, String secret, RequestSource from) {
        Access.Token token = source.current().tokens().get(Access.digest(secret));
        Credential credential = token != null && token.name().equals(name)
                ? new Credential.Bearer(secret)
                : new Credential.Password(name, secret, from.address(), false);
        return check(credential, from, () -> {}).thenApply(caller -> {
            journal.loggedIn(from, caller.name());
            return caller;
        });
    }

    /** For a door that lets a client in without a name. It gets the roles of its trusted network, or else none. */
    public CompletableFuture<Caller> identifyByAddress(RequestSource from) {
        Credential address = new Credential.Address(from.address(), "");
        return check(address, from, () -> {})
                .exceptionally(untrusted -> new Caller(
                        new VerifiedIdentity(
                                from.address().getHostAddress(), Caller.Source.NETWORK, List.of(), address),
                        from));
    }

    /** @param host the name that the client called the gateway by; the session holds under no other */
    public CompletableFuture<NewSession> logIn(Credential.Password password, String host, RequestSource from) {
        return check(password, from, () -> {}).thenApply(caller -> {
            journal.loggedIn(from, caller.name());
            return new NewSession(caller, new Credential.SessionToken(authenticator.beginSession(caller, host), host));
        });
    }

    public void logOut(Credential.SessionToken token, RequestSource from) {
        authenticator.endSession(token).ifPresent(session -> journal.loggedOut(from, session.name()));
    }

    /** Journals a request that a door turned away before it had a caller. */
    public void turnedAway(RequestSource from, Refusal refusal) {
        journal.refused(from, AccessJournal.ANONYMOUS, "", refusal);
    }

    /** The demo has no users, so a client that sends credentials from habit gets in as anyone does. */
    public boolean ignoresCredentials() {
        return source.open() && source.current().equals(Access.NOBODY);
    }

    public List<Network> trustedProxies() {
        return source.current().trustedProxies();
    }

    public boolean allowsOrigin(String origin) {
        return source.current().allowedOrigins().contains(origin);
    }

    private CompletableFuture<Caller> check(Credential credential, RequestSource from, Runnable passwordChecked) {
        return authenticator.check(credential, passwordChecked).handle((identity, failure) -> {
            if (failure == null) {
                return new Caller(identity, from);
            }
            Refusal refusal = LoginRefusals.of(failure);
            // An old session or an untrusted address is no attempt to log in.
            if (credential instanceof Credential.Password || credential instanceof Credential.Bearer) {
                journal.loginFailed(from, credential, refusal);
            }
            throw refusal.exception();
        });
    }
}
