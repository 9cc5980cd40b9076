package dev.permeate.poller.modbus;

import dev.permeate.contracts.profile.ModbusQuirks;
import dev.permeate.poller.driver.LinkCounters;
import dev.permeate.poller.plan.FailureCause;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * Keeps the pauses that one unit needs before a request. If it is silent where a pause would be the usual cure, the reason
 * names the key for that.
 */
final class Pacing {
    /** A request this soon after a reply may have come before the device was listening again. */
    private static final Duration HARD_UPON = Duration.ofMillis(50);

    /** What last happened on a connection, which several units may share. Times are as {@link System#nanoTime} counts. */
    static final class LineHistory {
        private long connected = System.nanoTime();
        private long lastEnded = connected - Duration.ofHours(1).toNanos();
        private boolean lastAnswered;
        private boolean unused;
    }

    private final LineHistory line;
    private final ModbusQuirks quirks;
    private boolean answersAfterConnecting;
    private boolean answersAfterReply;

    Pacing(LineHistory line, ModbusQuirks quirks) {
        this.line = line;
        this.quirks = quirks;
    }

    boolean pauses() {
        return !quirks.requestGap().isZero() || !quirks.connectDelay().isZero();
    }

    void connected() {
        line.connected = System.nanoTime();
        line.unused = true;
    }

    /** Returns once a request may be sent. */
    void await(LinkCounters counters) {
        long left = pauses() ? left() : 0;
        while (left > 0 && !Thread.currentThread().isInterrupted()) {
            counters.pausing(left);
            LockSupport.parkNanos(left);
            left = left();
        }
    }

    private long left() {
        long now = System.nanoTime();
        return Math.max(
                quirks.requestGap().toNanos() - (now - line.lastEnded),
                quirks.connectDelay().toNanos() - (now - line.connected));
    }

    /** Notes the end of a request that was sent at that time, and returns its reply with any advice. */
    ModbusReply ended(ModbusReply reply, long began) {
        if (reply.failedAs(FailureCause.UNREACHABLE)) {
            return reply;
        }
        boolean afterConnecting = line.unused;
        boolean afterReply = line.lastAnswered
                && began - line.lastEnded < HARD_UPON.plus(quirks.requestGap()).toNanos();
        line.unused = false;
        line.lastEnded = System.nanoTime();
        line.lastAnswered = reply.answered();

        answersAfterConnecting |= afterConnecting && reply.answered();
        answersAfterReply |= afterReply && reply.answered();
        if (!reply.failedAs(FailureCause.SILENT)) {
            return reply;
        } else if (afterConnecting && !answersAfterConnecting) {
            return advise(reply, "if the device needs time after connecting, ", "connect_delay", quirks.connectDelay());
        }
        return afterReply && !answersAfterReply
                ? advise(reply, "if the device needs a pause between requests, ", "request_gap", quirks.requestGap())
                : reply;
    }

    private static ModbusReply advise(ModbusReply reply, String condition, String key, Duration given) {
        return new ModbusReply.Failed(
                FailureCause.SILENT, reply.reason() + "; " + condition + (given.isZero() ? "set " : "raise ") + key);
    }
}
