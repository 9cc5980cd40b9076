package dev.permeate.systemtests.drill;

import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.StackBuilder;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The stack under test, with a witness at each of its simulated units. */
final class Rig implements AutoCloseable {
    static final int UNITS = 20;

    /** The last so many units are left to schedules and targets: one for each kind of errand. */
    static final int UNATTENDED = 7;

    /** Fast enough for many runs, and slow enough that a step outlasts most faults. */
    static final double SPEED = 4;

    private static final Duration RECOVERY = Duration.ofMinutes(2);

    private final Stack stack;
    private final List<Witness> units = new ArrayList<>();
    private final Map<String, List<Child>> replicas = new LinkedHashMap<>();

    Rig() {
        StackBuilder builder = Stack.builder();
        for (int i = 1; i <= UNITS; i++) {
            builder.unit(UnitSpec.watermaker(SPEED)
                    .id("wm-" + i)
                    .with("scan", "1s")
                    .with("unattended", i > UNITS - UNATTENDED)
                    .prepare(this::watch));
        }
        stack = builder.start();
        Stream.concat(Child.SERVICES.stream(), Stream.of(Child.KAFKA))
                .forEach(name -> replicas.put(name, List.of(stack.child(name))));
    }

    private void watch(Watermaker plc) {
        units.add(new Witness(plc));
    }

    Stack stack() {
        return stack;
    }

    List<Witness> units() {
        return units;
    }

    List<Witness> unattended() {
        return units.subList(UNITS - UNATTENDED, UNITS);
    }

    List<Child> replicas(String service) {
        return Objects.requireNonNull(replicas.get(service));
    }

    void addSecond(String service) {
        replicas.put(service, List.of(stack.child(service), stack.addReplica(service, Map.of())));
    }

    /** The process id of each child that is running, by name. */
    Map<String, Long> pids() {
        Map<String, Long> pids = new TreeMap<>();
        children().forEach(child -> child.process().ifPresent(process -> pids.put(child.name(), process.pid())));
        return pids;
    }

    /** Those that are no longer the process that they were. */
    List<String> endedSince(Map<String, Long> before) {
        Map<String, Long> now = pids();
        return before.keySet().stream()
                .filter(name -> !Objects.equals(before.get(name), now.get(name)))
                .toList();
    }

    /** Until every process is ready, and every replica has a share of the units. */
    void awaitWhole() {
        Waiting.value(
                () -> "the stack to recover: " + lack().orElse(""),
                RECOVERY,
                () -> lack().isEmpty() ? Optional.of(true) : Optional.empty());
    }

    private Optional<String> lack() {
        try {
            return children()
                    .filter(child -> !child.isReady())
                    .findFirst()
                    .map(child -> child.name() + " is not ready")
                    .or(() -> Stream.of(Child.POLLER, Child.ORCHESTRATOR)
                            .filter(service -> !isSharedOut(service))
                            .findFirst()
                            .map(service -> service + " has not shared out the units"))
                    .or(() -> Optional.of("the gateway is unhealthy")
                            .filter(any -> stack.http().get("/api/health").status() != 200));
        } catch (UncheckedIOException restarting) {
            return Optional.of(restarting.toString());
        }
    }

    private boolean isSharedOut(String service) {
        List<Integer> shares = replicas(service).stream()
                .map(child -> child.metric("permeate_units").orElse(0.0).intValue())
                .toList();
        return !shares.contains(0)
                && shares.stream().mapToInt(Integer::intValue).sum() == UNITS;
    }

    private Stream<Child> children() {
        return replicas.values().stream().flatMap(List::stream);
    }

    @Override
    public void close() {
        stack.close();
    }
}
