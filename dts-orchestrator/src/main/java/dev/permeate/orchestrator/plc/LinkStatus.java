package dev.permeate.orchestrator.plc;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Snapshot;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;

/**
 * Whether the PLC can be reached. An old snapshot does not show that scans have stopped, since newer ones may be waiting
 * in our own backlog. Ticks come only when there is no backlog, so only a tick may mark the link as silent. That mark
 * expires after two seconds unless further ticks renew it, so a backlog that forms later cannot keep the link down.
 *
 * @param heard the time of the last snapshot, or when we began to wait for one
 * @param downUntil the link counts as down until then
 * @param reported the poller has said that it is down. Otherwise scans are only late, or the poller asks the PLC only
 *     now and then, and a request may be answered
 */
public record LinkStatus(Instant heard, Instant downUntil, String cause, boolean reported) {
    private static final Duration SILENCE_HOLDS = Duration.ofSeconds(2);
    private static final long RENEW_MILLIS = 1000;

    public static LinkStatus awaited(Instant now) {
        return new LinkStatus(now, Instant.EPOCH, "", false);
    }

    public static LinkStatus of(Snapshot snapshot, Instant scanned, Unit unit, Instant now) {
        Instant time = scanned.isAfter(now) ? now : scanned;
        if (snapshot.link() != Link.DOWN) {
            return awaited(time);
        }
        String cause = Objects.requireNonNullElse(snapshot.error(), "it does not answer");
        return new LinkStatus(time, time.plus(unit.staleAfter()), cause, !Boolean.TRUE.equals(snapshot.probedSeldom()));
    }

    /** Whether scans are overdue, and the link is not marked as down or that mark is about to expire. */
    public boolean mustMarkSilent(Unit unit, Instant now) {
        long millis = now.toEpochMilli();
        return millis - heard.toEpochMilli() > unit.staleAfter().toMillis()
                && downUntil.toEpochMilli() - millis < RENEW_MILLIS;
    }

    public LinkStatus markedSilent(Instant now) {
        String why = cause.isEmpty() ? "no scan has arrived lately" : cause;
        return new LinkStatus(heard, now.plus(SILENCE_HOLDS), why, false);
    }
}
