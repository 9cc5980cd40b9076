package dev.permeate.orchestrator.schedule;

import dev.permeate.contracts.automation.ScheduleRules;
import dev.permeate.contracts.expression.Scope;
import dev.permeate.contracts.message.Causes;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.EventDetails.CommandChange.Outcome;
import dev.permeate.contracts.message.Operation.Run;
import dev.permeate.contracts.message.Schedule;
import dev.permeate.contracts.message.ScheduleStatus.Occurrence;
import dev.permeate.contracts.message.ScheduleStatus.Result;
import dev.permeate.orchestrator.admission.CommandAdmission;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.command.GivenReply;
import dev.permeate.orchestrator.context.Cause;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.ImmutableLists;
import dev.permeate.orchestrator.context.Instants;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.goal.TargetKeeper;
import dev.permeate.orchestrator.permit.StartPermit;
import dev.permeate.orchestrator.run.RunTracker;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Deals with each time of a schedule once. The time is used up in the same stored state that sends its command, so no
 * restart or other replica can send it again.
 */
public final class Scheduler {
    /** A command is accepted within this long after its time, or never. */
    private static final Duration LATEST = Duration.ofMinutes(1);

    /** A clock that is further than this before the saving of a schedule has lost its time, as one with no battery does. */
    private static final Duration CLOCK_LOST_BY = Duration.ofDays(1);

    private final UnitContext context;
    private final CommandLog commands;
    private final RunTracker runs;
    private final StartPermit permit;
    private final TargetKeeper targets;
    private List<ScheduleEntry> entries;
    private @Nullable String missed;

    public Scheduler(
            UnitContext context,
            CommandLog commands,
            RunTracker runs,
            StartPermit permit,
            TargetKeeper targets,
            ScheduleState state) {
        this.context = context;
        this.commands = commands;
        this.runs = runs;
        this.permit = permit;
        this.targets = targets;
        this.entries = state.entries();
        this.missed = state.missed();
    }

    public ScheduleState state() {
        return entries.isEmpty() && missed == null ? ScheduleState.EMPTY : new ScheduleState(entries, missed);
    }

    public Optional<ScheduleEntry> find(String id) {
        return entries.stream()
                .filter(entry -> entry.schedule().id().equals(id))
                .findFirst();
    }

    public void save(Schedule schedule, String user) {
        Run last = runs.state().run();
        ScheduleEntry entry = ScheduleEntry.of(schedule, user, last == null ? null : last.ended(), context.now());
        find(schedule.id())
                .ifPresentOrElse(
                        old -> replace(entry.replacing(old)), () -> entries = ImmutableLists.with(entries, entry));
        missed = null;
    }

    public void delete(ScheduleEntry entry) {
        entries = ImmutableLists.without(entries, entry::equals);
        missed = null;
    }

    public void skip(ScheduleEntry entry, boolean leaveOut) {
        replace(entry.skipping(leaveOut));
    }

    /** When a tick will next have something to do here; null if never. */
    public @Nullable Instant wake() {
        Instant first = null;
        for (ScheduleEntry entry : entries) {
            first = counting(entry) ? Instants.earliest(first, entry.next()) : first;
        }
        return first;
    }

    private boolean counting(ScheduleEntry entry) {
        return !entry.afterIdle() || runs.underWay() == null;
    }

    /** Only a tick starts anything. Ticks wait for a backlog, in which a lock-out or an alarm may lie. */
    public void onTick(CommandAdmission admission) {
        for (ScheduleEntry entry : entries) {
            if (counting(entry) && !context.now().isBefore(entry.next())) {
                dealWith(entry, admission);
            }
        }
    }

    private void dealWith(ScheduleEntry entry, CommandAdmission admission) {
        String held = permit.whySchedulesHeld();
        String hindrance = hindrance(admission);
        if (entry.skip()) {
            leaveOut(entry, Result.SKIPPED, "It was skipped on request.");
        } else if (held != null) {
            leaveOut(entry, Result.HELD, held);
        } else if (context.now().isAfter(entry.next().plus(LATEST))) {
            String away = "Permeate was not running then, or the clock has been set forward.";
            boolean wasAway = context.now().isAfter(entry.next().plus(LATEST).plusSeconds(1));
            leaveOut(entry, Result.MISSED, wasAway || hindrance == null ? away : hindrance);
        } else if (!entry.afterIdle() && context.now().isBefore(entry.saved().minus(CLOCK_LOST_BY))) {
            leaveOut(
                    entry,
                    Result.MISSED,
                    "The clock is earlier than when the schedule was saved. Set it, or save the schedule again.");
        } else if (hindrance == null && needed(entry)) {
            send(entry, admission);
        }
    }

    /** What the schedule may wait for, within its minute. */
    private @Nullable String hindrance(CommandAdmission admission) {
        if (context.linkDown() || !context.scan().freshAt(context.now(), context.unit())) {
            return "The link to the PLC was down.";
        } else if (admission.busy()) {
            return "Another command was under way.";
        }
        return runs.underWay() != null && !targets.hasRun(null) ? "The unit was still flushing." : null;
    }

    /** Leaves the time out, and says false, unless there is cause to run it. */
    private boolean needed(ScheduleEntry entry) {
        Schedule schedule = entry.schedule();
        if (runs.underWay() != null) {
            return leaveOut(entry, Result.NOT_NEEDED, "A run was under way already.");
        }
        try {
            ScheduleRules.check(context.unit(), schedule);
        } catch (IllegalArgumentException e) {
            return leaveOut(entry, Result.MISSED, "It no longer fits the fleet's files. " + e.getMessage() + ".");
        }
        Object holds = ScheduleRules.condition(context.unit(), Objects.requireNonNullElse(schedule.when(), "true"))
                .evaluate(Scope.of(context.scan().values(), context.unit().parameters()));
        if (holds == null) {
            return leaveOut(
                    entry, Result.MISSED, "The values for '" + schedule.when() + "' were stale or could not be read.");
        } else if (!holds.equals(true)) {
            return leaveOut(entry, Result.NOT_NEEDED, "Its condition '" + schedule.when() + "' did not hold.");
        }
        TargetKeeper.Objection objection = schedule.until() == null ? null : targets.objectionTo(schedule.until());
        return objection == null
                || leaveOut(
                        entry,
                        objection.met() ? Result.NOT_NEEDED : Result.MISSED,
                        "Nothing started: " + objection.reason() + ".");
    }

    private void send(ScheduleEntry entry, CommandAdmission admission) {
        CommandRef command = commandOf(entry);
        String reason = Objects.requireNonNull(command.cause()).reason();
        replace(entry.dealtWith(new Occurrence(entry.next(), Result.STARTED, reason, command.id()), entry.next()));
        Instant deadline = Objects.requireNonNull(Instants.earliest(
                context.now().plus(Command.patience(command.name())),
                entry.next().plus(LATEST)));
        admission.admitScheduled(command, deadline, entry.schedule().until());
    }

    private CommandRef commandOf(ScheduleEntry entry) {
        String id = entry.schedule().id();
        Cause cause = new Cause(Causes.schedule(id), "The schedule " + id + " of " + entry.user() + " was due.");
        return CommandRef.automatic(entry.schedule().command(), cause, entry.next(), context.now());
    }

    /** Always says false. */
    private boolean leaveOut(ScheduleEntry entry, Result result, String reason) {
        Occurrence how = new Occurrence(entry.next(), result, reason, null);
        Instant passed = result == Result.SKIPPED
                ? entry.next()
                : context.now().minus(entry.afterIdle() ? Duration.ZERO : LATEST);
        replace(entry.dealtWith(how, passed));
        Outcome outcome = switch (result) {
            case MISSED -> Outcome.EXPIRED;
            case SKIPPED -> Outcome.CANCELLED;
            default -> Outcome.REFUSED;
        };
        commands.journal(commandOf(entry), outcome, sentence(entry, how));
        noteIfMissed(entry, how);
        return false;
    }

    private static String sentence(ScheduleEntry entry, Occurrence how) {
        Schedule schedule = entry.schedule();
        String time = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm VV", Locale.ROOT)
                .format(how.due().atZone(ScheduleRules.zone(schedule)));
        return "The schedule " + schedule.id() + " did not run at " + time + ". " + how.reason();
    }

    private void noteIfMissed(ScheduleEntry entry, Occurrence how) {
        if (how.result() == Result.MISSED) {
            missed = sentence(entry, how);
        }
    }

    /** Takes in what an input has done to the runs, and how it has answered commands. */
    public void settle() {
        if (entries.isEmpty()) {
            return;
        }
        Run last = runs.state().run();
        Instant ended = last == null ? null : last.ended();
        if (ended != null) {
            entries = entries.stream().map(entry -> entry.afterRunEnded(ended)).toList();
        }
        commands.repliesToSend().forEach(this::onReply);
    }

    private void onReply(GivenReply reply) {
        boolean starts = reply.what().equals(Command.START) || reply.what().equals(Command.FLUSH);
        if (reply.refusal() == null) {
            missed = starts && reply.time().equals(context.now()) ? null : missed;
            return;
        }
        for (ScheduleEntry entry : entries) {
            Occurrence sent = entry.last();
            if (sent != null && reply.id().equals(sent.commandId())) {
                Result result = permit.whySchedulesHeld() == null ? Result.MISSED : Result.HELD;
                Occurrence how =
                        new Occurrence(sent.due(), result, Objects.requireNonNullElse(reply.reason(), ""), reply.id());
                replace(entry.withLast(how));
                noteIfMissed(entry, how);
            }
        }
    }

    private void replace(ScheduleEntry changed) {
        String id = changed.schedule().id();
        entries = entries.stream()
                .map(entry -> entry.schedule().id().equals(id) ? changed : entry)
                .toList();
    }
}
