package dev.permeate.gateway.application.command;

import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.automation.ScheduleRules;
import dev.permeate.contracts.automation.ServiceRules;
import dev.permeate.contracts.automation.TargetRules;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.AutomationChange;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.Schedule;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.Rate;
import dev.permeate.gateway.application.live.LiveFleet;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.ScheduleList;
import dev.permeate.gateway.application.live.ScheduleView;
import dev.permeate.gateway.application.live.ServiceView;
import dev.permeate.gateway.application.live.TargetView;
import dev.permeate.gateway.application.live.Until;
import dev.permeate.gateway.application.refusal.RefusedException;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Checks changes to a unit's target, schedules and service state, and sends them to the orchestrator, which decides. None
 * of them needs the link. An input is awaited and parsed once the role and the unit have been checked.
 */
@Singleton
public final class AutomationChanges {
    /** No schedule has a longer id, so a longer one is not worth a place on the topic. */
    private static final int MAX_ID_CHARS = 64;

    private static final String RESUME = new AutomationChange.ResumeSchedules().commandName();
    private static final int RESUMED_AT_ONCE = 32;

    private final Guard guard;
    private final LiveFleet fleet;
    private final Commands commands;
    private final RefusalJournal journal;

    AutomationChanges(Guard guard, LiveFleet fleet, Commands commands, RefusalJournal journal) {
        this.guard = guard;
        this.fleet = fleet;
        this.commands = commands;
        this.journal = journal;
    }

    public Uni<TargetView> setTarget(Caller caller, SentAt sentAt, String unitId, Uni<Supplier<Until>> input) {
        LiveUnit unit = operated(caller, unitId);
        return input.chain(parser -> send(
                        caller,
                        sentAt,
                        unit,
                        "set_target",
                        Rate.SAFEGUARD,
                        () -> new AutomationChange.SetTarget(checkedTarget(unit.unit(), parser.get()))))
                .map(operation -> {
                    TargetView target = TargetView.of(unit.reading(), operation);
                    if (target == null) {
                        throw ReplyRefusals.of(CommandReply.Refusal.WRONG_STATE, "The run has ended");
                    }
                    return target;
                });
    }

    public Uni<Void> removeTarget(Caller caller, SentAt sentAt, String unitId) {
        return send(
                        caller,
                        sentAt,
                        operated(caller, unitId),
                        "set_target",
                        Rate.COMMAND,
                        () -> new AutomationChange.SetTarget(null))
                .replaceWithVoid();
    }

    public Uni<ServiceView> setService(
            Caller caller, SentAt sentAt, String unitId, Uni<Supplier<ServiceRequest>> input) {
        LiveUnit unit = operated(caller, unitId);
        return input.chain(parser -> send(
                        caller,
                        sentAt,
                        unit,
                        "set_service",
                        Rate.SAFEGUARD,
                        () -> byTheRules(() -> {
                            AutomationChange.SetService change = parser.get().toChange();
                            ServiceRules.check(change);
                            return change;
                        })))
                .map(operation -> ServiceView.of(operation.automationOrNone()));
    }

    public Uni<ScheduleView> saveSchedule(
            Caller caller, SentAt sentAt, String unitId, String id, Uni<Supplier<ScheduleRequest>> input) {
        LiveUnit unit = operated(caller, unitId);
        return input.chain(parser -> send(
                        caller,
                        sentAt,
                        unit,
                        "save_schedule",
                        Rate.COMMAND,
                        () -> byTheRules(() -> {
                            Schedule schedule = parser.get().toSchedule(id);
                            ScheduleRules.check(unit.unit(), schedule);
                            return new AutomationChange.SaveSchedule(schedule);
                        })))
                .map(operation -> schedule(unit, operation, id));
    }

    public Uni<Void> deleteSchedule(Caller caller, SentAt sentAt, String unitId, String id) {
        return send(
                        caller,
                        sentAt,
                        operated(caller, unitId),
                        "delete_schedule",
                        Rate.COMMAND,
                        () -> new AutomationChange.DeleteSchedule(possibleId(id)))
                .replaceWithVoid();
    }

    /** @param skip false to take a skip back */
    public Uni<ScheduleView> skipSchedule(Caller caller, SentAt sentAt, String unitId, String id, boolean skip) {
        LiveUnit unit = operated(caller, unitId);
        return send(
                        caller,
                        sentAt,
                        unit,
                        "skip_schedule",
                        Rate.COMMAND,
                        () -> new AutomationChange.SkipSchedule(possibleId(id), skip))
                .map(operation -> schedule(unit, operation, id));
    }

    public Uni<ScheduleList> resumeSchedules(Caller caller, SentAt sentAt, String unitId) {
        LiveUnit unit = operated(caller, unitId);
        return send(caller, sentAt, unit, RESUME, Rate.COMMAND, AutomationChange.ResumeSchedules::new)
                .map(operation -> ScheduleList.of(unit.unit(), operation.automationOrNone()));
    }

    /** Gives the ids of the units whose schedules were held. It counts as one request, however many they are. */
    public Uni<List<String>> resumeAllSchedules(Caller caller) {
        guard.require(caller, Role.OPERATE);
        guard.limit(caller, Rate.COMMAND);
        fleet.requireRestored();
        return Multi.createFrom()
                .iterable(List.copyOf(fleet.units()))
                .filter(unit -> caller.has(Role.OPERATE, unit.id())
                        && Boolean.TRUE.equals(unit.automation().awaitsResume()))
                .onItem()
                .transformToUni(unit -> commands.change(
                                unit,
                                CommandAttempt.command(caller, unit, RESUME),
                                new AutomationChange.ResumeSchedules(),
                                Optional::empty)
                        .replaceWith(unit.id()))
                .merge(RESUMED_AT_ONCE)
                .collect()
                .asList();
    }

    static RunTarget checkedTarget(Unit unit, Until until) {
        return byTheRules(() -> {
            RunTarget target = until.toTarget();
            TargetRules.check(unit, target);
            return target;
        });
    }

    private LiveUnit operated(Caller caller, String unitId) {
        guard.require(caller, Role.OPERATE, unitId);
        return fleet.unit(unitId);
    }

    /**
     * The limit comes before the checks, since compiling a schedule's condition is work.
     *
     * @param name that of the change's command, under which a request that never becomes one is journalled
     */
    private Uni<Operation> send(
            Caller caller, SentAt sentAt, LiveUnit unit, String name, Rate rate, Supplier<AutomationChange> checked) {
        CommandAttempt attempt = CommandAttempt.command(caller, unit, name);
        return journal.check(attempt, () -> {
            guard.limit(caller, rate);
            return commands.change(unit, attempt, checked.get(), sentAt);
        });
    }

    private static ScheduleView schedule(LiveUnit unit, Operation operation, String id) {
        return ScheduleList.of(unit.unit(), operation.automationOrNone()).find(id);
    }

    private static String possibleId(String id) {
        if (id.length() > MAX_ID_CHARS) {
            throw ScheduleList.unknown(id);
        }
        return id;
    }

    private static <T> T byTheRules(Supplier<T> checks) {
        try {
            return checks.get();
        } catch (IllegalArgumentException e) {
            throw RefusedException.badRequest(String.valueOf(e.getMessage()));
        }
    }
}
