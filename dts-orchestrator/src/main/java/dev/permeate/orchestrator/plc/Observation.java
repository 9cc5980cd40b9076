package dev.permeate.orchestrator.plc;

import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.sequence.RunModel;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Values that the PLC held at one time.
 *
 * @param scanned true if they come from a snapshot, false if from the reply to a request of ours
 */
public record Observation(Instant time, Map<String, Object> values, boolean scanned) {
    public static Observation of(PlcReply reply) {
        return new Observation(reply.time(), reply.values(), false);
    }

    public @Nullable Integer mode(RunModel model) {
        String tag = scanned ? model.mode() : model.modeRegister();
        return values.get(tag) instanceof Number mode ? mode.intValue() : null;
    }

    public @Nullable Double number(String tag) {
        return values.get(tag) instanceof Number number ? number.doubleValue() : null;
    }

    public boolean pumpOn(RunModel model) {
        return Boolean.TRUE.equals(values.get(model.pump()));
    }

    /** A pump that could not be read is neither on nor off. */
    public boolean pumpOff(RunModel model) {
        return Boolean.FALSE.equals(values.get(model.pump()));
    }
}
