package dev.permeate.bus.units;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnitMessage;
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
    /** @param stored null for a unit that has never been stored */
    S restore(Unit unit, @Nullable R stored, Instant now);

    /**
     * An input whose effects were stored is never given again. One that changed nothing stored may be.
     *
     * @param topic where it came from, which tells backfill from live snapshots
     */
    Transition<S> onMessage(Unit unit, S state, Topic<?> topic, UnitMessage message, Instant now);

    /** Called only while no live input is waiting for the unit, so that silence really is silence. */
    Transition<S> onTick(Unit unit, S state, Instant now);

    /**
     * Before this moment a tick would find nothing to do, so the unit is given none. Asked after each transition. Most of
     * a fleet is at rest, and visiting every unit on every tick would cost more than their scans do.
     */
    default Instant restsUntil(Unit unit, S state) {
        return Instant.EPOCH;
    }

    /** Called after a transition that asks to be stored or that has outputs. */
    R store(Unit unit, S state, Instant now);
}
