package dev.permeate.orchestrator.state;

import dev.permeate.contracts.message.PlcReply;
import dev.permeate.orchestrator.automation.AutomationReadings;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.goal.RunProgress;
import dev.permeate.orchestrator.plc.LatestScan;
import dev.permeate.orchestrator.schedule.ScheduleEntry;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Moves every time in a unit's state by a step of the clock, so that all ages and deadlines stay as they were. It walks
 * the state's records by reflection, so that a time which is added to one of them cannot be forgotten here.
 */
public record ClockStep(Duration step, Instant now) {
    private record Shape(Constructor<?> constructor, List<Method> accessors) {}

    private static final ClassValue<Shape> SHAPES = new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
            List<Method> accessors = Stream.of(type.getRecordComponents())
                    .map(RecordComponent::getAccessor)
                    .toList();
            try {
                Class<?>[] types = accessors.stream().map(Method::getReturnType).toArray(Class<?>[]::new);
                return new Shape(type.getConstructor(types), accessors);
            } catch (NoSuchMethodException e) {
                throw new IllegalStateException("A record in a unit's state must be public: " + type, e);
            }
        }
    };

    public UnitState applyTo(UnitState state) {
        return (UnitState) copyMoved(state);
    }

    private @Nullable Object move(@Nullable Object value) {
        if (value instanceof Instant time) {
            return time.equals(Instant.EPOCH) ? time : time.plus(step); // The epoch stands for "never".
        } else if (value instanceof List<?> items) {
            return items.stream().map(this::move).toList();
        } else if (value instanceof InputTimes) {
            return InputTimes.after(step, now);
        } else if (value instanceof ScheduleEntry entry) {
            return entry.afterClockStep(step, now);
        } else if (value instanceof AutomationReadings readings) {
            return AutomationReadings.due(
                    (RunProgress) move(readings.progress()), (LatestScan) copyMoved(readings.scan()));
        }
        // The ids of requests are made from a command's time, and a poller's reply is repeated just as it came.
        boolean stays = value instanceof CommandRef || value instanceof PlcReply;
        return value instanceof Record record && !stays ? copyMoved(record) : value;
    }

    private Object copyMoved(Record record) {
        Shape shape = SHAPES.get(record.getClass());
        try {
            List<@Nullable Object> parts = new ArrayList<>();
            for (Method accessor : shape.accessors()) {
                parts.add(move(accessor.invoke(record)));
            }
            return shape.constructor().newInstance(parts.toArray());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot copy " + record.getClass(), e);
        }
    }
}
