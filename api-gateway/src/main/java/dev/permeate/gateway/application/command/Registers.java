package dev.permeate.gateway.application.command;

import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.Status;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.Rate;
import dev.permeate.gateway.application.live.LiveFleet;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.UnitReading;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.application.request.ServiceRequests;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Raw access to a Modbus unit's registers, whether or not its profile names them. */
@Singleton
public final class Registers {
    /** The code of every read that did not reach the PLC. */
    public static final String LINK_DOWN = "link_down";

    /** A plan may need a few rounds to find what the PLC will answer. So many count as one query. */
    private static final int ROUNDS_PER_QUERY = 3;

    /** What to read, in rounds, each of which may depend on the answers to the last. */
    public interface ReadPlan {
        /** What to read next; empty once there is nothing more to try. */
        List<PlcAction.Range> ranges();

        /** Takes the answers to {@link #ranges}, in the same order. */
        void accept(List<PlcReply.Registers> answers);
    }

    private final Guard guard;
    private final LiveFleet fleet;
    private final Commands commands;
    private final ServiceRequests services;
    private final RefusalJournal journal;
    private final Clock clock;

    Registers(
            Guard guard,
            LiveFleet fleet,
            Commands commands,
            ServiceRequests services,
            RefusalJournal journal,
            Clock clock) {
        this.guard = guard;
        this.fleet = fleet;
        this.commands = commands;
        this.services = services;
        this.journal = journal;
        this.clock = clock;
    }

    /** @param input awaited and parsed once the role and the unit have been checked; what it refuses is journalled */
    public Uni<PlcAction.WriteRegister> write(
            Caller caller, String unitId, Uni<Supplier<PlcAction.WriteRegister>> input) {
        guard.require(caller, Role.CONFIGURE, unitId);
        LiveUnit unit = fleet.unit(unitId);
        return input.map(parser -> journal.check(CommandAttempt.write(caller, unit, "register"), parser))
                .call(write -> commands.write(
                        caller, Optional::empty, unit, "register " + write.address() + " = " + write.value(), write));
    }

    public Uni<Void> read(Caller caller, String unitId, ReadPlan plan) {
        guard.require(caller, Role.READ, unitId);
        LiveUnit unit = fleet.unit(unitId);
        UnitReading reading = unit.reading();
        if (reading.link() == Link.DOWN) {
            return Uni.createFrom().failure(unreachable(reading.error()));
        }
        guard.limit(caller, Rate.QUERY);
        return read(caller, unit, plan, 0);
    }

    private Uni<Void> read(Caller caller, LiveUnit unit, ReadPlan plan, int roundsDone) {
        List<PlcAction.Range> ranges = plan.ranges();
        if (ranges.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        if (roundsDone > 0 && roundsDone % ROUNDS_PER_QUERY == 0) {
            guard.limit(caller, Rate.QUERY);
        }
        Instant now = clock.instant();
        PlcRequest request = new PlcRequest(
                Message.VERSION,
                UUID.randomUUID().toString(),
                unit.id(),
                now,
                now.plus(PlcRequest.PATIENCE),
                caller.name(),
                null,
                new PlcAction.ReadRegisters(ranges));
        return services.ask(request, unit.unit().timeout())
                // A read changes nothing, so its outcome is never unknown: with no answer, the PLC is out of reach.
                .onFailure()
                .transform(failure -> unreachable(failure.getMessage()))
                .chain(reply -> {
                    if (reply.registers().size() != ranges.size()
                            || reply.registers().stream()
                                    .anyMatch(read -> read.status() == Status.BAD_COMMUNICATION_ERROR)) {
                        throw unreachable(reply.reason());
                    }
                    plan.accept(reply.registers());
                    return read(caller, unit, plan, roundsDone + 1);
                });
    }

    private static RefusedException unreachable(@Nullable String cause) {
        return new Refusal.Unavailable(LINK_DOWN, "PLC connection failed" + (cause == null ? "" : ": " + cause))
                .exception();
    }
}
