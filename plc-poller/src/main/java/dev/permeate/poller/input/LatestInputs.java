package dev.permeate.poller.input;

import dev.permeate.bus.clock.SharedClock;
import dev.permeate.bus.clock.Skew;
import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.InputValue;
import dev.permeate.contracts.message.Status;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The latest value of each input of the units that this poller scans. Ages are kept on the shared clock less its steps,
 * so setting the clock changes none, while time for which the machine slept counts.
 */
public final class LatestInputs {
    private static final Logger LOG = Logger.getLogger(LatestInputs.class);

    private final Supplier<SharedClock.Reading> clock;
    private volatile Map<String, Map<String, Slot>> byUnit = Map.of();
    private volatile long additions;

    /**
     * What a reader of the topic must cover.
     *
     * @param additions rises whenever an input is added, whose earlier values must then be looked for
     * @param lookBack the greatest age at which any value is still fresh
     */
    record Wanted(long additions, Set<String> units, Duration lookBack) {}

    public LatestInputs(Supplier<SharedClock.Reading> clock) {
        this.clock = clock;
    }

    /** Keeps the inputs of exactly these units from now on. One whose source or unit of measure changed loses its value. */
    public synchronized void hold(Collection<Unit> units) {
        Map<String, Map<String, Slot>> next = new HashMap<>();
        boolean added = false;
        for (Unit unit : units) {
            for (Input input : unit.inputs().values()) {
                Slot slot = slot(unit.id(), input.name());
                if (slot == null || !slot.keptAs(input)) {
                    slot = new Slot(input, additions + 1);
                    added = true;
                }
                next.computeIfAbsent(unit.id(), id -> new HashMap<>()).put(input.name(), slot);
            }
        }
        byUnit = next;
        additions = added ? additions + 1 : additions;
    }

    /** Puts each of the unit's inputs into either {@code values} or {@code bad}. */
    public void fill(Unit unit, Map<String, Object> values, Map<String, Status> bad) {
        for (Input input : unit.inputs().values()) {
            Slot slot = slot(unit.id(), input.name());
            Held held = slot == null ? null : slot.shown();
            if (held == null) {
                bad.put(input.name(), Status.BAD_WAITING_FOR_INITIAL_DATA);
            } else if (steady(clock.get()) - held.since() > input.staleAfter().toMillis()) {
                bad.put(input.name(), Status.UNCERTAIN_LAST_USABLE_VALUE);
            } else {
                values.put(input.name(), held.value());
            }
        }
    }

    /** Takes a value that has just been scanned here. No record in Kafka can be newer, so it shows at once. */
    void handOver(InputValue value) {
        Slot slot = slot(value.unit(), value.name());
        if (slot != null && slot.accept(value, clock.get())) {
            slot.restored = true;
        }
    }

    /**
     * Takes a record of the topic.
     *
     * @param replayed it may have been read before. If the clock has been set back since, it would now seem younger than
     *     it is, so only an input that is still being restored takes it
     */
    void accept(InputValue value, boolean replayed) {
        Slot slot = slot(value.unit(), value.name());
        if (slot != null && !(replayed && slot.restored)) {
            slot.accept(value, clock.get());
        }
    }

    /** The topic has been read to its end for these inputs. Until then, an old record could pass for the latest. */
    void restored(Wanted covered) {
        slots().filter(slot -> slot.addition <= covered.additions()).forEach(slot -> slot.restored = true);
    }

    boolean isEmpty() {
        return byUnit.isEmpty();
    }

    long additions() {
        return additions;
    }

    synchronized Wanted wanted() {
        Duration longest = slots().map(slot -> slot.input.staleAfter())
                .max(Comparator.naturalOrder())
                .orElse(Duration.ZERO);
        return new Wanted(additions, Set.copyOf(byUnit.keySet()), longest.plus(Skew.MOST));
    }

    private Stream<Slot> slots() {
        return byUnit.values().stream().flatMap(inputs -> inputs.values().stream());
    }

    private @Nullable Slot slot(String unit, String name) {
        return byUnit.getOrDefault(unit, Map.of()).get(name);
    }

    private static long steady(SharedClock.Reading now) {
        return now.time().toEpochMilli() - now.steppedMillis();
    }

    /**
     * @param dated its own time, which orders it among the others
     * @param since what its age counts from: the same, unless it arrived before that time
     */
    private record Held(double value, long dated, long since) {}

    private static final class Slot {
        private final long addition;
        private volatile Input input;
        private volatile boolean restored;
        private volatile @Nullable Held held;
        private boolean warned;

        Slot(Input input, long addition) {
            this.input = input;
            this.addition = addition;
        }

        /** Returns whether its value still means the same after this edit of the fleet file. */
        boolean keptAs(Input edited) {
            if (!Objects.equals(input.from(), edited.from()) || !input.unit().equals(edited.unit())) {
                return false;
            }
            input = edited;
            return true;
        }

        @Nullable
        Held shown() {
            return restored ? held : null;
        }

        synchronized boolean accept(InputValue value, SharedClock.Reading now) {
            Input.Source source = input.from();
            if (!Objects.equals(value.from(), source == null ? null : source.text())
                    || !InputValue.inRange(value.value())) {
                return false;
            }
            // It may have been dated before a clock was set back, and then nobody can say how old it is.
            if (Skew.isInTheFuture(value.time(), now.time())) {
                if (!warned) {
                    LOG.warnf(
                            "%s: a value of %s is ignored, as it is dated %s",
                            value.unit(), value.name(), value.time());
                }
                warned = true;
                return false;
            }
            warned = false;
            long dated = value.time().toEpochMilli() - now.steppedMillis();
            Held before = held;
            if (before == null || dated > before.dated()) {
                held = new Held(value.value(), dated, Math.min(dated, steady(now)));
            } else if (dated == before.dated()) {
                held = new Held(value.value(), dated, before.since());
            }
            return true;
        }
    }
}
