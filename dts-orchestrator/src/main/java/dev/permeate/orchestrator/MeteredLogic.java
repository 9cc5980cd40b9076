package dev.permeate.orchestrator;

import dev.permeate.bus.units.UnitLogic;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.CommandChange.Outcome;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnitMessage;
import dev.permeate.orchestrator.state.UnitState;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Counts command outcomes as they are journalled, so that the core stays free of metrics. */
final class MeteredLogic implements UnitLogic<UnitState, Operation> {
    private final UnitLogic<UnitState, Operation> core;
    private final Map<String, Counter> outcomes = new HashMap<>();

    MeteredLogic(UnitLogic<UnitState, Operation> core, MeterRegistry metrics) {
        this.core = core;
        for (Outcome outcome : Outcome.values()) {
            outcomes.put(
                    outcome.text(),
                    Counter.builder("permeate.commands")
                            .description("Commands and single writes, by what became of them")
                            .tag("outcome", outcome.text())
                            .register(metrics));
        }
    }

    @Override
    public UnitState restore(Unit unit, @Nullable Operation stored, Instant now) {
        return core.restore(unit, stored, now);
    }

    @Override
    public Transition<UnitState> onRestored(Unit unit, Operation stored, UnitState state, Instant now) {
        return counted(core.onRestored(unit, stored, state, now));
    }

    @Override
    public Transition<UnitState> onUnreadable(Unit unit, byte[] stored, String reason, Instant now) {
        return counted(core.onUnreadable(unit, stored, reason, now));
    }

    @Override
    public Transition<UnitState> onMessage(
            Unit unit, UnitState state, Topic<?> topic, UnitMessage message, Instant now) {
        return counted(core.onMessage(unit, state, topic, message, now));
    }

    @Override
    public Transition<UnitState> onTick(Unit unit, UnitState state, Instant now) {
        return counted(core.onTick(unit, state, now));
    }

    @Override
    public UnitState onClockStep(Unit unit, UnitState state, Duration step, Instant now) {
        return core.onClockStep(unit, state, step, now);
    }

    @Override
    public Transition<Operation> onRemoved(Operation stored, Instant now) {
        return counted(core.onRemoved(stored, now));
    }

    @Override
    public Instant restsUntil(Unit unit, UnitState state) {
        return core.restsUntil(unit, state);
    }

    @Override
    public Operation store(Unit unit, UnitState state, Instant now) {
        return core.store(unit, state, now);
    }

    private <S> Transition<S> counted(Transition<S> transition) {
        for (Message output : transition.outputs()) {
            if (output instanceof Event event && event.kind() == Event.Kind.COMMAND) {
                Objects.requireNonNull(
                                outcomes.get(event.details().path("outcome").asText()))
                        .increment();
            }
        }
        return transition;
    }
}
