package dev.permeate.gateway.application.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.Grant;
import dev.permeate.contracts.message.Json;
import dev.permeate.gateway.application.refusal.RefusedException;
import java.io.IOException;
import java.net.URI;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;

/** Checks an OpenID Connect issuer's bearer tokens: signature, issuer, audience and times. */
final class OidcTokens {
    private static final int TIMEOUT_MILLIS = 5000;
    private static final int MAX_DOCUMENT_BYTES = 256 << 10;
    private static final int MAX_REMEMBERED = 10_000;
    /** How soon a token with an unknown key may make us fetch the issuer's keys again. */
    private static final Duration KEY_REFETCH = Duration.ofSeconds(5);

    private static final Duration KEY_LIFE = Duration.ofMinutes(5);
    private static final Duration KEY_LIFE_IN_OUTAGE = Duration.ofHours(1);

    private record Key(Access.Oidc oidc, String digest) {}

    private record Verified(String name, List<Grant> grants, Instant expires) {}

    private final Clock clock;
    private final LongSupplier nanos;
    private final LimitedLog warnings;
    private final DefaultResourceRetriever http =
            new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS, MAX_DOCUMENT_BYTES);
    private final Map<String, JWKSource<SecurityContext>> keys = new ConcurrentHashMap<>();
    private final Cache<Key, Verified> verified = Caffeine.newBuilder()
            .maximumSize(MAX_REMEMBERED)
            .expireAfterWrite(KEY_LIFE)
            .build();
    private final CheckPool pool = new CheckPool("oidc", 2);

    OidcTokens(Clock clock, LongSupplier nanos) {
        this.clock = clock;
        this.nanos = nanos;
        warnings = new LimitedLog(OidcTokens.class, nanos);
    }

    CompletableFuture<VerifiedIdentity> check(Credential.Bearer offered, Access.Oidc oidc) {
        Key key = new Key(oidc, Access.digest(offered.token()));
        Verified known = verified.getIfPresent(key);
        CompletableFuture<Verified> result = known != null
                ? CompletableFuture.completedFuture(known)
                : pool.run(() -> {
                    Verified fresh = verify(offered.token(), oidc);
                    verified.put(key, fresh);
                    return fresh;
                });
        return result.thenApply(token -> {
            if (clock.instant().isAfter(token.expires())) {
                warnings.log("expired", "Refused an OpenID token: it expired at " + token.expires());
                throw LoginRefusals.badCredentials("The token has expired");
            }
            return new VerifiedIdentity(token.name(), Caller.Source.OIDC, token.grants(), offered);
        });
    }

    private Verified verify(String token, Access.Oidc oidc) {
        DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();
        // RFC 7515 lets a type be written with or without "application/".
        processor.setJWSTypeVerifier(new DefaultJOSEObjectTypeVerifier<>(
                JOSEObjectType.JWT,
                new JOSEObjectType("application/jwt"),
                new JOSEObjectType("at+jwt"),
                new JOSEObjectType("application/at+jwt"),
                null));
        // Public-key signatures only: with a shared-secret algorithm, the issuer's public key would sign tokens.
        Set<JWSAlgorithm> algorithms = new HashSet<>(JWSAlgorithm.Family.RSA);
        algorithms.addAll(JWSAlgorithm.Family.EC);
        processor.setJWSKeySelector(new JWSVerificationKeySelector<>(
                algorithms,
                (selector, context) ->
                        keys.computeIfAbsent(oidc.issuer(), this::discover).get(selector, context)));
        processor.setJWTClaimsSetVerifier(new ClaimsVerifier(oidc, clock));
        try {
            return holder(processor.process(token, null), oidc);
        } catch (ParseException e) {
            // The parser's own message may quote the token.
            throw invalid(e, "it is not a JSON Web Token");
        } catch (RateLimitReachedException e) {
            throw invalid(e, "the issuer's keys, which were fetched a moment ago, do not include the token's");
        } catch (BadJOSEException e) {
            throw invalid(e, String.valueOf(e.getMessage()));
        } catch (JOSEException e) {
            warnings.log("keys", "The keys of " + oidc.issuer() + " cannot be used: " + e.getMessage());
            throw LoginRefusals.unavailable("The token's issuer");
        }
    }

    private RefusedException invalid(Exception cause, String reason) {
        warnings.log(cause.getClass(), "Refused an OpenID token: " + reason);
        return LoginRefusals.badCredentials(
                "The token is not valid: check its signature, issuer, audience and expiry. The gateway's log has the reason");
    }

    private Verified holder(JWTClaimsSet claims, Access.Oidc oidc) {
        String name = claims.getClaim(oidc.nameClaim()) instanceof String text && !text.isBlank()
                ? text
                : claims.getSubject();
        Collection<?> groups = groups(claims.getClaims(), oidc.groupsClaim());
        List<Grant> grants = oidc.groups().stream()
                .filter(group -> groups.contains(group.name()))
                .map(Access.Group::grant)
                .toList();
        if (grants.isEmpty()) {
            warnings.log(
                    "groups",
                    "The OpenID token of %s gives no role: the access file lists none of the groups in its claim '%s', %s"
                            .formatted(name, oidc.groupsClaim(), groups));
        }
        return new Verified(name, grants, claims.getExpirationTime().toInstant());
    }

    /** A claim's name may hold dots itself, as a URL does, so the whole name is tried before the path. */
    private static Collection<?> groups(Map<?, ?> claims, String path) {
        Object claim = claims.get(path);
        int dot = path.indexOf('.');
        if (claim == null && dot > 0 && claims.get(path.substring(0, dot)) instanceof Map<?, ?> inner) {
            return groups(inner, path.substring(dot + 1));
        }
        return claim instanceof Collection<?> list ? list : claim instanceof String one ? List.of(one) : List.of();
    }

    private JWKSource<SecurityContext> discover(String issuer) {
        try {
            URI document = URI.create(issuer.replaceFirst("/$", "") + "/.well-known/openid-configuration");
            URI keySet = URI.create(Json.MAPPER
                    .readTree(http.retrieveResource(document.toURL()).getContent())
                    .path("jwks_uri")
                    .asText());
            if (!document.getScheme().equals(keySet.getScheme()) && !"https".equals(keySet.getScheme())) {
                throw new IOException("its jwks_uri is not an https address");
            }
            return SteadyKeys.of(
                    JWKSourceBuilder.<SecurityContext>create(keySet.toURL(), http)
                            .cache(KEY_LIFE.toMillis(), 2L * TIMEOUT_MILLIS)
                            .refreshAheadCache(false)
                            .rateLimited(KEY_REFETCH.toMillis())
                            .outageTolerant(KEY_LIFE_IN_OUTAGE.toMillis())
                            .build(),
                    nanos);
        } catch (IOException | IllegalArgumentException e) {
            warnings.log("issuer", "The issuer " + issuer + " cannot be used: " + e.getMessage());
            throw LoginRefusals.unavailable("The token's issuer");
        }
    }
}
