package dev.permeate.poller.control;

import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.WriteResult;
import dev.permeate.poller.time.Moment;
import org.jspecify.annotations.Nullable;

/**
 * How a request, or one try at a release, ended. The reply and the journal are made from this.
 *
 * @param written when a write went to the socket; null if none did
 * @param mayHaveApplied false only if the PLC is known to be as it was
 * @param busy it was not carried out because the device was busy
 */
record RequestResult(
        Outcome outcome, @Nullable String reason, @Nullable Moment written, boolean mayHaveApplied, boolean busy) {
    static RequestResult unwritten(Outcome outcome, String reason) {
        return new RequestResult(outcome, reason, null, false, false);
    }

    static RequestResult notSent(String reason) {
        return unwritten(Outcome.NOT_SENT, reason);
    }

    static RequestResult of(ReadResult read) {
        Outcome outcome = read instanceof ReadResult.Answered ? Outcome.DONE : Outcome.NOT_SENT;
        return new RequestResult(outcome, read.error(), null, false, read.busy());
    }

    static RequestResult of(WriteResult write) {
        if (write instanceof WriteResult.Done done) {
            return new RequestResult(Outcome.DONE, null, done.sent(), true, false);
        } else if (write instanceof WriteResult.NotSent notSent) {
            return new RequestResult(Outcome.NOT_SENT, notSent.reason(), null, false, notSent.busy());
        } else if (write instanceof WriteResult.Busy busy) {
            return new RequestResult(Outcome.REFUSED, busy.reason(), busy.sent(), false, true);
        } else if (write instanceof WriteResult.Refused refused) {
            return new RequestResult(
                    Outcome.REFUSED, refused.reason(), refused.sent(), refused.mayHaveApplied(), false);
        }
        WriteResult.Unknown unknown = (WriteResult.Unknown) write;
        String reason = "it was sent once and may have been applied: " + unknown.reason();
        return new RequestResult(Outcome.UNKNOWN, reason, unknown.sent(), true, false);
    }
}
