package dev.permeate.gateway.application.access;

import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.JWKSetBasedJWKSource;
import com.nimbusds.jose.jwk.source.JWKSetCacheRefreshEvaluator;
import com.nimbusds.jose.jwk.source.JWKSetSource;
import com.nimbusds.jose.jwk.source.JWKSetSourceWrapper;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.proc.SecurityContext;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Has Nimbus time its cache of an issuer's keys by the monotonic clock. By the time of day, a clock that was set back
 * would keep withdrawn keys in force, and new ones out, until it had caught up.
 */
final class SteadyKeys extends JWKSetSourceWrapper<SecurityContext> {
    private final LongSupplier nanos;
    private final long origin;

    private SteadyKeys(JWKSetSource<SecurityContext> source, LongSupplier nanos) {
        super(source);
        this.nanos = nanos;
        this.origin = nanos.getAsLong();
    }

    /** @param keys as Nimbus's builder makes them */
    static JWKSource<SecurityContext> of(JWKSource<SecurityContext> keys, LongSupplier nanos) {
        return new JWKSetBasedJWKSource<>(
                new SteadyKeys(((JWKSetBasedJWKSource<SecurityContext>) keys).getJWKSetSource(), nanos));
    }

    @Override
    public JWKSet getJWKSet(JWKSetCacheRefreshEvaluator refresh, long timeOfDay, SecurityContext context)
            throws KeySourceException {
        return getSource().getJWKSet(refresh, TimeUnit.NANOSECONDS.toMillis(nanos.getAsLong() - origin), context);
    }
}
