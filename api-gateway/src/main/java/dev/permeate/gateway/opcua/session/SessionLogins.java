package dev.permeate.gateway.opcua.session;

import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.LoginRefusals;
import dev.permeate.gateway.application.access.Logins;
import dev.permeate.gateway.application.access.RequestSource;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletionException;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.identity.AbstractUsernameIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.DefaultAnonymousIdentity;
import org.eclipse.milo.opcua.sdk.server.identity.DefaultUsernameIdentity;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.AnonymousIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;
import org.eclipse.milo.opcua.stack.core.types.structured.UserIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.UserNameIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;

/** Logs a session in, and ends it when its credentials stop working or its roles change. */
public final class SessionLogins extends AbstractUsernameIdentityValidator {
    private final Logins logins;
    private final Guard guard;

    public SessionLogins(Logins logins, Guard guard) {
        this.logins = logins;
        this.guard = guard;
    }

    @Override
    public Set<UserTokenType> getSupportedTokenTypes() {
        return Set.of(UserTokenType.Anonymous, UserTokenType.UserName);
    }

    @Override
    public Identity validateIdentityToken(
            Session session, UserIdentityToken token, UserTokenPolicy policy, SignatureData signature)
            throws UaException {
        requireEncrypted(session, token);
        Identity offered = super.validateIdentityToken(session, token, policy, signature);
        ClientIdentity client = new ClientIdentity(logIn(offered), offered.getUserTokenType());
        if (session.getIdentity() instanceof ClientIdentity present) {
            // Its subscriptions were allowed for the first user, and would go on for the second.
            if (!present.equalTo(client)) {
                throw new UaException(StatusCodes.Bad_IdentityChangeNotSupported);
            }
            return present;
        }
        requireRoom(session.getServer(), client);
        if (!client.caller().grants().isEmpty()) {
            Guard.Watch watch = guard.onRevoked(
                    client.caller(),
                    () -> session.getServer().getSessionManager().killSession(session.getSessionId(), true));
            session.addLifecycleListener((closed, subscriptionsDeleted) -> watch.close());
        }
        OpcUaRequest.current().belongsTo(session, client);
        return client;
    }

    @Override
    protected Identity.AnonymousIdentity validateAnonymousToken(
            Session session, AnonymousIdentityToken token, UserTokenPolicy policy, SignatureData signature) {
        return new DefaultAnonymousIdentity();
    }

    /** Milo has decrypted the password. It is checked afterwards, since from here no cause could be given for a refusal. */
    @Override
    protected Identity.UsernameIdentity authenticateUsernamePassword(Session session, String name, String password) {
        DefaultUsernameIdentity offered = new DefaultUsernameIdentity(name);
        offered.setUserData(password);
        return offered;
    }

    /** Every endpoint asks for an encrypted password, but without encryption Milo would take a plain one too. */
    private static void requireEncrypted(Session session, UserIdentityToken token) throws UaException {
        if (token instanceof UserNameIdentityToken named
                && session.getSecurityConfiguration().getSecurityPolicy() == SecurityPolicy.None
                && Objects.requireNonNullElse(named.getEncryptionAlgorithm(), "")
                        .isEmpty()) {
            throw new UaException(StatusCodes.Bad_IdentityTokenInvalid);
        }
    }

    private Caller logIn(Identity offered) throws UaException {
        RequestSource from = OpcUaRequest.from(OpcUaRequest.current().address());
        try {
            return (offered instanceof Identity.UsernameIdentity named && !logins.ignoresCredentials()
                            ? logins.logInByName(named.getUsername(), String.valueOf(named.getUserData()), from)
                            : logins.identifyByAddress(from))
                    .join();
        } catch (CompletionException e) {
            throw new UaException(StatusMapping.of(LoginRefusals.of(e)));
        }
    }

    private static void requireRoom(OpcUaServer server, ClientIdentity client) throws UaException {
        long open = server.getSessionManager().getAllSessions().stream()
                .filter(session -> session.getIdentity() instanceof ClientIdentity other && other.equalTo(client))
                .count();
        if (open >= OpcUaLimits.SESSIONS_PER_USER) {
            throw new UaException(StatusCodes.Bad_TooManySessions);
        }
    }
}
