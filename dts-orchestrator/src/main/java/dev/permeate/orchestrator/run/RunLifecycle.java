package dev.permeate.orchestrator.run;

import dev.permeate.contracts.message.Causes;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.RunChange;
import dev.permeate.contracts.message.Operation.Origin;
import dev.permeate.contracts.message.Operation.Run;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.contracts.sequence.RunStep;
import dev.permeate.orchestrator.command.CommandHistory;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.plan.Modes;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Begins, advances and ends runs, and journals how each one ended and who stopped it. */
final class RunLifecycle {
    static final String NOT_SEEN = "its end was not seen";

    private final UnitContext context;
    private final CommandLog commands;
    private final ModeChanges changes;
    private @Nullable Run latest;

    RunLifecycle(UnitContext context, CommandLog commands, ModeChanges changes, @Nullable Run latest) {
        this.context = context;
        this.commands = commands;
        this.changes = changes;
        this.latest = latest;
    }

    @Nullable
    Run latest() {
        return latest;
    }

    /** @param cause the command that led to the run, if one did */
    Run begin(RunStep step, Instant time, @Nullable CommandRef cause) {
        String id = context.unit().id() + "-" + time.toEpochMilli();
        String user = cause == null ? Event.PANEL : cause.user();
        Origin origin = cause == null ? Origin.EXTERNAL : Origin.API;
        String startCause = cause == null ? null : cause.causeCode();
        String message = cause == null ? "A run that Permeate did not start is under way." : "A run began.";
        RunChange change =
                new RunChange(id, RunChange.Phase.STARTED, step.name(), origin, null, null, startCause, null);
        context.journal(id + ":started", time, user, message, change);
        Run run = new Run(id, origin, user, time, step.name(), time, null, null, null, startCause, null);
        enterStep(run, step, time, user, Stopper.NOBODY);
        return run;
    }

    /** Whoever sends the run to its flush has stopped it. That stays so through any later steps of the flush. */
    void advance(RunModel model, Run run, RunStep step, Instant time, ChangeSource source) {
        Stopper stopper = Modes.flushing(model, run) ? Stopper.of(run) : Stopper.of(source);
        enterStep(run, step, time, source.user(), model.isFlush(step.mode()) ? stopper : Stopper.NOBODY);
    }

    private void enterStep(Run run, RunStep step, Instant time, String user, Stopper stopper) {
        latest = new Run(
                run.id(),
                run.initiatedBy(),
                run.user(),
                run.started(),
                step.name(),
                time,
                null,
                null,
                stopper.user,
                run.startCause(),
                stopper.cause);
        String id = run.id() + ":" + step.name() + ":" + time.toEpochMilli();
        RunChange change = new RunChange(
                run.id(),
                RunChange.Phase.STEP,
                step.name(),
                run.initiatedBy(),
                null,
                null,
                run.startCause(),
                stopper.cause);
        context.journal(id, time, user, "The run is at its next step: " + step.label() + ".", change);
    }

    void endSeen(Run run, Instant time, ChangeSource source) {
        Stopper stopper = stopperOf(run, source);
        String reason = stopper.user == null
                ? "completed"
                : stopper.user.equals(Event.PANEL) ? "stopped at the panel" : "stopped by command";
        String how = Event.SYSTEM.equals(stopper.user) ? "Permeate stopped it (" + stopper.cause + ")" : reason;
        end(run, time, source.user(), reason, stopper.orCause(Causes.COMPLETED), "The run is over: " + how + ".");
    }

    /** The run ends when it was last seen. If it was flushing then, how it was stopped is known all the same. */
    void endUnseen(RunModel model, Run run, Instant lastSeen) {
        if (Modes.flushing(model, run)) {
            endSeen(run, notBeforeItsStep(run, lastSeen), ChangeSource.PLC);
        } else {
            giveUp(run, lastSeen, "The run is over: " + NOT_SEEN + ".");
        }
    }

    void giveUp(Run run, Instant lastSeen, String message) {
        end(
                run,
                notBeforeItsStep(run, lastSeen),
                Event.SYSTEM,
                NOT_SEEN,
                Stopper.of(run).orCause(Causes.UNKNOWN),
                message);
    }

    private static Instant notBeforeItsStep(Run run, Instant time) {
        return time.isAfter(run.stepStarted()) ? time : run.stepStarted();
    }

    /** Whoever sent the run to its flush has stopped it, even if someone else then cut the flush short. */
    private Stopper stopperOf(Run run, ChangeSource source) {
        if (run.stoppedBy() != null || source.person() != null) {
            return run.stoppedBy() != null ? Stopper.of(run) : Stopper.of(source);
        }
        // A run that release 0.1.0 saw into its flush has no note of who sent it there.
        if (changes.external().stream()
                .anyMatch(change ->
                        change.time().equals(run.stepStarted()) && change.time().isAfter(run.started()))) {
            return new Stopper(Event.PANEL, Causes.PANEL);
        }
        CommandHistory history = commands.history();
        CommandHistory.LastStop last = history.lastStop();
        CommandState stop = last != null && last.wrote().isAfter(run.started()) ? history.find(last.id()) : null;
        return stop == null ? Stopper.NOBODY : new Stopper(stop.user(), stop.cause()).orCause(Causes.COMMAND);
    }

    private void end(Run run, Instant time, String user, String reason, Stopper stopper, String message) {
        String id = run.id();
        Origin origin = run.initiatedBy();
        latest = new Run(
                id,
                origin,
                run.user(),
                run.started(),
                run.step(),
                run.stepStarted(),
                time,
                reason,
                stopper.user,
                run.startCause(),
                stopper.cause);
        RunChange change = new RunChange(
                id, RunChange.Phase.ENDED, run.step(), origin, reason, stopper.user, run.startCause(), stopper.cause);
        context.journal(id + ":ended", time, user, message, change);
    }

    /** Who stopped a run, and for which of {@link Causes}. */
    private record Stopper(@Nullable String user, @Nullable String cause) {
        static final Stopper NOBODY = new Stopper(null, null);

        static Stopper of(ChangeSource source) {
            return new Stopper(source.person(), source.cause());
        }

        static Stopper of(Run run) {
            Stopper noted = new Stopper(run.stoppedBy(), run.stopCause());
            return noted.user == null
                    ? noted
                    : noted.orCause(noted.user.equals(Event.PANEL) ? Causes.PANEL : Causes.COMMAND);
        }

        Stopper orCause(String otherwise) {
            return cause == null ? new Stopper(user, otherwise) : this;
        }
    }
}
