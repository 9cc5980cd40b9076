package dev.permeate.gateway.rest.v1;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.UnitReading;
import dev.permeate.gateway.rest.http.ApiJson;
import io.vertx.core.buffer.Buffer;

/** Keeps each unit's rendered {@code /api/all}, the route that clients poll, until something in it changes. */
final class AllCache {
    private record Rendered(int errorCount, Buffer bytes) {}

    /** The keys are weak, so an entry goes once its unit has moved on to another reading. */
    private final Cache<UnitReading, Rendered> byReading =
            Caffeine.newBuilder().weakKeys().executor(Runnable::run).build();

    Buffer bytes(LiveUnit unit) {
        UnitReading reading = unit.reading();
        int errorCount = unit.errorCount();
        Rendered rendered = byReading.getIfPresent(reading);
        if (rendered == null || rendered.errorCount() != errorCount) {
            byte[] json = ApiJson.write(new DataReplies(reading, unit.lastGoodScan()).all(errorCount));
            rendered = new Rendered(errorCount, Buffer.buffer(json));
            byReading.put(reading, rendered);
        }
        return rendered.bytes();
    }
}
