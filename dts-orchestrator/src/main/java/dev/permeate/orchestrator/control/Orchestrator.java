package dev.permeate.orchestrator.control;

import dev.permeate.bus.units.UnitLogic;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.TargetStatus;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnitAlarms;
import dev.permeate.contracts.message.UnitMessage;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.orchestrator.context.Instants;
import dev.permeate.orchestrator.plc.LatestScan;
import dev.permeate.orchestrator.plc.LinkStatus;
import dev.permeate.orchestrator.state.BackupState;
import dev.permeate.orchestrator.state.ClockStep;
import dev.permeate.orchestrator.state.InputTimes;
import dev.permeate.orchestrator.state.StateCodec;
import dev.permeate.orchestrator.state.StateSalvage;
import dev.permeate.orchestrator.state.StoredMemory;
import dev.permeate.orchestrator.state.UnitState;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The pure core: {@code (state, input, now) -> (state, outputs)} for one unit. It puts each input's time on our own
 * clock and notes what the input says of the link. {@link UnitControl} does the rest.
 */
public final class Orchestrator implements UnitLogic<UnitState, Operation> {
    private static final Profile NO_PROFILE =
            new Profile("", 0, 0, Map.of(), Map.of(), Map.of(), List.of(), List.of(), null);

    /** Sets up the JSON readers and writers now, so that the first command, which may be a stop, need not wait for it. */
    public static void prepare() {
        Json.prepare(Command.class, CommandReply.class, PlcRequest.class, StoredMemory.class, EventDetails.class);
    }

    @Override
    public UnitState restore(Unit unit, @Nullable Operation stored, Instant now) {
        return stored == null ? UnitState.blank(unit.id(), now) : StateCodec.decode(stored, now);
    }

    @Override
    public Transition<UnitState> onRestored(Unit unit, Operation stored, UnitState state, Instant now) {
        if (!BackupState.isMarked(stored)) {
            return Transition.quiet(state);
        }
        TargetStatus target = stored.automationOrNone().target();
        boolean owedAStop = target != null && (target.until() != null || target.stopCause() != null);
        Transition<UnitState> first = new UnitControl(unit, state, state.link(), now).onBackupRestored(owedAStop);
        // It is stored in any case, so that the mark is gone before anything new is accepted.
        return new Transition<>(first.state(), true, first.outputs());
    }

    @Override
    public Transition<UnitState> onUnreadable(Unit unit, byte[] stored, String reason, Instant now) {
        UnitState salvaged = StateSalvage.of(unit.id(), stored, now);
        return new UnitControl(unit, salvaged, salvaged.link(), now).onSalvaged();
    }

    @Override
    public Operation store(Unit unit, UnitState state, Instant now) {
        return StateCodec.encode(state, now);
    }

    @Override
    public Transition<UnitState> onMessage(
            Unit unit, UnitState state, Topic<?> topic, UnitMessage message, Instant now) {
        InputTimes times = state.inputTimes();
        if (message instanceof Snapshot snapshot) {
            Instant scanned =
                    times.ofScan(snapshot.time(), state.lastObservation().time(), now);
            LinkStatus link = LinkStatus.of(snapshot, scanned, unit, now);
            return new UnitControl(unit, state, link, now).onScan(LatestScan.of(snapshot, scanned));
        } else if (message instanceof Command command) {
            return new UnitControl(unit, state, state.link(), now).onCommand(times.correct(command, now));
        } else if (message instanceof PlcReply reply) {
            return new UnitControl(unit, state, state.link(), now).onReply(times.correct(reply, state, now));
        } else if (message instanceof UnitAlarms alarms) {
            return new UnitControl(unit, state, state.link(), now).onAlarms(alarms);
        }
        return Transition.quiet(state);
    }

    @Override
    public Transition<UnitState> onTick(Unit unit, UnitState state, Instant now) {
        if (state.link().mustMarkSilent(unit, now)) {
            return new UnitControl(unit, state, state.link().markedSilent(now), now).onTick();
        }
        Instant wake = state.wake();
        return wake == null || now.isBefore(wake)
                ? Transition.quiet(state)
                : new UnitControl(unit, state, state.link(), now).onTick();
    }

    @Override
    public Instant restsUntil(Unit unit, UnitState state) {
        return Objects.requireNonNull(Instants.earliest(state.link().heard().plus(unit.staleAfter()), state.wake()));
    }

    @Override
    public UnitState onClockStep(Unit unit, UnitState state, Duration step, Instant now) {
        return new ClockStep(step, now).applyTo(state);
    }

    @Override
    public Transition<Operation> onRemoved(Operation stored, Instant now) {
        // The fleet file no longer says anything of the unit, so only its id is real.
        String id = stored.unit();
        Unit gone = new Unit(id, id, "", 0, 0, NO_PROFILE, "", Duration.ZERO, Duration.ZERO, Map.of());
        UnitState state = StateCodec.decode(stored, now);
        Transition<UnitState> last = new UnitControl(gone, state, state.link(), now).onRemoved();
        return last.store()
                ? new Transition<>(StateCodec.encode(last.state(), now), true, last.outputs())
                : Transition.quiet(stored);
    }
}
