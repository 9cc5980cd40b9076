package dev.permeate.gateway.application.live;

import dev.permeate.contracts.message.Diagnostics;
import dev.permeate.contracts.message.Link;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A link's counters as the poller last sent them, with its state as it is now.
 *
 * @param time when the poller sent these figures; null if it never has
 * @param reads requests, failed ones too
 * @param endpoint the OPC UA endpoint in use; null for other protocols, and while the link is down
 */
public record DiagnosticsView(
        String unit,
        Link link,
        @Nullable Instant time,
        @Nullable String poller,
        long scans,
        long reads,
        long failures,
        long reconnects,
        long overruns,
        @Nullable Double successPercent,
        @Nullable Double latencyMs,
        @Nullable Double maxLatencyMs,
        @Nullable String lastError,
        @Nullable Instant lastErrorTime,
        @Nullable String endpoint) {

    public static DiagnosticsView of(LiveUnit unit) {
        Link link = unit.reading().link();
        Diagnostics last = unit.diagnostics();
        if (last == null) {
            return new DiagnosticsView(unit.id(), link, null, null, 0, 0, 0, 0, 0, null, null, null, null, null, null);
        }
        // Rounded down, so that 100 means no failure at all.
        Double success = last.reads() <= 0
                ? null
                : Math.floor(10_000.0 * Math.max(0, last.reads() - last.failures()) / last.reads()) / 100;
        return new DiagnosticsView(
                unit.id(),
                link,
                last.time(),
                last.poller(),
                last.scans(),
                last.reads(),
                last.failures(),
                last.reconnects(),
                last.overruns(),
                success,
                last.latencyMs(),
                last.maxLatencyMs(),
                last.lastError(),
                last.lastErrorTime(),
                link == Link.UP ? last.endpoint() : null);
    }
}
