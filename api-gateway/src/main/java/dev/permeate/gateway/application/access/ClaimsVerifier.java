package dev.permeate.gateway.application.access;

import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.BadJWTException;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import dev.permeate.contracts.access.Access;
import java.time.Clock;
import java.util.Date;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks a signed token's issuer, audience and times. Unlike Nimbus alone, it says which values did not match. */
final class ClaimsVerifier extends DefaultJWTClaimsVerifier<SecurityContext> {
    private static final int CLOCK_SLACK_SECONDS = 5;

    private final Access.Oidc oidc;
    private final Clock clock;

    ClaimsVerifier(Access.Oidc oidc, Clock clock) {
        super(null, Set.of("exp", "sub"));
        this.oidc = oidc;
        this.clock = clock;
        setMaxClockSkew(CLOCK_SLACK_SECONDS);
    }

    @Override
    public void verify(JWTClaimsSet claims, @Nullable SecurityContext context) throws BadJWTException {
        if (!oidc.issuer().equals(claims.getIssuer())) {
            throw new BadJWTException(
                    "its issuer is '%s', and the access file says '%s'".formatted(claims.getIssuer(), oidc.issuer()));
        }
        if (!claims.getAudience().contains(oidc.audience())) {
            throw new BadJWTException("its audience is %s, without '%s'; in Keycloak, an Audience mapper adds it"
                    .formatted(claims.getAudience(), oidc.audience()));
        }
        super.verify(claims, context);
    }

    @Override
    @SuppressWarnings("JavaUtilDate") // Nimbus takes nothing else.
    protected Date currentTime() {
        return Date.from(clock.instant());
    }
}
