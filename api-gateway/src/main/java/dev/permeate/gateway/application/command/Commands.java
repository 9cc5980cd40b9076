package dev.permeate.gateway.application.command;

import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.message.AutomationChange;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.Rate;
import dev.permeate.gateway.application.live.CatchUp;
import dev.permeate.gateway.application.live.LiveFleet;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.SteadyClock;
import dev.permeate.gateway.application.live.UnitActivity;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.application.request.ServiceRequests;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Checks commands and sends them to the orchestrator. {@link #send} is the whole path of a stop through the gateway: the
 * role, the unit, the request, a repeat, the rate limit, the link, and then the orchestrator's answer.
 */
@Singleton
public final class Commands {
    public static final int MAX_KEY_CHARS = 255;

    /** A single write may have to connect, wait for a scan's request, write and read back. */
    private static final int WRITE_TIMEOUTS = 3;

    private final Guard guard;
    private final LiveFleet fleet;
    private final ServiceRequests services;
    private final RefusalJournal journal;
    private final SteadyClock clock;

    Commands(Guard guard, LiveFleet fleet, ServiceRequests services, RefusalJournal journal, SteadyClock clock) {
        this.guard = guard;
        this.fleet = fleet;
        this.services = services;
        this.journal = journal;
        this.clock = clock;
    }

    /** @param input not awaited until the role and the unit have been checked */
    public Uni<Acceptance> send(Caller caller, String unitId, Uni<? extends CommandInput> input) {
        guard.require(caller, Role.OPERATE, unitId);
        LiveUnit unit = fleet.unit(unitId);
        return input.chain(received -> {
            String name = journal.check(CommandAttempt.command(caller, unit, CommandAttempt.UNNAMED), received::name)
                    .orElse(CommandAttempt.UNNAMED);
            CommandRequest request = journal.check(CommandAttempt.command(caller, unit, name), received::request);
            CommandAttempt attempt = CommandAttempt.command(caller, unit, request.name());
            return journal.check(attempt, () -> checkAndSend(caller, unit, attempt, request, received));
        });
    }

    private Uni<Acceptance> checkAndSend(
            Caller caller, LiveUnit unit, CommandAttempt attempt, CommandRequest request, CommandInput input) {
        String name = request.name();
        requireKnown(unit.unit().profile(), name);
        RunTarget until =
                request.until() == null ? null : AutomationChanges.checkedTarget(unit.unit(), request.until());

        CommandInput.Key key = input.key();
        String id = id(unit.id(), caller.name(), key);
        Optional<CommandState> earlier = unit.command(id).or(() -> unit.command(SecondStop.id(id)));
        if (earlier.isPresent()) {
            return Uni.createFrom().item(accepted(id, name, key, earlier.get()));
        }
        if (!request.isStop()) {
            guard.limit(caller, Rate.COMMAND);
        }
        request.requireLink(unit);

        Instant now = clock.instant();
        Instant asked = input.sentAt().filter(now::isAfter).orElse(now);
        long began = clock.millis() - Duration.between(asked, now).toMillis();
        Command command = attempt.toCommand(id, asked, request.waitForLink(), until);
        return ask(attempt, command, Duration.ZERO)
                .chain(reply -> SecondStop.after(command, reply, Duration.ofMillis(clock.millis() - began))
                        .map(second -> ask(attempt, second, Duration.ZERO))
                        .orElseGet(() -> Uni.createFrom().item(reply)))
                .invoke(reply -> requireAccepted(unit, reply))
                .map(reply -> accepted(id, name, key, Objects.requireNonNull(reply.command(), "an accepted command")));
    }

    /** Whoever may send a command may also learn how it went. */
    public Uni<CommandState> find(Caller caller, String unitId, String id) {
        LiveUnit unit = followed(caller, unitId);
        return CatchUp.until(() -> unit.command(id).isPresent())
                .map(ignored -> unit.command(id)
                        .orElseThrow(() -> new Refusal.NotFound(
                                        "unknown_command",
                                        "No recent command has the id '" + id + "'; the journal has older ones")
                                .exception()));
    }

    /** Whoever may send a command may also learn what stands in its way. */
    public UnitActivity activity(Caller caller, String unitId) {
        return UnitActivity.of(followed(caller, unitId));
    }

    /** Gives the poller's answer to a write that the PLC has confirmed. The caller's role has been checked. */
    Uni<PlcReply> write(Caller caller, SentAt sent, LiveUnit unit, String target, PlcAction write) {
        CommandAttempt attempt = CommandAttempt.write(caller, unit, target);
        return journal.check(attempt, () -> {
            guard.limit(caller, Rate.WRITE);
            new CommandRequest(Command.WRITE, false).requireLink(unit);
            Duration work = PlcRequest.PATIENCE.plus(unit.unit().timeout().multipliedBy(WRITE_TIMEOUTS));
            return ask(attempt, attempt.toWrite(UUID.randomUUID().toString(), asked(sent), write), work)
                    .invoke(reply -> requireAccepted(unit, reply))
                    .map(reply -> ReplyRefusals.requireDone(reply.write(), reply.reason()));
        });
    }

    /** Gives the unit's state with the change in it. The change has been checked, as have the caller's role and rate. */
    Uni<Operation> change(LiveUnit unit, CommandAttempt attempt, AutomationChange change, SentAt sent) {
        return ask(attempt, attempt.toChange(UUID.randomUUID().toString(), asked(sent), change), Duration.ZERO)
                .invoke(reply -> requireAccepted(unit, reply))
                .map(reply -> Objects.requireNonNull(reply.operation(), "the state after a change"));
    }

    /** The same key gives the same id on every replica and after a restart, and never another user's or unit's. */
    static String id(String unit, String user, CommandInput.@Nullable Key key) {
        if (key == null) {
            return UUID.randomUUID().toString();
        }
        if (key.value().isBlank() || key.value().length() > MAX_KEY_CHARS) {
            throw RefusedException.badRequest("An " + key.label() + " must have 1 to " + MAX_KEY_CHARS + " characters");
        }
        return UUID.nameUUIDFromBytes(Json.write(List.of(unit, user, key.value())))
                .toString();
    }

    private Instant asked(SentAt sent) {
        Instant now = clock.instant();
        return sent.sentAt().filter(now::isAfter).orElse(now);
    }

    private LiveUnit followed(Caller caller, String unitId) {
        guard.require(caller, caller.has(Role.OPERATE, unitId) ? Role.OPERATE : Role.READ, unitId);
        return fleet.unit(unitId);
    }

    /** The orchestrator journals whatever reaches it, so only what never left is journalled here. */
    private Uni<CommandReply> ask(CommandAttempt attempt, Command command, Duration work) {
        return services.ask(command, work).onFailure(RefusedException.class).invoke(failure -> {
            if (failure.refusal().code().equals(ServiceRequests.NOT_SENT)) {
                journal.refused(attempt, failure.refusal());
            }
        });
    }

    private void requireAccepted(LiveUnit unit, CommandReply reply) {
        if (reply.operation() != null) {
            fleet.anticipate(unit, reply.operation());
        }
        if (reply.refusal() != null) {
            throw ReplyRefusals.of(reply.refusal(), reply.reason());
        }
    }

    private static void requireKnown(Profile profile, String name) {
        List<String> known = new ArrayList<>(profile.offeredCommands());
        known.add(Command.CANCEL);
        if (!known.contains(name)) {
            throw new Refusal.Invalid(
                            "unknown_command",
                            "This unit has no command '" + name + "'; it takes " + String.join(", ", known))
                    .exception();
        }
    }

    private static Acceptance accepted(String id, String name, CommandInput.@Nullable Key key, CommandState command) {
        if (key != null && !command.name().equals(name)) {
            throw new Refusal.Unprocessable(
                            "idempotency_key_reused",
                            "This " + key.label() + " was used for '" + command.name() + "', so nothing was sent")
                    .exception();
        }
        return Acceptance.of(id, command);
    }
}
