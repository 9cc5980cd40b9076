package dev.permeate.gateway.application.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** A token bucket for each key: {@code burst} at once, then one more each {@code interval}. */
public final class Allowance {
    private static final int MAX_KEYS = 50_000;

    private final long interval;
    private final long span;
    private final LongSupplier nanos;
    /** When each bucket will be full again. */
    private final Cache<Object, AtomicLong> fullAt;

    public Allowance(int burst, Duration interval, LongSupplier nanos) {
        this.interval = interval.toNanos();
        this.span = burst * this.interval;
        this.nanos = nanos;
        this.fullAt = Caffeine.newBuilder()
                .maximumSize(MAX_KEYS)
                .ticker(nanos::getAsLong)
                .expireAfterAccess(Duration.ofNanos(span))
                .build();
    }

    public boolean take(Object key) {
        long now = nanos.getAsLong();
        AtomicLong bucket = fullAt.get(key, unused -> new AtomicLong(now));
        long before = bucket.getAndUpdate(full -> spent(full, now) ? full : Math.max(full, now) + interval);
        return !spent(before, now);
    }

    void giveBack(Object key) {
        AtomicLong bucket = fullAt.getIfPresent(key);
        if (bucket != null) {
            bucket.addAndGet(-interval);
        }
    }

    private boolean spent(long full, long now) {
        return full + interval - now > span;
    }
}
