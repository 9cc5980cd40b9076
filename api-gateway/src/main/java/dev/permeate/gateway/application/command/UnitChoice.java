package dev.permeate.gateway.application.command;

import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.live.LiveFleet;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.refusal.Refusal;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Chooses the unit for a door whose requests need not name one, or that serves only some kinds of unit. */
@Singleton
public final class UnitChoice {
    private final Guard guard;
    private final LiveFleet fleet;
    private final RefusalJournal journal;

    UnitChoice(Guard guard, LiveFleet fleet, RefusalJournal journal) {
        this.guard = guard;
        this.fleet = fleet;
        this.journal = journal;
    }

    /**
     * Gives only the unit's id. Whatever the door then does with it is checked again.
     *
     * @param named null for the default unit
     * @param command the one that the request would send, if any, under which an unsuitable unit is journalled
     * @param objection the door's refusal of a unit that it does not serve
     */
    public String choose(
            Caller caller,
            @Nullable String named,
            Role role,
            @Nullable String command,
            Function<Unit, Optional<Refusal>> objection) {
        String id = named != null ? named : fleet.defaultUnit();
        if (id == null) {
            guard.require(caller, role);
            throw new Refusal.NotFound("unknown_unit", "The fleet has no units").exception();
        }
        guard.require(caller, role, id);
        LiveUnit unit = fleet.unit(id);
        Refusal refusal = objection.apply(unit.unit()).orElse(null);
        if (refusal == null) {
            return id;
        }
        if (command != null) {
            journal.refused(CommandAttempt.command(caller, unit, command), refusal);
        }
        throw refusal.exception();
    }
}
