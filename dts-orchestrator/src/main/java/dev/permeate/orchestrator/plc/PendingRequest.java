package dev.permeate.orchestrator.plc;

import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcRequest;
import java.time.Duration;
import java.time.Instant;

/** A request to the poller that has not been answered yet. */
public record PendingRequest(String id, Instant sent) {
    /** How long after the request's deadline its reply may still be on its way. */
    private static final Duration TRAVEL = Duration.ofSeconds(1);

    public boolean answeredBy(PlcReply reply) {
        return id.equals(reply.id());
    }

    public Instant deadline() {
        return sent.plus(PlcRequest.PATIENCE);
    }

    public boolean overdue(Instant now) {
        return now.isAfter(deadline().plus(TRAVEL));
    }
}
