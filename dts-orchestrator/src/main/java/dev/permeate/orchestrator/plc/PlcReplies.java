package dev.permeate.orchestrator.plc;

import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcRequest;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What a poller's reply does and does not prove. */
public final class PlcReplies {
    /** A poller of release 0.1.0 does not set {@link PlcReply#busy}, and says so only in its reason. */
    private static final Pattern BUSY_IN_WORDS = Pattern.compile("Modbus exception 0[6A]");

    private PlcReplies() {}

    /** Whether the reply says for certain that nothing reached the socket. */
    public static boolean notSent(PlcReply reply) {
        return switch (reply.outcome()) {
            case GUARD_FAILED, EXPIRED, NOT_SENT, INVALID -> true;
            case DONE, REFUSED, UNKNOWN -> false;
        };
    }

    /** Whether the device turned the request away for now, with nothing carried out. */
    public static boolean busy(PlcReply reply) {
        return Boolean.TRUE.equals(reply.busy())
                || (reply.reason() != null
                        && BUSY_IN_WORDS.matcher(reply.reason()).find());
    }

    /** Whether a write is known to have had no effect, for a cause that may pass. */
    public static boolean notCarriedOut(PlcReply reply) {
        return notSent(reply) || (reply.outcome() == PlcReply.Outcome.REFUSED && busy(reply));
    }

    /** Whether the reply to a read holds anything that the PLC said. */
    public static boolean wasRead(PlcReply reply) {
        return reply.outcome() == PlcReply.Outcome.DONE && !reply.values().isEmpty();
    }

    /** Whether it has waited in a backlog for too long to stand for the present. */
    public static boolean stale(PlcReply reply, Instant now) {
        return now.isAfter(reply.time().plus(PlcRequest.PATIENCE));
    }

    /** The poller's reason in brackets, to follow a sentence of ours. */
    public static String because(PlcReply reply) {
        return reply.reason() == null ? "" : " (" + reply.reason() + ")";
    }

    /** Stands in for a reply that will not come. */
    public static PlcReply unknown(String id, String unit, Instant now, String why) {
        PlcReply.Outcome unknown = PlcReply.Outcome.UNKNOWN;
        return new PlcReply(Message.VERSION, id, unit, now, unknown, why, Map.of(), Map.of(), List.of(), null, false);
    }
}
