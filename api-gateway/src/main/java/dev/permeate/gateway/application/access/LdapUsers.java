package dev.permeate.gateway.application.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.permeate.contracts.access.Access;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** The LDAP directory's users. Each is looked up again every half minute, so a removal or a closed account takes effect. */
final class LdapUsers {
    private static final Duration FRESH = Duration.ofSeconds(30);
    /** While the directory is out of reach, its last answer is used for this long. */
    private static final Duration USABLE = Duration.ofMinutes(15);
    /** How long a known user's request, which may be a stop, waits for a refresh. */
    static final Duration PATIENCE = Duration.ofSeconds(1);

    private static final int MAX_REMEMBERED = 10_000;

    private record Key(Access.Ldap ldap, String name) {}

    private record Known(Optional<LdapClient.Member> member, long asked) {}

    private final Clock clock;
    private final LongSupplier nanos;
    private final Duration patience;
    private final LimitedLog warnings;
    private final Cache<Key, Known> known;
    private final Map<Key, CompletableFuture<Optional<LdapClient.Member>>> refreshing = new ConcurrentHashMap<>();
    private final CheckPool ordinary = new CheckPool("ldap", 4);
    private final CheckPool urgent = new CheckPool("ldap-urgent", 2);
    /** Whether the last look-up that ended had an answer. */
    private volatile boolean answering = true;

    LdapUsers(Clock clock, LongSupplier nanos, Duration patience) {
        this.patience = patience;
        this.clock = clock;
        this.nanos = nanos;
        warnings = new LimitedLog(LdapClient.class, nanos);
        known = Caffeine.newBuilder()
                .maximumSize(MAX_REMEMBERED)
                .ticker(nanos::getAsLong)
                .expireAfterWrite(USABLE)
                .build();
    }

    /** False for a wrong name or password. Only someone with the right password is told that the account is closed. */
    CompletableFuture<Boolean> bind(Access.Ldap ldap, Credential.Password offered) {
        Key key = new Key(ldap, offered.name());
        return (offered.urgent() ? urgent : ordinary).run(() -> {
            LdapClient.Member member = lookUp(key).orElse(null);
            if (member == null || !new LdapClient(ldap, warnings).accepts(member, offered.password())) {
                return false;
            }
            // OpenLDAP removes a lock that has run out only at a bind, so the entry may have just changed.
            if (member.whyClosed() != null) {
                requireOpen(lookUp(key));
            }
            return true;
        });
    }

    CompletableFuture<VerifiedIdentity> identity(Access.Ldap ldap, String name, Credential credential) {
        return current(new Key(ldap, name)).thenApply(found -> {
            LdapClient.Member member = requireOpen(found);
            return new VerifiedIdentity(member.name(), Caller.Source.LDAP, member.grants(), credential);
        });
    }

    private CompletableFuture<Optional<LdapClient.Member>> current(Key key) {
        Known last = known.getIfPresent(key);
        if (last == null) {
            return ordinary.run(() -> lookUp(key));
        }
        if (nanos.getAsLong() - last.asked() <= FRESH.toNanos()) {
            return CompletableFuture.completedFuture(last.member());
        }
        // Without the wait, someone who had been idle could start a pump minutes after their account was closed.
        boolean worthWaiting = answering;
        CompletableFuture<Optional<LdapClient.Member>> refreshed = refresh(key, last);
        return worthWaiting ? refreshed : CompletableFuture.completedFuture(last.member());
    }

    /** Gives the last answer if the directory fails or is slow. Requests that come together share one look-up. */
    private CompletableFuture<Optional<LdapClient.Member>> refresh(Key key, Known last) {
        CompletableFuture<Optional<LdapClient.Member>> answer = new CompletableFuture<>();
        CompletableFuture<Optional<LdapClient.Member>> underWay = refreshing.putIfAbsent(key, answer);
        if (underWay != null) {
            return underWay;
        }
        var unused = ordinary.run(() -> lookUp(key)).whenComplete((member, failure) -> {
            refreshing.remove(key);
            answer.complete(failure == null ? member : last.member());
        });
        return answer.completeOnTimeout(last.member(), patience.toMillis(), TimeUnit.MILLISECONDS);
    }

    private Optional<LdapClient.Member> lookUp(Key key) {
        try {
            Optional<LdapClient.Member> member = new LdapClient(key.ldap(), warnings).find(key.name(), clock.instant());
            known.put(key, new Known(member, nanos.getAsLong()));
            answering = true;
            return member;
        } catch (RuntimeException e) {
            answering = false;
            throw e;
        }
    }

    private static LdapClient.Member requireOpen(Optional<LdapClient.Member> found) {
        LdapClient.Member member =
                found.orElseThrow(() -> LoginRefusals.badCredentials("The directory no longer has this user"));
        if (member.whyClosed() != null) {
            throw LoginRefusals.badCredentials(member.whyClosed());
        }
        return member;
    }
}
