package dev.permeate.orchestrator.automation;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.TargetStatus;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.orchestrator.admission.CommandAdmission;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.context.Cause;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.Instants;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.goal.TargetKeeper;
import dev.permeate.orchestrator.goal.TargetState;
import dev.permeate.orchestrator.permit.StartPermit;
import dev.permeate.orchestrator.plc.LatestScan;
import dev.permeate.orchestrator.run.LastObservation;
import dev.permeate.orchestrator.run.RunTracker;
import dev.permeate.orchestrator.schedule.ScheduleState;
import dev.permeate.orchestrator.schedule.Scheduler;
import dev.permeate.orchestrator.sequence.SequenceRunner;
import dev.permeate.orchestrator.stop.StopProcedure;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Holds the parts of a unit's automation while one input is handled, and lets them act on what it has changed. */
public final class Automator {
    /** Each renewal of a target's figures is a record on the operations topic, so they come no oftener than this. */
    private static final Duration SHORTEST_RENEWAL = Duration.ofSeconds(1);

    private static final Duration LONGEST_RENEWAL = Duration.ofSeconds(5);

    private final UnitContext context;
    private final RunTracker runs;
    private final StartPermit permit;
    private final TargetKeeper targets;
    private final Scheduler scheduler;
    private @Nullable TargetStatus shown;
    private Instant shownAt;
    private boolean renewed;
    private @Nullable Instant wake;

    public Automator(
            UnitContext context,
            CommandLog commands,
            RunTracker runs,
            AutomationState state,
            AutomationReadings readings) {
        this.context = context;
        this.runs = runs;
        permit = new StartPermit(context, state.permit());
        targets = new TargetKeeper(context, commands, runs, state.target().goal(), readings.progress());
        scheduler = new Scheduler(context, commands, runs, permit, targets, state.schedules());
        shown = state.target().shown();
        shownAt = readings.shownAt();
        wake = readings.wake();
    }

    public StartPermit permit() {
        return permit;
    }

    public TargetKeeper targets() {
        return targets;
    }

    Scheduler scheduler() {
        return scheduler;
    }

    /** A run that nothing but its pump gives away must be known, if anything is to stop it. */
    public void onScan(LatestScan latest) {
        context.scanned(latest);
        RunModel model = context.runModel();
        Unit unit = context.unit();
        boolean watched = targets.goal() != null
                || unit.maxRun() != null
                || !unit.stopOn().isEmpty();
        if (model != null && watched && context.scan().time().equals(runs.last().time())) {
            runs.findHiddenRun(model, context.scan().observation());
        }
    }

    /** Commands are sent only on a tick, when no backlog is left that could show them to be needless. */
    public void onTick(CommandAdmission admission, SequenceRunner sequences, StopProcedure stops) {
        CommandRef running = sequences.state().runningCommand();
        targets.settle(running, stops.current() != null);
        Cause alarm = alarmToStopFor(running);
        if (alarm != null) {
            targets.owe(alarm, running);
        }
        if (stops.current() == null) {
            targets.takeStop(running).ifPresent(admission::admitAutomaticStop);
        }
        scheduler.onTick(admission);
    }

    private @Nullable Cause alarmToStopFor(@Nullable CommandRef running) {
        Cause cause = permit.causeToStop(runs.underWay());
        return cause != null && !targets.owesStop() && targets.hasRun(running) ? cause : null;
    }

    /** The last step of every input. */
    public void settle(@Nullable CommandRef running, boolean stopping) {
        targets.settle(running, stopping);
        scheduler.settle();
        renewStatus();
        wake = alarmToStopFor(running) != null
                ? Instant.EPOCH
                : Instants.earliest(targets.wake(running), scheduler.wake());
    }

    private void renewStatus() {
        TargetStatus status = targets.status();
        if (status == null || shown == null || !sameOrders(status, shown) || figuresDue(status, shown)) {
            shown = status;
            shownAt = context.now();
            renewed = status != null;
        }
    }

    /** Whether the state is to be stored even if it is the same. The alarm service takes silence for a dead orchestrator. */
    public boolean reportDue() {
        return renewed;
    }

    private static boolean sameOrders(TargetStatus status, TargetStatus before) {
        return Objects.equals(status.until(), before.until())
                && Objects.equals(status.user(), before.user())
                && Objects.equals(status.endsBy(), before.endsBy())
                && Objects.equals(status.stopCause(), before.stopCause());
    }

    private boolean figuresDue(TargetStatus status, TargetStatus before) {
        boolean moved = !Objects.equals(status.percent(), before.percent())
                || (status.expectedFinish() == null) != (before.expectedFinish() == null);
        Duration every =
                status.until() == null ? LastObservation.STORED_EVERY : moved ? SHORTEST_RENEWAL : LONGEST_RENEWAL;
        return !context.linkDown() && !context.now().isBefore(shownAt.plus(every));
    }

    public AutomationState state() {
        ScheduleState schedules = scheduler.state();
        return new AutomationState(
                new TargetState(targets.goal(), shown),
                permit.state(),
                schedules,
                permit.activeAlarms(),
                schedules.entries().isEmpty() ? null : permit.whySchedulesHeld());
    }

    public AutomationReadings readings() {
        return new AutomationReadings(targets.progress(), context.scan(), shownAt, wake);
    }
}
