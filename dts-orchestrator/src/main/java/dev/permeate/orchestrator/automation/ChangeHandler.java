package dev.permeate.orchestrator.automation;

import dev.permeate.contracts.automation.ScheduleRules;
import dev.permeate.contracts.automation.ServiceRules;
import dev.permeate.contracts.automation.TargetRules;
import dev.permeate.contracts.message.AutomationChange;
import dev.permeate.contracts.message.AutomationChange.DeleteSchedule;
import dev.permeate.contracts.message.AutomationChange.SaveSchedule;
import dev.permeate.contracts.message.AutomationChange.SetService;
import dev.permeate.contracts.message.AutomationChange.SetTarget;
import dev.permeate.contracts.message.AutomationChange.SkipSchedule;
import dev.permeate.contracts.message.Causes;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.Schedule;
import dev.permeate.contracts.message.ServiceStatus;
import dev.permeate.orchestrator.admission.CommandAdmission;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.context.Cause;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.goal.RunGoal;
import dev.permeate.orchestrator.goal.TargetKeeper;
import dev.permeate.orchestrator.permit.StartPermit;
import dev.permeate.orchestrator.run.RunTracker;
import dev.permeate.orchestrator.schedule.ScheduleEntry;
import dev.permeate.orchestrator.schedule.Scheduler;
import dev.permeate.orchestrator.sequence.RunningSequence;
import dev.permeate.orchestrator.sequence.SequenceRunner;
import dev.permeate.orchestrator.stop.Stop;
import dev.permeate.orchestrator.stop.StopProcedure;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Carries out or refuses a change of the target, the service state or a schedule, and journals it. */
public record ChangeHandler(
        UnitContext context,
        CommandLog commands,
        RunTracker runs,
        SequenceRunner sequences,
        StopProcedure stops,
        CommandAdmission admission,
        Automator automator) {
    public void onChange(Command received, AutomationChange change) {
        if (!admission.isNewAndInTime(received)) {
            return;
        }
        CommandRef command = CommandRef.of(received);
        try {
            check(change);
        } catch (IllegalArgumentException e) {
            commands.refuse(command, Refusal.INVALID, e.getMessage() + ".");
            return;
        }
        if (change instanceof SetTarget target) {
            setTarget(command, target.until());
        } else if (change instanceof SetService service) {
            setService(command, service);
        } else if (change instanceof SaveSchedule save) {
            saveSchedule(command, save.schedule());
        } else if (change instanceof DeleteSchedule delete) {
            schedule(command, delete.id()).ifPresent(entry -> deleteSchedule(command, entry));
        } else if (change instanceof AutomationChange.ResumeSchedules) {
            automator.permit().resumeSchedules();
            commands.changed(command, "The schedules are no longer held because of a restored backup.");
        } else if (change instanceof SkipSchedule skip) {
            schedule(command, skip.id()).ifPresent(entry -> skipSchedule(command, entry, skip.skip()));
        }
    }

    private void check(AutomationChange change) {
        if (change instanceof SetTarget target && target.until() != null) {
            TargetRules.check(context.unit(), target.until());
        } else if (change instanceof SetService service) {
            ServiceRules.check(service);
        } else if (change instanceof SaveSchedule save) {
            ScheduleRules.check(context.unit(), save.schedule());
        }
    }

    private void setTarget(CommandRef command, @Nullable RunTarget until) {
        TargetKeeper targets = automator.targets();
        CommandRef running = sequences.state().runningCommand();
        if (!targets.hasRun(running)) {
            commands.refuse(command, Refusal.WRONG_STATE, "No run is making water, or about to." + runs.whereItIs());
            return;
        }
        RunGoal goal = targets.goal();
        Cause owed = goal == null || goal.owed() == null ? null : goal.owed().cause();
        Stop stop = stops.current();
        boolean itsStop = owed != null && stop != null && stop.command().cause() != null;
        if (owed != null && (!Causes.ofTarget(owed.code()) || (stop != null && itsStop && stop.sequencesBegun() > 0))) {
            commands.refuse(command, Refusal.BUSY, "The run is being stopped. " + owed.reason());
            return;
        }
        if (itsStop && !commands.history().joined(Objects.requireNonNull(stop).command())) {
            stops.withdraw(command.user() + " changed the target before anything was written.");
        }
        targets.setTarget(until, command.user(), running);
        commands.changed(
                command,
                until == null
                        ? "The run has no target now."
                        : "The run is to stop at " + TargetRules.describe(until) + ".");
    }

    private void setService(CommandRef command, SetService change) {
        StartPermit permit = automator.permit();
        ServiceStatus before = permit.state().service();
        // The reminder of a lay-up counts from its beginning, whatever is done to its reason.
        Instant since = before != null && before.state() == change.state() ? before.since() : context.now();
        ServiceStatus status = new ServiceStatus(change.state(), change.reason(), command.user(), since);
        permit.setService(status);
        commands.changed(command, ServiceRules.describe(status));
        StartPermit.Bar bar = permit.outOfService();
        if (bar != null) {
            admission.callOff(bar.refusal(), bar.reason());
            endSequence(new Cause(Causes.service(change.state()), bar.reason()));
        }
    }

    /** A start that is past its pulse cannot be taken back, so it finishes and is then stopped. */
    private void endSequence(Cause cause) {
        RunningSequence running = sequences.running();
        if (running == null || running.command().is(Command.STOP)) {
            return;
        }
        if (!running.command().starts(context.unit()) || !sequences.hasPulsed(running)) {
            sequences.abandon(running, cause.reason());
        } else if (automator.targets().hasRun(running.command())
                && context.unit().profile().stopsRuns()) {
            automator.targets().owe(cause, running.command());
        }
    }

    private void saveSchedule(CommandRef command, Schedule schedule) {
        Scheduler scheduler = automator.scheduler();
        if (!context.unit().unattended()) {
            String reason =
                    "This unit may not start by itself, since a seacock may be shut. Its owner can allow it with"
                            + " 'unattended: true' in the fleet file.";
            commands.refuse(command, Refusal.NOT_UNATTENDED, reason);
        } else if (scheduler.find(schedule.id()).isEmpty()
                && scheduler.state().entries().size() >= ScheduleRules.MAX_SCHEDULES) {
            commands.refuse(
                    command,
                    Refusal.BUSY,
                    "A unit can have " + ScheduleRules.MAX_SCHEDULES + " schedules at most. Delete one first.");
        } else {
            scheduler.save(schedule, command.user());
            commands.changed(
                    command, "The schedule " + schedule.id() + " is now: " + ScheduleRules.describe(schedule) + ".");
        }
    }

    private void deleteSchedule(CommandRef command, ScheduleEntry entry) {
        automator.scheduler().delete(entry);
        if (automator.scheduler().state().entries().isEmpty()) {
            automator.permit().resumeSchedules();
        }
        commands.changed(
                command,
                "The schedule " + entry.schedule().id() + " was: " + ScheduleRules.describe(entry.schedule()) + ".");
    }

    private void skipSchedule(CommandRef command, ScheduleEntry entry, boolean skip) {
        if (skip && entry.schedule().idleMillis() != null && runs.underWay() != null) {
            commands.refuse(command, Refusal.WRONG_STATE, "It has no next time until the run under way has ended.");
            return;
        }
        automator.scheduler().skip(entry, skip);
        commands.changed(
                command,
                "The schedule " + entry.schedule().id() + (skip ? " will not run at " : " will run at ") + entry.next()
                        + ".");
    }

    private Optional<ScheduleEntry> schedule(CommandRef command, String id) {
        Optional<ScheduleEntry> entry = automator.scheduler().find(id);
        if (entry.isEmpty()) {
            commands.refuse(command, Refusal.UNKNOWN_SCHEDULE, "This unit has no schedule of that id.");
        }
        return entry;
    }
}
