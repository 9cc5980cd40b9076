package dev.permeate.orchestrator.model;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.bus.units.UnitLogic;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnitMessage;
import dev.permeate.orchestrator.control.Orchestrator;
import dev.permeate.orchestrator.state.UnitState;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Plays seeded interleavings of commands, panel actions and faults. {@code -Dtraces=N} sets how many, {@code -Dseed=N}
 * the first seed, and {@code -Dtrace='...'} replays the one that a failure printed.
 */
class ModelCheckTest {
    private static final int TRACES = Integer.getInteger("traces", 1200);
    private static final long FIRST_SEED = Long.getLong("seed", 0);

    @Test
    void noInterleavingBreaksARule() {
        String replay = System.getProperty("trace");
        Stream<Trace> traces = replay == null
                ? Stream.concat(unattended(FIRST_SEED, TRACES / 3), seeded(FIRST_SEED, TRACES))
                : Stream.of(Trace.parse(replay));

        firstFailure(traces, new Orchestrator()).ifPresent(trace -> {
            Trial trial = new Trial(trace, new Orchestrator());
            throw new AssertionError(
                    Judge.faultsOf(trial) + "\nReplay: -Dtrace='" + trace + "'\nWrites: " + trial.world.writes()
                            + "\nJournal:"
                            + trial.world.published(Event.class).stream()
                                    .map(event -> "\n  " + event.time() + " " + event.message())
                                    .collect(Collectors.joining()));
        });
    }

    @Test
    void theTracesReachEveryDocumentedWriteAndEveryOutcome() {
        Set<String> writes = new HashSet<>();
        Set<EventDetails.CommandChange.Outcome> outcomes = new HashSet<>();
        seeded(0, 300).map(trace -> new Trial(trace, new Orchestrator()).world).forEach(world -> {
            writes.addAll(world.writes());
            world.events(Event.Kind.COMMAND, EventDetails.CommandChange.class)
                    .forEach(change -> outcomes.add(change.outcome()));
        });

        assertThat(writes)
                .contains(
                        "mode=34",
                        "command=256",
                        "mode=5",
                        "command=512",
                        "command=513",
                        "mode=8",
                        "command=1024",
                        "mode=2",
                        "skip=32841",
                        "skip=32968",
                        "mode=7");
        assertThat(outcomes).containsExactlyInAnyOrder(EventDetails.CommandChange.Outcome.values());
    }

    @Test
    void aCoreThatNeverReleasesIsCaughtWithAShortTraceThatReplays() {
        Tampered broken = new Tampered(
                action -> action instanceof PlcAction.Release ? new PlcAction.Read(List.of("mode")) : action);

        Trace trace = firstFailure(seeded(0, 300), broken).orElseThrow();

        assertThat(trace.entries()).hasSizeLessThan(8);
        assertThat(Judge.faultsOf(new Trial(Trace.parse(trace.toString()), broken)))
                .isNotEmpty();
    }

    @Test
    void aCoreThatDropsItsGuardsIsCaught() {
        Tampered broken = new Tampered(action -> action instanceof PlcAction.Write write
                ? new PlcAction.Write(write.tag(), write.value(), null)
                : action);

        Trace trace = firstFailure(seeded(0, 300), broken).orElseThrow();

        assertThat(Judge.faultsOf(new Trial(trace, broken))).anyMatch(fault -> fault.startsWith("undocumented"));
    }

    @Test
    void aCoreThatIgnoresStepsOfTheClockIsCaught() {
        Trace trace = firstFailure(
                        seeded(0, 300), new Tampered(new Orchestrator(), action -> action, false, stored -> stored))
                .orElseThrow();

        assertThat(trace.toString()).contains("CLOCK");
    }

    @ParameterizedTest
    @CsvSource({"/memory/memory,goal,past its target", "/automation,service,while locked out"})
    void aCoreThatForgetsAPartOfItsAutomationAtARestartIsCaught(String parent, String key, String fault) {
        UnitLogic<UnitState, Operation> forgetful = new Tampered(new Orchestrator(), action -> action, true, stored -> {
            JsonNode tree = Json.tree(stored);
            if (tree.at(parent) instanceof ObjectNode part) {
                part.remove(key);
            }
            return Json.MAPPER.convertValue(tree, Operation.class);
        });

        assertThat(unattended(0, 300)
                        .flatMap(trace -> Judge.faultsOf(new Trial(trace, forgetful)).stream())
                        .anyMatch(found -> found.contains(fault)))
                .isTrue();
    }

    private static Stream<Trace> seeded(long first, int count) {
        return LongStream.range(first, first + count).mapToObj(Trace::random);
    }

    private static Stream<Trace> unattended(long first, int count) {
        return LongStream.range(first, first + count).mapToObj(Trace::unattended);
    }

    private static Optional<Trace> firstFailure(Stream<Trace> traces, UnitLogic<UnitState, Operation> logic) {
        Predicate<Trace> fails =
                trace -> !Judge.faultsOf(new Trial(trace, logic)).isEmpty();
        return traces.filter(fails).findFirst().map(trace -> trace.shrunk(fails));
    }

    /** The real core, with its requests or its stored state altered on their way out. */
    private record Tampered(
            Orchestrator core,
            UnaryOperator<PlcAction> change,
            boolean followsTheClock,
            UnaryOperator<Operation> onStoring)
            implements UnitLogic<UnitState, Operation> {
        Tampered(UnaryOperator<PlcAction> change) {
            this(new Orchestrator(), change, true, stored -> stored);
        }

        @Override
        public UnitState restore(Unit unit, Operation stored, Instant now) {
            return core.restore(unit, stored, now);
        }

        @Override
        public Transition<UnitState> onMessage(
                Unit unit, UnitState state, Topic<?> topic, UnitMessage message, Instant now) {
            return alter(core.onMessage(unit, state, topic, message, now));
        }

        @Override
        public Transition<UnitState> onTick(Unit unit, UnitState state, Instant now) {
            return alter(core.onTick(unit, state, now));
        }

        @Override
        public UnitState onClockStep(Unit unit, UnitState state, Duration step, Instant now) {
            return followsTheClock ? core.onClockStep(unit, state, step, now) : state;
        }

        @Override
        public Operation store(Unit unit, UnitState state, Instant now) {
            return onStoring.apply(core.store(unit, state, now));
        }

        private Transition<UnitState> alter(Transition<UnitState> transition) {
            return new Transition<>(
                    transition.state(),
                    transition.store(),
                    transition.outputs().stream()
                            .map(output -> output instanceof PlcRequest r
                                    ? new PlcRequest(
                                            r.v(),
                                            r.id(),
                                            r.unit(),
                                            r.time(),
                                            r.deadline(),
                                            r.user(),
                                            r.commandId(),
                                            change.apply(r.action()))
                                    : output)
                            .toList());
        }
    }
}
