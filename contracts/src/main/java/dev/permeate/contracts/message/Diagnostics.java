package dev.permeate.contracts.message;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How a unit's link has behaved since this poller took it up. Sent every few seconds and when the link changes.
 *
 * @param reads requests made, failed ones too
 * @param overruns scans left out because the one before was still going
 * @param latencyMs the mean time of one request, over the recent ones
 * @param endpoint the one in use, of a unit that can have several; null while there is none
 */
public record Diagnostics(
        int v,
        String unit,
        Instant time,
        String poller,
        Link link,
        long scans,
        long reads,
        long failures,
        long reconnects,
        long overruns,
        double latencyMs,
        double maxLatencyMs,
        @Nullable String lastError,
        @Nullable Instant lastErrorTime,
        @Nullable String endpoint)
        implements UnitMessage {

    public Diagnostics(
            int v,
            String unit,
            Instant time,
            String poller,
            Link link,
            long scans,
            long reads,
            long failures,
            long reconnects,
            long overruns,
            double latencyMs,
            double maxLatencyMs,
            @Nullable String lastError,
            @Nullable Instant lastErrorTime) {
        this(
                v,
                unit,
                time,
                poller,
                link,
                scans,
                reads,
                failures,
                reconnects,
                overruns,
                latencyMs,
                maxLatencyMs,
                lastError,
                lastErrorTime,
                null);
    }
}
