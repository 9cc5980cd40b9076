package dev.permeate.gateway.application.access;

import at.favre.lib.crypto.bcrypt.BCrypt;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.permeate.contracts.access.Access;
import dev.permeate.gateway.application.refusal.Refusal;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Checks passwords, against the access file or else the directory. A password that was right is remembered for the
 * address that it came from, so only a client's first request pays for the check, and someone else's failures do not
 * lock that client out.
 */
final class Passwords {
    private static final Duration FILE_MEMORY = Duration.ofHours(12);
    /** A directory does not tell us when a password changes. */
    private static final Duration DIRECTORY_MEMORY = Duration.ofMinutes(5);

    private static final int MAX_REMEMBERED = 10_000;
    private static final int MAX_NAME_CHARS = 256;
    private static final int MAX_DIRECTORY_PASSWORD_CHARS = 1024;

    /** @param against the hash or the directory that accepted it, so that a change to either forgets the password */
    private record Offer(String digest, InetAddress from, Object against) {}

    private record Guesser(InetAddress from, String name, boolean urgent) {}

    private final LdapUsers directory;
    private final String salt = UUID.randomUUID().toString();
    private final Cache<Offer, Boolean> fromFile;
    private final Cache<Offer, Boolean> fromDirectory;
    private final Map<Offer, CompletableFuture<Boolean>> checking = new ConcurrentHashMap<>();
    private final Allowance byName;
    private final Allowance byAddress;
    private final CheckPool ordinary = new CheckPool("password", 1);
    private final CheckPool urgent = new CheckPool("password-urgent", 1);

    Passwords(LdapUsers directory, LongSupplier nanos) {
        this.directory = directory;
        fromFile = Caffeine.newBuilder()
                .maximumSize(MAX_REMEMBERED)
                .ticker(nanos::getAsLong)
                .expireAfterAccess(FILE_MEMORY)
                .build();
        fromDirectory = Caffeine.newBuilder()
                .maximumSize(MAX_REMEMBERED)
                .ticker(nanos::getAsLong)
                .expireAfterWrite(DIRECTORY_MEMORY)
                .build();
        byName = new Allowance(10, Duration.ofSeconds(10), nanos);
        byAddress = new Allowance(40, Duration.ofSeconds(2), nanos);
    }

    /** @param firstTime run if it took a real check to find the password right */
    CompletableFuture<VerifiedIdentity> check(Credential.Password offered, Access access, Runnable firstTime) {
        Access.User user = access.users().get(offered.name());
        Access.Ldap ldap = access.ldap();
        // To a directory, a bind with an empty password is an anonymous one, and succeeds.
        if (offered.password().isEmpty()
                || offered.name().isEmpty()
                || offered.name().length() > MAX_NAME_CHARS
                || offered.password().length() > MAX_DIRECTORY_PASSWORD_CHARS) {
            return CompletableFuture.failedFuture(LoginRefusals.wrongPassword());
        }
        if (user == null && ldap != null) {
            return byDirectory(offered, ldap, firstTime);
        }
        // An unknown name costs as much as a known one, so that the time taken does not tell them apart.
        String hash = user != null
                ? user.passwordHash()
                : access.users().values().stream()
                        .findFirst()
                        .map(Access.User::passwordHash)
                        .orElse("");
        CheckPool pool = offered.urgent() ? urgent : ordinary;
        return verified(
                        fromFile,
                        offered,
                        user != null ? hash : "",
                        user != null,
                        () -> pool.run(() -> matches(offered.password(), hash) && user != null),
                        firstTime)
                .thenApply(right -> new VerifiedIdentity(
                        offered.name(),
                        Caller.Source.FILE,
                        List.of(Objects.requireNonNull(user).grant()),
                        offered));
    }

    private CompletableFuture<VerifiedIdentity> byDirectory(
            Credential.Password offered, Access.Ldap ldap, Runnable firstTime) {
        Supplier<CompletableFuture<VerifiedIdentity>> afresh =
                () -> verified(fromDirectory, offered, ldap, false, () -> directory.bind(ldap, offered), firstTime)
                        .thenCompose(right -> directory.identity(ldap, offered.name(), offered));
        Offer attempt = offer(offered, ldap);
        if (fromDirectory.getIfPresent(attempt) == null) {
            return afresh.get();
        }
        return directory.identity(ldap, offered.name(), offered).exceptionallyCompose(failure -> {
            Refusal refusal = LoginRefusals.of(failure);
            if (!(refusal instanceof Refusal.Unauthenticated)) {
                return CompletableFuture.failedFuture(refusal.exception());
            }
            // The account may be under a lock that has run out, which only a real bind lifts.
            fromDirectory.invalidate(attempt);
            return afresh.get();
        });
    }

    private Offer offer(Credential.Password offered, Object against) {
        return new Offer(
                Access.digest(salt + offered.name().length() + ":" + offered.name() + offered.password()),
                offered.from(),
                against);
    }

    private CompletableFuture<Boolean> verified(
            Cache<Offer, Boolean> memory,
            Credential.Password offered,
            Object against,
            boolean listed,
            Supplier<CompletableFuture<Boolean>> check,
            Runnable firstTime) {
        Offer attempt = offer(offered, against);
        if (memory.getIfPresent(attempt) != null) {
            return CompletableFuture.completedFuture(true);
        }
        // Requests that come together share one check.
        CompletableFuture<Boolean> result = new CompletableFuture<>();
        CompletableFuture<Boolean> underWay = checking.putIfAbsent(attempt, result);
        if (underWay != null) {
            return underWay;
        }
        var unused = throttled(offered, listed, check).whenComplete((right, failure) -> {
            if (failure == null && right) {
                memory.put(attempt, true);
                checking.remove(attempt);
                firstTime.run();
                result.complete(true);
            } else {
                checking.remove(attempt);
                result.completeExceptionally(failure == null ? LoginRefusals.wrongPassword() : failure);
            }
        });
        return result;
    }

    /** An attempt is counted before it is checked, so that many at once cannot get past the limit. */
    private CompletableFuture<Boolean> throttled(
            Credential.Password offered, boolean listed, Supplier<CompletableFuture<Boolean>> check) {
        Guesser name = new Guesser(offered.from(), offered.name().toLowerCase(Locale.ROOT), offered.urgent());
        Guesser address = new Guesser(offered.from(), "", offered.urgent());
        // A listed user's stop skips the limit by address, so that guesses at other names cannot block it.
        boolean byNameAlone = listed && offered.urgent();
        if (!byName.take(name) || !(byNameAlone || byAddress.take(address))) {
            return CompletableFuture.failedFuture(LoginRefusals.throttled());
        }
        return check.get().thenApply(right -> {
            if (right) {
                byName.giveBack(name);
                if (!byNameAlone) {
                    byAddress.giveBack(address);
                }
            }
            return right;
        });
    }

    private static boolean matches(String password, String hash) {
        byte[] bytes = password.getBytes(StandardCharsets.UTF_8);
        return !hash.isEmpty()
                && bytes.length <= Access.MAX_PASSWORD_BYTES
                && BCrypt.verifyer().verify(bytes, hash.getBytes(StandardCharsets.UTF_8)).verified;
    }
}
