package dev.permeate.gateway.application.access;

import dev.permeate.contracts.access.Grant;
import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.message.Named;
import java.security.Principal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Who sent a request, from where, and what they may do. Only {@link Logins} makes one. */
public final class Caller implements Principal {
    /** What vouches for the caller. */
    public enum Source implements Named {
        FILE,
        LDAP,
        TOKEN,
        OIDC,
        NETWORK,
        OPEN
    }

    private final VerifiedIdentity identity;
    private final RequestSource from;

    Caller(VerifiedIdentity identity, RequestSource from) {
        this.identity = identity;
        this.from = from;
    }

    /** As the journal shows it. A trusted network's caller goes by its address. */
    public String name() {
        return identity.name();
    }

    @Override
    public String getName() {
        return identity.name();
    }

    /** On at least one unit. */
    public boolean has(Role role) {
        for (Grant grant : grants()) {
            if (grant.gives(role)) {
                return true;
            }
        }
        return false;
    }

    public boolean has(Role role, String unit) {
        for (Grant grant : grants()) {
            if (grant.gives(role) && grant.covers(unit)) {
                return true;
            }
        }
        return false;
    }

    public boolean sees(String unit) {
        return has(Role.READ, unit);
    }

    /** The units that it may read; empty if that is all of them. */
    public Optional<Set<String>> units() {
        Set<String> readable = new TreeSet<>();
        for (Grant grant : grants()) {
            if (grant.gives(Role.READ)) {
                if (grant.units() == null) {
                    return Optional.empty();
                }
                readable.addAll(grant.units());
            }
        }
        return Optional.of(readable);
    }

    public Source source() {
        return identity.source();
    }

    public List<Grant> grants() {
        return identity.grants();
    }

    /** Whether it showed a session's token, and so can log out. */
    public boolean hasSession() {
        return credential() instanceof Credential.SessionToken;
    }

    Credential credential() {
        return identity.credential();
    }

    RequestSource from() {
        return from;
    }

    @Override
    public String toString() {
        return source().text() + ":" + name();
    }
}
