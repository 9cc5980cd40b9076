package dev.permeate.bus.units;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnitMessage;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The pure core of a service that keeps state for each unit. It is called from one thread. The unit is as the fleet
 * file has it now, so it may differ from one call to the next. A call that throws must leave the state as it was.
 *
 * @param <S> a unit's state in memory
 * @param <R> that state as it stands on the service's compacted topic
 */
public interface UnitLogic<S, R extends UnitMessage> {
    /**
     * Makes the working state from the stored record, as {@link #store} does the reverse. A {@link StoredFormat} reads a
     * part of the record that has a version of its own. If this throws, {@link #onUnreadable} is asked instead.
     *
     * @param stored null for a unit that has never been stored
     */
    S restore(Unit unit, @Nullable R stored, Instant now);

    /** Follows {@link #restore} of a stored record, for whatever must be stored or sent because of what it held. */
    default Transition<S> onRestored(Unit unit, R stored, S state, Instant now) {
        return Transition.quiet(state);
    }

    /**
     * Gives the state to carry on with when the stored one is malformed, is of a newer version, or made {@link #restore}
     * throw. The log, the dead letters and health have been told. The result is always stored, in place of the record.
     *
     * @param stored the record's value, for salvage. Its times have not followed any step of the clock
     */
    default Transition<S> onUnreadable(Unit unit, byte[] stored, String reason, Instant now) {
        return Transition.quiet(restore(unit, null, now));
    }

    /**
     * An input whose effects were stored is never given again. One that changed nothing stored may be.
     *
     * @param topic where it came from, which tells backfill from live snapshots
     */
    Transition<S> onMessage(Unit unit, S state, Topic<?> topic, UnitMessage message, Instant now);

    /** Called only while no live input is waiting for the unit, so that a backlog is never mistaken for a silent unit. */
    Transition<S> onTick(Unit unit, S state, Instant now);

    /**
     * Before this moment a tick would find nothing to do, so the unit is given none. Asked after each transition. Most of
     * a fleet is at rest, and visiting every unit on every tick would cost more than their scans do.
     */
    default Instant restsUntil(Unit unit, S state) {
        return Instant.EPOCH;
    }

    /**
     * The clock has been set forward or back, with no time passing. Every time in the state from which a delay or a
     * deadline counts must move by the same step. Inputs dated on the other side of the step may still follow.
     *
     * @param step negative if the clock was set back
     */
    default S onClockStep(Unit unit, S state, Duration step, Instant now) {
        return state;
    }

    /**
     * The unit is no longer in the fleet file. It may have left while no replica ran, so only its stored state is known.
     * That state is kept in case the unit comes back, and is given here again after each restart: it must record that the
     * removal has been dealt with, or the outputs will be sent again.
     */
    default Transition<R> onRemoved(R stored, Instant now) {
        return Transition.quiet(stored);
    }

    /** Called after a transition that asks to be stored or that has outputs. */
    R store(Unit unit, S state, Instant now);
}
