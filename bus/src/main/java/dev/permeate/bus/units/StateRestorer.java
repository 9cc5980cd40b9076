package dev.permeate.bus.units;

import dev.permeate.bus.clock.SharedClock;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.DeadLetter;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnitMessage;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.LongSupplier;
import org.jboss.logging.Logger;

/**
 * Turns stored records into working states. One that cannot be read is reported in the log, the dead letters and
 * health, and its unit carries on with what {@link UnitLogic#onUnreadable} gives, because a stop must still work.
 */
final class StateRestorer<S, R extends UnitMessage> {
    private static final Logger LOG = Logger.getLogger(StateRestorer.class);

    /** The state is replaced at once, so no fault remains whose end could take the problem out of health. */
    private static final Duration SHOWN_IN_HEALTH = Duration.ofDays(1);

    private static final int MAX_PROBLEMS = 10;
    private static final int MAX_PROBLEM_CHARS = 400;

    private record Problem(String sentence, long sinceNanos) {}

    private final Topic<R> topic;
    private final UnitLogic<S, R> logic;
    private final Publisher publisher;
    private final LongSupplier nanos;
    private final Map<String, Problem> problems = new ConcurrentSkipListMap<>();

    StateRestorer(Topic<R> topic, UnitLogic<S, R> logic, Publisher publisher, LongSupplier nanos) {
        this.topic = topic;
        this.logic = logic;
        this.publisher = publisher;
        this.nanos = nanos;
    }

    Transition<S> restore(Unit unit, StoredUnit stored, SharedClock.Reading clock) {
        Instant now = clock.time();
        try {
            SharedClock.Reading then = stored.receipt().clock();
            Duration step = then == null ? Duration.ZERO : clock.stepSince(then);
            // It is restored on the clock that it was stored by, so that the step moves all of its times alike.
            R record = stored.read(topic);
            S state = logic.restore(unit, record, now.minus(step));
            Transition<S> first = logic.onRestored(
                    unit, record, step.isZero() ? state : logic.onClockStep(unit, state, step, now), now);
            return new Transition<>(
                    first.state(), first.store() || stored.overwritten() || !step.isZero(), first.outputs());
        } catch (RuntimeException e) {
            DeadLetter letter = report(stored, e);
            byte[] value = Objects.requireNonNullElse(stored.record().value(), new byte[0]);
            Transition<S> replacement = replace(unit, value, letter.reason(), now);
            // As an output, the dead letter is stored with the new state, so a crash cannot lose the old record.
            List<Message> outputs = new ArrayList<>(replacement.outputs());
            outputs.add(letter);
            return new Transition<>(replacement.state(), true, outputs);
        }
    }

    /** Tells the log and health, and gives the dead letter to send. */
    DeadLetter report(StoredUnit stored, RuntimeException failure) {
        String reason =
                failure instanceof UnreadableStateException ? String.valueOf(failure.getMessage()) : failure.toString();
        String unit = stored.record().key();
        String sentence = ("The stored state of " + unit + " could not be read, and is in " + Topic.DEAD_LETTERS.name()
                        + ": " + reason)
                .replaceAll("\\p{Cntrl}", " ");
        sentence = sentence.substring(0, Math.min(sentence.length(), MAX_PROBLEM_CHARS));
        LOG.error(sentence, failure instanceof UnreadableStateException ? null : failure);
        problems.put(unit, new Problem(sentence, nanos.getAsLong()));
        return publisher.deadLetter(stored.record(), reason);
    }

    private Transition<S> replace(Unit unit, byte[] value, String reason, Instant now) {
        try {
            return logic.onUnreadable(unit, value, reason, now);
        } catch (RuntimeException e) {
            LOG.errorf(e, "Nothing could be salvaged of the state of %s", unit.id());
            return Transition.quiet(logic.restore(unit, null, now));
        }
    }

    /** For any thread. They outlast a rebalance, after which the record that is read is a sound one. */
    List<String> problems() {
        problems.values().removeIf(problem -> nanos.getAsLong() - problem.sinceNanos() > SHOWN_IN_HEALTH.toNanos());
        return problems.values().stream()
                .limit(MAX_PROBLEMS)
                .map(Problem::sentence)
                .toList();
    }
}
