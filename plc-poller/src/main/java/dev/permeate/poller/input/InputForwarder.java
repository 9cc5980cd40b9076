package dev.permeate.poller.input;

import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.InputValue;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Snapshot;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.LongSupplier;

/**
 * Passes a scanned tag on to the inputs that have it as their source. It hands the value over directly, so that two
 * units of one poller need no Kafka, and also sends it, since any poller may hold the other unit now or later.
 */
public final class InputForwarder {
    /** A value that stays the same is sent this often, or at a quarter of the input's stale_after if that is sooner. */
    private static final Duration REPEAT = Duration.ofSeconds(10);

    private final LatestInputs latest;
    private final Function<InputValue, CompletableFuture<?>> sender;
    private final LongSupplier nanos;
    private volatile Map<String, List<Dependent>> bySource = Map.of();

    /** @param sender must not block, and fails what it could not send */
    public InputForwarder(LatestInputs latest, Function<InputValue, CompletableFuture<?>> sender, LongSupplier nanos) {
        this.latest = latest;
        this.sender = sender;
        this.nanos = nanos;
    }

    public void follow(Collection<Unit> fleet) {
        Map<String, List<Dependent>> next = new HashMap<>();
        for (Unit unit : fleet) {
            for (Input input : unit.inputs().values()) {
                Input.Source source = input.from();
                if (source != null) {
                    next.computeIfAbsent(source.unit(), id -> new ArrayList<>())
                            .add(new Dependent(unit.id(), input, source));
                }
            }
        }
        bySource = next;
    }

    /** The units whose tags are sources. */
    Set<String> sources() {
        return bySource.keySet();
    }

    public void scanned(Snapshot snapshot) {
        for (Dependent dependent : bySource.getOrDefault(snapshot.unit(), List.of())) {
            if (snapshot.values().get(dependent.source.tag()) instanceof Number number) {
                dependent.forward(number.doubleValue(), snapshot.time());
            }
        }
    }

    private final class Dependent {
        private final String unit;
        private final String name;
        private final Input.Source source;
        private final long repeatNanos;

        private CompletableFuture<?> sending = CompletableFuture.completedFuture(null);
        private double sentValue = Double.NaN;
        private long sentAt;

        Dependent(String unit, Input input, Input.Source source) {
            this.unit = unit;
            this.name = input.name();
            this.source = source;
            this.repeatNanos = Math.min(REPEAT.toNanos(), input.staleAfter().toNanos() / 4);
        }

        /** One value at a time is on its way, so that none pile up while Kafka is away. */
        synchronized void forward(double number, Instant time) {
            InputValue value = new InputValue(Message.VERSION, unit, name, time, number, source.text(), null);
            latest.handOver(value);
            long now = nanos.getAsLong();
            boolean due = number != sentValue || now - sentAt >= repeatNanos || sending.isCompletedExceptionally();
            if (due && sending.isDone()) {
                sentValue = number;
                sentAt = now;
                sending = sender.apply(value);
            }
        }
    }
}
