package dev.permeate.orchestrator.permit;

import dev.permeate.contracts.automation.ServiceRules;
import dev.permeate.contracts.message.Causes;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.Operation.Run;
import dev.permeate.contracts.message.ServiceStatus;
import dev.permeate.contracts.message.UnitAlarms;
import dev.permeate.orchestrator.context.Cause;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.permit.PermitState.StandingAlarm;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says whether a command is barred, whether schedules are held, and whether an alarm must stop the run. */
public final class StartPermit {
    /** @param reason a whole sentence */
    public record Bar(CommandReply.Refusal refusal, String reason) {}

    private final UnitContext context;
    private PermitState state;

    public StartPermit(UnitContext context, PermitState state) {
        this.context = context;
        this.state = state;
    }

    public PermitState state() {
        return state;
    }

    public void setService(ServiceStatus service) {
        state = new PermitState(service, state.alarms(), state.awaitsResume());
    }

    public void resumeSchedules() {
        state = new PermitState(state.service(), state.alarms(), false);
    }

    public void onAlarms(UnitAlarms alarms) {
        state = state.withAlarms(alarms);
    }

    /** Null if nothing here keeps the command from running. */
    public @Nullable Bar bar(CommandRef command) {
        if (command.is(Command.STOP) || command.is(Command.CANCEL)) {
            return null;
        }
        Bar outOfService = outOfService();
        List<String> active = activeAlarms();
        if (outOfService != null || active.isEmpty() || !(command.is(Command.START) || command.is(Command.FLUSH))) {
            return outOfService;
        }
        String reason =
                "Cannot " + command.name() + " while a protective alarm is active: " + String.join(", ", active) + ".";
        return new Bar(CommandReply.Refusal.PROTECTIVE_STOP, reason);
    }

    public @Nullable Bar outOfService() {
        ServiceStatus service = state.service();
        CommandReply.Refusal refusal = service == null ? null : ServiceRules.refusal(service.state());
        return service == null || refusal == null ? null : new Bar(refusal, ServiceRules.describe(service));
    }

    /** Why no schedule may run now, in a sentence; null if they may. */
    public @Nullable String whySchedulesHeld() {
        Bar outOfService = outOfService();
        if (outOfService != null) {
            return outOfService.reason();
        } else if (state.awaitsResume()) {
            return "They were restored from a backup, and wait for someone to resume them.";
        } else if (!context.unit().unattended()) {
            return "The fleet file no longer has 'unattended: true' for this unit.";
        }
        return protective()
                .findFirst()
                .map(alarm -> "The protective alarm " + alarm.id()
                        + (alarm.active() ? " is active." : " has not been acknowledged."))
                .orElse(null);
    }

    /** The alarms of {@code stop_on} that are active. */
    public List<String> activeAlarms() {
        return guarded()
                ? protective()
                        .filter(StandingAlarm::active)
                        .map(StandingAlarm::id)
                        .toList()
                : List.of();
    }

    /** An alarm that came and went in this run stops it too: one scan of too high a pressure is enough. */
    public @Nullable Cause causeToStop(@Nullable Run run) {
        if (!guarded()) {
            return null;
        }
        return protective()
                .filter(alarm -> alarm.active() || (run != null && alarm.since().isAfter(run.started())))
                .findFirst()
                .map(alarm ->
                        new Cause(Causes.alarm(alarm.id()), "The protective alarm " + alarm.id() + " was raised."))
                .orElse(null);
    }

    /** Spares the scans of most units any further work. */
    private boolean guarded() {
        return !state.alarms().isEmpty() && !context.unit().stopOn().isEmpty();
    }

    private Stream<StandingAlarm> protective() {
        return state.alarms().stream().filter(alarm -> context.unit().stopOn().contains(alarm.id()));
    }
}
