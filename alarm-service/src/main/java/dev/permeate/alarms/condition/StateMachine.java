package dev.permeate.alarms.condition;

import dev.permeate.contracts.message.AlarmState.Shelving;
import dev.permeate.contracts.message.EventDetails.AlarmChange.Change;
import dev.permeate.contracts.profile.AlarmRule;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The OPC UA Part 9 state machine. It knows nothing of tags, delays or messages. */
public final class StateMachine {
    private static final Outcome IGNORED = new Outcome.Ignored();

    private StateMachine() {}

    public static Outcome apply(Condition state, Stimulus stimulus, AlarmRule rule, Instant now) {
        if (stimulus instanceof Stimulus.Action action) {
            return state.enabled() ? act(state, action, rule, now) : actWhileDisabled(state, action);
        }
        return state.enabled() ? follow(state, (Stimulus.Signal) stimulus, rule) : IGNORED;
    }

    private static Outcome follow(Condition state, Stimulus.Signal signal, AlarmRule rule) {
        return switch (signal) {
            case ACTIVATE -> state.active() ? IGNORED : activate(state, rule);
            case CLEAR -> state.active() ? clear(state) : IGNORED;
            case SUPPRESS -> state.suppressed() ? IGNORED : changed(state.withSuppressed(true), Change.SUPPRESSED);
            case UNSUPPRESS -> state.suppressed() ? changed(state.withSuppressed(false), Change.UNSUPPRESSED) : IGNORED;
            case SHELF_EXPIRED -> state.shelving() == Shelving.UNSHELVED ? IGNORED : unshelve(state);
        };
    }

    private static Outcome act(Condition state, Stimulus.Action action, AlarmRule rule, Instant now) {
        return switch (action.kind()) {
            case ACKNOWLEDGE -> action.outdated() ? refused(ActionRefusal.EVENT_UNKNOWN) : acknowledge(state);
            case CONFIRM -> action.outdated() ? refused(ActionRefusal.EVENT_UNKNOWN) : confirm(state);
            case COMMENT -> action.outdated() ? refused(ActionRefusal.EVENT_UNKNOWN) : changed(state, Change.COMMENTED);
            case SHELVE -> shelve(state, action.duration(), rule.maxShelve(), now);
            case UNSHELVE ->
                state.shelving() == Shelving.UNSHELVED ? refused(ActionRefusal.NOT_SHELVED) : unshelve(state);
            case DISABLE -> changed(state.withEnabled(false), Change.DISABLED);
            case ENABLE -> refused(ActionRefusal.ALREADY_ENABLED);
        };
    }

    private static Outcome actWhileDisabled(Condition state, Stimulus.Action action) {
        return switch (action.kind()) {
            case ENABLE -> enable(state);
            case DISABLE -> refused(ActionRefusal.ALREADY_DISABLED);
            default -> refused(ActionRefusal.DISABLED);
        };
    }

    private static Outcome activate(Condition state, AlarmRule rule) {
        return changed(state.withActive(true).withAcked(false).withConfirmed(!rule.confirm()), Change.ACTIVATED);
    }

    private static Outcome clear(Condition state) {
        Condition inactive = state.withActive(false);
        boolean shelfEnds = state.shelving() == Shelving.ONE_SHOT;
        return changed(shelfEnds ? inactive.withShelf(Shelving.UNSHELVED, null) : inactive, Change.CLEARED);
    }

    private static Outcome acknowledge(Condition state) {
        return state.acked()
                ? refused(ActionRefusal.ALREADY_ACKED)
                : changed(state.withAcked(true), Change.ACKNOWLEDGED);
    }

    private static Outcome confirm(Condition state) {
        if (state.confirmed()) {
            return refused(ActionRefusal.ALREADY_CONFIRMED);
        }
        return state.acked() ? changed(state.withConfirmed(true), Change.CONFIRMED) : refused(ActionRefusal.NOT_ACKED);
    }

    private static Outcome shelve(Condition state, @Nullable Duration duration, Duration longest, Instant now) {
        Shelving kind = duration == null ? Shelving.ONE_SHOT : Shelving.TIMED;
        if (state.shelving() == kind) {
            return refused(ActionRefusal.ALREADY_SHELVED);
        }
        Duration length = duration == null ? longest : duration;
        if (length.isNegative() || length.isZero() || length.compareTo(longest) > 0) {
            return refused(ActionRefusal.SHELF_OUT_OF_RANGE);
        }
        return changed(state.withShelf(kind, now.plus(length)), Change.SHELVED);
    }

    private static Outcome unshelve(Condition state) {
        return changed(state.withShelf(Shelving.UNSHELVED, null), Change.UNSHELVED);
    }

    /** An alarm that is enabled starts again, since its old state is out of date. Only a timed shelf is kept. */
    private static Outcome enable(Condition state) {
        Condition fresh = state.shelving() == Shelving.TIMED
                ? Condition.INITIAL.withShelf(Shelving.TIMED, state.shelvedUntil())
                : Condition.INITIAL;
        return changed(fresh, Change.ENABLED);
    }

    private static Outcome changed(Condition state, Change change) {
        return new Outcome.Changed(state, change);
    }

    private static Outcome refused(ActionRefusal refusal) {
        return new Outcome.Refused(refusal);
    }
}
