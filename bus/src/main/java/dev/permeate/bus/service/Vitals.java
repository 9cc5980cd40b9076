package dev.permeate.bus.service;

import dev.permeate.contracts.message.Heartbeat;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a service says of itself in its probes, metrics and heartbeats. Register at start-up; every supplier must be
 * quick, and safe to call from any thread.
 */
@Singleton
public final class Vitals {
    private final MeterRegistry metrics;
    private final List<BooleanSupplier> readiness = new CopyOnWriteArrayList<>();
    private final List<BooleanSupplier> liveness = new CopyOnWriteArrayList<>();
    private final Map<String, LongSupplier> figures = new ConcurrentHashMap<>();
    private final List<Supplier<List<String>>> problems = new CopyOnWriteArrayList<>();

    private volatile Heartbeat.@Nullable OpcUaEndpoint opcUaEndpoint;

    public Vitals(MeterRegistry metrics) {
        this.metrics = metrics;
        Gauge.builder("permeate.problems", () -> currentProblems().size()).register(metrics);
    }

    public void readyWhen(BooleanSupplier condition) {
        readiness.add(condition);
    }

    /** The liveness probe fails while the condition is false. Use it only for faults that a restart would mend. */
    public void aliveWhile(BooleanSupplier condition) {
        liveness.add(condition);
    }

    /** A number for the heartbeat, which is also the gauge {@code permeate_<name>}. */
    public void figure(String name, LongSupplier value) {
        figures.put(name, value);
        Gauge.builder("permeate." + name, value::getAsLong).register(metrics);
    }

    /** Sentences that say what is wrong now. Any makes the system degraded. */
    public void problems(Supplier<List<String>> current) {
        problems.add(current);
    }

    /** For a gateway, whose heartbeats tell the others of its OPC UA server. */
    public void serves(Heartbeat.OpcUaEndpoint endpoint) {
        opcUaEndpoint = endpoint;
    }

    public Heartbeat.@Nullable OpcUaEndpoint opcUaEndpoint() {
        return opcUaEndpoint;
    }

    public boolean ready() {
        return readiness.stream().allMatch(BooleanSupplier::getAsBoolean);
    }

    public boolean alive() {
        return liveness.stream().allMatch(BooleanSupplier::getAsBoolean);
    }

    public Map<String, Long> currentFigures() {
        Map<String, Long> now = new TreeMap<>();
        figures.forEach((name, value) -> now.put(name, value.getAsLong()));
        return now;
    }

    public List<String> currentProblems() {
        return problems.stream().flatMap(source -> source.get().stream()).toList();
    }
}
