package dev.permeate.gateway.application.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.Digests;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.LongSupplier;

/**
 * The tokens of login sessions. A token is signed, not stored, so that it holds on every replica and across a restart. The
 * signature covers the user's password hash and the host name, so it ends with the password and is no use elsewhere.
 */
final class Sessions {
    static final Duration LIFE = Duration.ofDays(7);

    private static final int MAX_REMEMBERED = 10_000;

    record Session(String id, String name, Caller.Source source, Instant expires) {}

    private final byte[] key;
    private final Clock clock;
    private final LongSupplier nanos;

    /** When each session that this replica has seen ends, in nanos, so that setting the clock logs nobody out. */
    private final Cache<String, Long> endsAt =
            Caffeine.newBuilder().maximumSize(MAX_REMEMBERED).build();

    private final Set<String> ended = new LinkedHashSet<>();

    Sessions(String secret, Clock clock, LongSupplier nanos) {
        this.key = Access.digest("session:" + secret).getBytes(StandardCharsets.UTF_8);
        this.clock = clock;
        this.nanos = nanos;
    }

    String begin(Caller caller, String host, Access access) {
        Session session = new Session(
                UUID.randomUUID().toString(),
                caller.name(),
                caller.source(),
                clock.instant().plus(LIFE));
        endsAt.put(session.id(), nanos.getAsLong() + LIFE.toNanos());
        String body = encode(Json.write(session));
        return body + "." + signature(body, session, host, access).orElseThrow(LoginRefusals::wrongPassword);
    }

    Optional<Session> read(Credential.SessionToken offered, Access access) {
        String[] parts = offered.value().split("\\.", -1);
        if (parts.length != 2) {
            return Optional.empty();
        }
        Session session;
        try {
            session = Json.read(Base64.getUrlDecoder().decode(parts[0]), Session.class);
        } catch (UnreadableMessageException | IllegalArgumentException e) {
            return Optional.empty();
        }
        return signature(parts[0], session, offered.host(), access)
                .filter(expected -> MessageDigest.isEqual(
                        expected.getBytes(StandardCharsets.UTF_8), parts[1].getBytes(StandardCharsets.UTF_8)))
                .map(expected -> session)
                .filter(signed -> lasts(signed) && !hasEnded(signed));
    }

    private boolean lasts(Session session) {
        long now = nanos.getAsLong();
        Long end = endsAt.getIfPresent(session.id());
        if (end == null) {
            Duration left = Duration.between(clock.instant(), session.expires());
            // A token made by a clock that was years ahead must not be good for years.
            if (left.isNegative() || left.compareTo(LIFE.multipliedBy(2)) > 0) {
                return false;
            }
            end = now + Math.min(left.toNanos(), LIFE.toNanos());
            endsAt.put(session.id(), end);
        }
        return now - end < 0;
    }

    synchronized void end(Session session) {
        if (ended.add(session.id()) && ended.size() > MAX_REMEMBERED) {
            ended.remove(ended.iterator().next());
        }
    }

    private synchronized boolean hasEnded(Session session) {
        return ended.contains(session.id());
    }

    /** Empty if whatever vouched for the user has left the access file. */
    private Optional<String> signature(String body, Session session, String host, Access access) {
        Optional<String> voucher = session.source() == Caller.Source.FILE
                ? Optional.ofNullable(access.users().get(session.name())).map(Access.User::passwordHash)
                : Optional.ofNullable(access.ldap()).map(Access.Ldap::baseDn);
        return voucher.map(text -> encode(
                Digests.hmacSha256(key, String.join("\n", body, host, text).getBytes(StandardCharsets.UTF_8))));
    }

    private static String encode(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}
