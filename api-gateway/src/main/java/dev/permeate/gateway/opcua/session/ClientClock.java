package dev.permeate.gateway.opcua.session;

/**
 * Tells how long a request was held up on its way, from the time that the client stamped on it. The client's clock may
 * be wrong by any amount, so a request is compared with the session's quickest, and never with our own date.
 */
final class ClientClock {
    private static final long JITTER_MILLIS = 1000;

    /** A delay that stays the same for this long is no queue: the client's clock was set back, or has drifted. */
    private static final long SETTLED_MILLIS = 30_000;

    private long quickest = Long.MAX_VALUE;
    private long steadyOffset;
    private long steadySince;

    /**
     * @param stamped by the client's clock
     * @param received by a clock of ours that is never set
     */
    synchronized long delayMillis(long stamped, long received) {
        long offset = received - stamped;
        if (quickest == Long.MAX_VALUE || Math.abs(offset - steadyOffset) > JITTER_MILLIS) {
            steadyOffset = offset;
            steadySince = received;
        } else if (received - steadySince >= SETTLED_MILLIS) {
            quickest = offset;
            steadyOffset = offset;
            steadySince = received;
        }
        quickest = Math.min(quickest, offset);
        return offset - quickest;
    }
}
