package dev.permeate.poller.control;

import dev.permeate.poller.driver.StepwiseRead;
import java.util.function.Function;

/** Carries out a read request and answers it. Its deadline is checked before each step. */
final class RequestedRead {
    private final ReplyValues values = new ReplyValues();
    private final AcceptedRequest accepted;
    private final Reporter reporter;
    private final StepwiseRead read;
    private boolean begun;

    /** @param read makes the read, which is to put what it finds into the given values */
    RequestedRead(AcceptedRequest accepted, Reporter reporter, Function<ReplyValues, StepwiseRead> read) {
        this.accepted = accepted;
        this.reporter = reporter;
        this.read = read.apply(values);
    }

    /** Makes one request to the PLC, and returns whether another is needed. */
    boolean step() {
        if (!begun) {
            begun = true;
            values.beginRead(accepted.clock());
        }
        RequestResult obstacle = accepted.obstacle();
        if (obstacle == null && read.step()) {
            return true;
        }
        RequestResult result = obstacle != null ? obstacle : RequestResult.of(read.result());
        reporter.reply(accepted.request().id(), accepted.request().unit(), result, values, false);
        return false;
    }
}
