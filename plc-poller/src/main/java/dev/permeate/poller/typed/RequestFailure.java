package dev.permeate.poller.typed;

import dev.permeate.contracts.message.Status;
import dev.permeate.poller.plan.BatchReply;
import dev.permeate.poller.plan.FailureCause;
import java.time.Duration;

/** A request as a whole came to nothing. */
public final class RequestFailure extends Exception {
    private static final long serialVersionUID = 1L;

    private final transient BatchReply.Setback setback;

    private RequestFailure(BatchReply.Setback setback) {
        super(setback.reason(), null, false, false);
        this.setback = setback;
    }

    /** No usable reply came. The session is then closed, so that a late one cannot pass for the next. */
    public static RequestFailure of(FailureCause cause, String reason) {
        return new RequestFailure(new BatchReply.Failed(cause, reason, false));
    }

    public static RequestFailure silent(Duration timeout) {
        return of(FailureCause.SILENT, "no reply within " + timeout.toMillis() + " ms");
    }

    public static RequestFailure dropped() {
        return of(FailureCause.DROPPED, "the connection closed before the reply");
    }

    public static RequestFailure garbled(String how) {
        return of(FailureCause.GARBLED, "the reply " + how);
    }

    /** The PLC said no. With {@code BadOutOfRange}, a read is at once tried in halves. */
    public static RequestFailure refused(Status status, String reason) {
        return new RequestFailure(new BatchReply.Refused(status, reason, false, false));
    }

    public static RequestFailure busy(String reason) {
        return new RequestFailure(new BatchReply.Refused(Status.BAD_DEVICE_FAILURE, reason, true, true));
    }

    public BatchReply.Setback setback() {
        return setback;
    }

    public String reason() {
        return setback.reason();
    }
}
