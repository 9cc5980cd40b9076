package dev.permeate.gateway.application.access;

import dev.permeate.bus.service.Secrets;
import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.Grant;
import dev.permeate.contracts.access.Network;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.eclipse.microprofile.config.Config;

/** Finds whom a credential stands for, by the access file as it is now. A refusal is a {@link RefusedException}. */
@Singleton
final class Authenticator {
    private final Supplier<Access> file;
    private final boolean open;
    private final LdapUsers directory;
    private final Passwords passwords;
    private final OidcTokens issuer;
    private final Sessions sessions;

    /** Gateways already share the history token, so it serves as the sessions' key unless another is set. */
    @Inject
    Authenticator(AccessSource source, Config config, Clock clock) {
        this(
                source::current,
                source.open(),
                Secrets.read(config, "permeate.session.key")
                        .or(() -> Secrets.read(config, "permeate.history.token"))
                        .orElseGet(() -> UUID.randomUUID().toString()),
                clock,
                System::nanoTime,
                LdapUsers.PATIENCE);
    }

    Authenticator(
            Supplier<Access> file,
            boolean open,
            String sessionKey,
            Clock clock,
            LongSupplier nanos,
            Duration directoryPatience) {
        this.file = file;
        this.open = open;
        directory = new LdapUsers(clock, nanos, directoryPatience);
        passwords = new Passwords(directory, nanos);
        issuer = new OidcTokens(clock, nanos);
        sessions = new Sessions(sessionKey, clock, nanos);
    }

    /** @param passwordChecked run if a password was checked and found right, and not merely remembered */
    CompletableFuture<VerifiedIdentity> check(Credential credential, Runnable passwordChecked) {
        Access access = file.get();
        if (credential instanceof Credential.Password password) {
            return passwords.check(password, access, passwordChecked);
        }
        if (credential instanceof Credential.Bearer bearer) {
            return byToken(bearer, access);
        }
        if (credential instanceof Credential.SessionToken offered) {
            return bySession(offered, access);
        }
        return byAddress((Credential.Address) credential, access);
    }

    String beginSession(Caller caller, String host) {
        return sessions.begin(caller, host, file.get());
    }

    Optional<Sessions.Session> endSession(Credential.SessionToken offered) {
        Optional<Sessions.Session> session = sessions.read(offered, file.get());
        session.ifPresent(sessions::end);
        return session;
    }

    private CompletableFuture<VerifiedIdentity> byToken(Credential.Bearer bearer, Access access) {
        Access.Token token = bearer.token().isEmpty() ? null : access.tokens().get(Access.digest(bearer.token()));
        if (token != null) {
            return CompletableFuture.completedFuture(
                    new VerifiedIdentity(token.name(), Caller.Source.TOKEN, List.of(token.grant()), bearer));
        }
        if (access.oidc() != null && bearer.token().contains(".")) {
            return issuer.check(bearer, access.oidc());
        }
        return CompletableFuture.failedFuture(LoginRefusals.badCredentials("The token is not known"));
    }

    private CompletableFuture<VerifiedIdentity> bySession(Credential.SessionToken offered, Access access) {
        Sessions.Session session = sessions.read(offered, access).orElse(null);
        if (session == null) {
            return CompletableFuture.failedFuture(LoginRefusals.noCredentials());
        }
        if (session.source() == Caller.Source.LDAP) {
            return directory
                    .identity(Objects.requireNonNull(access.ldap()), session.name(), offered)
                    .whenComplete((identity, failure) -> {
                        // The session ends for good, so that reopening the account does not revive it on a lost phone.
                        if (failure != null && LoginRefusals.of(failure) instanceof Refusal.Unauthenticated) {
                            sessions.end(session);
                        }
                    });
        }
        Grant grant = Objects.requireNonNull(access.users().get(session.name())).grant();
        return CompletableFuture.completedFuture(
                new VerifiedIdentity(session.name(), Caller.Source.FILE, List.of(grant), offered));
    }

    private CompletableFuture<VerifiedIdentity> byAddress(Credential.Address address, Access access) {
        List<Grant> grants = new ArrayList<>();
        for (Access.TrustedNetwork trusted : access.trustedNetworks()) {
            if (trusted.network().contains(address.from()) && !address.from().equals(RequestSource.UNKNOWN_ADDRESS)) {
                grants.add(trusted.grant());
            }
        }
        boolean demo = open && address.from().isLoopbackAddress();
        if (grants.isEmpty() && !demo) {
            return CompletableFuture.failedFuture(LoginRefusals.noCredentials());
        }
        if (!isOurs(address.host(), access)) {
            return CompletableFuture.failedFuture(new Refusal.Forbidden(
                            "host_not_allowed",
                            "Without a login, call the gateway by its IP address, or list its host name under allowed_hosts in the access file")
                    .exception());
        }
        return CompletableFuture.completedFuture(
                demo
                        ? new VerifiedIdentity("demo", Caller.Source.OPEN, List.of(Grant.EVERYTHING), address)
                        : new VerifiedIdentity(
                                address.from().getHostAddress(), Caller.Source.NETWORK, grants, address));
    }

    /** Guards against DNS rebinding: anyone can point a name of their own at the gateway, and so share its origin. */
    private static boolean isOurs(String host, Access access) {
        return host.isEmpty()
                || host.equals("localhost")
                || access.allowedHosts().contains(host)
                || Network.address(host).isPresent();
    }
}
