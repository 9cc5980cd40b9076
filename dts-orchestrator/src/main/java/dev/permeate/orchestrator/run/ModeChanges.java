package dev.permeate.orchestrator.run;

import static dev.permeate.orchestrator.context.ImmutableLists.lastOf;
import static dev.permeate.orchestrator.context.ImmutableLists.with;
import static dev.permeate.orchestrator.context.ImmutableLists.without;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.EventDetails.ModeChange;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.plan.Modes;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Journals each change of mode, and puts it down to a write of ours, the PLC's own timer or the panel. */
final class ModeChanges {
    private static final int EXTERNAL_CHANGES_KEPT = 10;

    private final UnitContext context;
    private List<ExpectedChange> expected;
    private List<ModeChange> external;

    ModeChanges(UnitContext context, RunState state) {
        this.context = context;
        this.expected = state.expectedChanges();
        this.external = state.externalChanges();
    }

    List<ExpectedChange> expected() {
        return expected;
    }

    List<ModeChange> external() {
        return external;
    }

    void expect(ExpectedChange change, Instant lastSeen) {
        if (!change.modes().isEmpty()) {
            expected = with(without(expected, old -> old.until().isBefore(lastSeen)), change);
        }
    }

    /** Says whether that request was expected to change the mode. */
    boolean forget(String request) {
        int before = expected.size();
        expected = without(expected, change -> change.request().equals(request));
        return expected.size() < before;
    }

    /** The command whose write may bring that mode about at some time after {@code earliest}, if there is one. */
    Optional<CommandRef> commandLeadingTo(int mode, Instant earliest) {
        return expected.stream()
                .filter(change -> change.explains(mode, earliest))
                .map(ExpectedChange::command)
                .findFirst();
    }

    ChangeSource record(RunModel model, int from, int to, Instant time, LastObservation last, boolean afterGap) {
        boolean toIdle = Modes.idle(model, to);
        CommandRef ours = commandLeadingTo(to, last.time()).orElse(null);
        boolean throughOurFlush = afterGap
                && toIdle
                && model.flush()
                        .flatMap(flush -> commandLeadingTo(flush.mode(), last.time()))
                        .isPresent();
        expected = without(
                expected,
                change -> change.modes().contains(to) || change.until().isBefore(time));
        StepTimer timer = last.timer();
        boolean byTimer = timer != null
                && timer.mode() == from
                && timer.reaches(model, toIdle ? model.steps().size() : Modes.indexOf(model, to), time);
        boolean unexplained = ours == null && !byTimer;
        // A power cut or a restart of the PLC also leads to standby, so the panel is not blamed for that in a gap.
        boolean unseen = unexplained && afterGap && (toIdle || Modes.indexOf(model, to) < 0);
        ChangeSource source = new ChangeSource(ours, unexplained && !unseen);
        ModeChange change = new ModeChange(time, from, to, model.classify(from, to), unexplained && !throughOurFlush);
        if (change.external()) {
            external = lastOf(with(external, change), EXTERNAL_CHANGES_KEPT);
        }
        Unit unit = context.unit();
        String message = "From " + Modes.describe(unit, model, from) + " to " + Modes.describe(unit, model, to)
                + (source.panel() ? ", at the panel." : unseen ? ", while it was out of sight." : ".");
        context.journal(unit.id() + ":mode:" + time.toEpochMilli() + ":" + to, time, source.user(), message, change);
        return source;
    }
}
