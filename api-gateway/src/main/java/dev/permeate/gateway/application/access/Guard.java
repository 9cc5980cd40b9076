package dev.permeate.gateway.application.access;

import dev.permeate.contracts.access.Role;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.settings.GatewaySettings;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Checks roles and rate limits. A missing role is journalled, and every refusal is a {@link RefusedException}. */
@Singleton
public final class Guard {
    /** Closing it ends the watch. */
    public interface Watch extends AutoCloseable {
        @Override
        void close();
    }

    private final AccessJournal journal;
    private final Revocations revocations;
    private final int rateFactor;
    private final Map<Rate, Allowance> allowances = new EnumMap<>(Rate.class);

    Guard(AccessJournal journal, Revocations revocations, GatewaySettings settings) {
        rateFactor = settings.rateFactor();
        if (rateFactor < 1 || rateFactor > 1000) {
            throw new IllegalArgumentException("PERMEATE_RATE_FACTOR must be from 1 to 1000");
        }
        this.journal = journal;
        this.revocations = revocations;

        for (Rate rate : Rate.values()) {
            allowances.put(
                    rate,
                    new Allowance(
                            rate.burst * rateFactor,
                            Duration.ofSeconds(1).dividedBy((long) rate.perSecond * rateFactor),
                            System::nanoTime));
        }
    }

    /** On at least one unit. */
    public void require(Caller caller, Role role) {
        if (!caller.has(role)) {
            throw forbid(caller, "", "This needs the role '" + role.text() + "'");
        }
    }

    /** The refusal is the same whether or not the unit exists. */
    public void require(Caller caller, Role role, String unit) {
        if (!caller.has(role, unit)) {
            throw forbid(caller, unit, "This needs the role '" + role.text() + "' on this unit");
        }
    }

    /** The role must not be limited to some units. */
    public void requireEverywhere(Caller caller, Role role) {
        if (caller.grants().stream().noneMatch(grant -> grant.gives(role) && grant.units() == null)) {
            throw forbid(caller, "", "This needs the role '" + role.text() + "' on every unit");
        }
    }

    /** Lets in only an admin of every unit, and counts the request against a rate. */
    public void admitAdmin(Caller caller, Rate rate) {
        requireEverywhere(caller, Role.ADMIN);
        limit(caller, rate);
    }

    public void limit(Caller caller, Rate rate) {
        take(caller.toString(), rate);
    }

    /** The caller has a whole allowance for each subject. */
    public void limit(Caller caller, Rate rate, String subject) {
        take(List.of(caller.toString(), subject), rate);
    }

    private void take(Object key, Rate rate) {
        if (!Objects.requireNonNull(allowances.get(rate)).take(key)) {
            throw new Refusal.RateLimited(
                            "rate_limited",
                            "Too many requests of this kind: the limit is " + rate.perSecond * rateFactor
                                    + " a second, after " + rate.burst * rateFactor + " at once")
                    .exception();
        }
    }

    /** Runs {@code end} once, on some other thread, when the caller's credentials stop working or its roles change. */
    public Watch onRevoked(Caller caller, Runnable end) {
        return revocations.watch(caller, end);
    }

    private RefusedException forbid(Caller caller, String unit, String reason) {
        Refusal refusal = new Refusal.Forbidden("forbidden", reason);
        journal.refused(caller.from(), caller.name(), unit, refusal);
        return refusal.exception();
    }
}
