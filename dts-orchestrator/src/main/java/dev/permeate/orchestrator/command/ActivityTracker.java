package dev.permeate.orchestrator.command;

import dev.permeate.contracts.message.Operation.Activity;
import dev.permeate.contracts.message.Operation.Activity.Phase;
import dev.permeate.contracts.message.Operation.Origin;
import dev.permeate.contracts.message.Operation.Run;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.ImmutableLists;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the {@link Activity} up to date: the line of the API and the console that says what the unit is busy with. It is
 * only for showing, and no decision about a write depends on it.
 */
public final class ActivityTracker {
    private final Instant now;
    private @Nullable Activity activity;

    public ActivityTracker(Instant now, @Nullable Activity activity) {
        this.now = now;
        this.activity = activity;
    }

    public @Nullable Activity current() {
        return activity;
    }

    public boolean running() {
        return activity != null && activity.status() == Phase.RUNNING;
    }

    void commandAccepted(CommandRef command) {
        begin(command.id(), command.name(), Origin.API, now);
    }

    public void aimAt(CommandRef command, @Nullable Integer mode) {
        change(command, draft -> draft.targetMode = mode);
    }

    public void stepBegun(CommandRef command, @Nullable String step) {
        change(command, draft -> draft.step = step);
    }

    public void stepCompleted(CommandRef command, String step) {
        change(command, draft -> draft.stepsCompleted = ImmutableLists.with(draft.stepsCompleted, step));
    }

    void note(CommandRef command, @Nullable String note) {
        change(command, draft -> draft.note = note);
    }

    void commandDone(CommandRef command, @Nullable String note, boolean runUnderWay) {
        change(command, draft -> {
            draft.step = null;
            draft.note = note;
            if (!runUnderWay) {
                draft.end(Phase.COMPLETED, now);
            }
        });
    }

    void commandFailed(CommandRef command, String reason) {
        change(command, draft -> {
            draft.error = reason;
            draft.errorTime = now;
            draft.note = null;
            draft.end(Phase.FAILED, now);
        });
    }

    public void cancel(String note) {
        changeRunning(draft -> {
            draft.note = note;
            draft.end(Phase.CANCELLED, now);
        });
    }

    /** @param cause the command that led to the run, if one did */
    public void runBegan(Run run, @Nullable CommandRef cause) {
        if (running()) {
            return;
        }
        if (activity == null || cause == null || !activity.id().equals(cause.id())) {
            begin(run.id(), null, run.initiatedBy(), run.started());
            return;
        }
        // The PLC has gone ahead after the start was over, so there is a run to follow after all.
        Draft draft = new Draft(activity);
        draft.status = Phase.RUNNING;
        draft.ended = null;
        activity = draft.build();
    }

    public void stoppedAtPanel() {
        changeRunning(draft -> draft.externalStop = true);
    }

    public void complete(Instant time) {
        changeRunning(draft -> draft.end(Phase.COMPLETED, time));
    }

    private void begin(String id, @Nullable String command, Origin origin, Instant time) {
        activity = new Activity(
                id, command, Phase.RUNNING, origin, time, null, null, List.of(), null, null, null, null, false);
    }

    private void change(CommandRef command, Consumer<Draft> edit) {
        if (activity != null && activity.id().equals(command.id())) {
            changeRunning(edit);
        }
    }

    private void changeRunning(Consumer<Draft> edit) {
        if (activity != null && running()) {
            Draft draft = new Draft(activity);
            edit.accept(draft);
            activity = draft.build();
        }
    }

    private static final class Draft {
        private final Activity of;
        private Phase status;
        private @Nullable Instant ended;
        private @Nullable String step;
        private List<String> stepsCompleted;
        private @Nullable Integer targetMode;
        private @Nullable String error;
        private @Nullable Instant errorTime;
        private @Nullable String note;
        private boolean externalStop;

        Draft(Activity of) {
            this.of = of;
            status = of.status();
            ended = of.ended();
            step = of.step();
            stepsCompleted = of.stepsCompleted();
            targetMode = of.targetMode();
            error = of.error();
            errorTime = of.errorTime();
            note = of.note();
            externalStop = of.externalStop();
        }

        void end(Phase how, Instant time) {
            status = how;
            ended = time;
            step = null;
        }

        Activity build() {
            return new Activity(
                    of.id(),
                    of.command(),
                    status,
                    of.initiatedBy(),
                    of.started(),
                    ended,
                    step,
                    stepsCompleted,
                    targetMode,
                    error,
                    errorTime,
                    note,
                    externalStop);
        }
    }
}
