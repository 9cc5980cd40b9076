package dev.permeate.gateway.opcua.session;

import dev.permeate.contracts.access.Grant;
import dev.permeate.gateway.application.access.Caller;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.identity.AbstractIdentity;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;

/** The caller behind a session, with what the server keeps about that session. */
public final class ClientIdentity extends AbstractIdentity {
    /** Sessions that agree in this see the same, so they can share a feed and take over one another's subscriptions. */
    public record Rights(Caller.Source source, String name, List<Grant> grants) {}

    private final Caller caller;
    private final UserTokenType tokenType;
    private final ClientClock clock = new ClientClock();
    private final Semaphore requests = new Semaphore(OpcUaLimits.REQUESTS_PER_SESSION);

    ClientIdentity(Caller caller, UserTokenType tokenType) {
        this.caller = caller;
        this.tokenType = tokenType;
    }

    /** Milo passes on no request of a session that has not been activated. */
    public static ClientIdentity of(Session session) {
        return (ClientIdentity) Objects.requireNonNull(session.getIdentity());
    }

    public Caller caller() {
        return caller;
    }

    public Rights rights() {
        return new Rights(caller.source(), caller.name(), caller.grants());
    }

    ClientClock clock() {
        return clock;
    }

    Semaphore requests() {
        return requests;
    }

    @Override
    public UserTokenType getUserTokenType() {
        return tokenType;
    }

    @Override
    public boolean equalTo(Identity other) {
        return other instanceof ClientIdentity client && client.rights().equals(rights());
    }
}
