package dev.permeate.orchestrator.sequence;

import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.sequence.Step;
import dev.permeate.orchestrator.plc.Observation;
import dev.permeate.orchestrator.plc.PlcReplies;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns a step that writes or pulses into a request to the poller, and reads the reply to it. */
final class StepRequests {
    private StepRequests() {}

    static boolean writes(Step step) {
        return step instanceof Step.Write || step instanceof Step.Pulse;
    }

    static Duration hold(Step step) {
        return step instanceof Step.Pulse pulse ? pulse.hold() : Duration.ZERO;
    }

    static PlcAction action(Step step) {
        if (step instanceof Step.Pulse pulse) {
            String guard = pulse.guard() == null ? null : pulse.guard().source();
            return new PlcAction.Pulse(
                    pulse.tag(), pulse.value(), pulse.release(), pulse.hold().toMillis(), guard);
        }
        Step.Write write = (Step.Write) step;
        return new PlcAction.Write(write.tag(), write.value(), guardOf(write));
    }

    /** With {@code unless} in the guard, the poller reads those tags too and leaves out a needless write. */
    private static @Nullable String guardOf(Step.Write write) {
        if (write.unless() == null) {
            return write.guard() == null ? null : write.guard().source();
        }
        String needed = "!(" + write.unless().source() + ")";
        return write.guard() == null ? needed : "(" + write.guard().source() + ") && " + needed;
    }

    /** After a write that was made only its read-back is current. The other values are the guard's, from before it. */
    static Optional<Observation> observationIn(PlcReply reply, Step step) {
        if (reply.outcome() == PlcReply.Outcome.DONE && step instanceof Step.Write write) {
            return Optional.ofNullable(reply.values().get(write.tag()))
                    .map(readBack -> new Observation(reply.time(), Map.of(write.tag(), readBack), false));
        }
        return reply.outcome() == PlcReply.Outcome.GUARD_FAILED ? Optional.of(Observation.of(reply)) : Optional.empty();
    }

    static String describeUnknown(PlcReply reply, Step step) {
        String readBack = step instanceof Step.Write write && reply.values().containsKey(write.tag())
                ? " The tag " + write.tag() + " last read " + reply.values().get(write.tag()) + "."
                : "";
        return "The outcome of the step " + step.name() + " is unknown" + PlcReplies.because(reply)
                + ", and it is not sent again." + readBack;
    }
}
