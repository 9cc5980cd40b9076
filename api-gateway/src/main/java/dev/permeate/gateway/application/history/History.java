package dev.permeate.gateway.application.history;

import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.history.AlarmStatistics;
import dev.permeate.contracts.history.EventPage;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.HistoryQuery.Events;
import dev.permeate.contracts.history.HistoryQuery.Production;
import dev.permeate.contracts.history.HistoryQuery.Runs;
import dev.permeate.contracts.history.HistoryQuery.Units;
import dev.permeate.contracts.history.HistoryQuery.Values;
import dev.permeate.contracts.history.MembraneHealth;
import dev.permeate.contracts.history.ProductionPage;
import dev.permeate.contracts.history.RunPage;
import dev.permeate.contracts.history.Slice;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.history.ValuePage;
import dev.permeate.contracts.message.Event;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.Rate;
import dev.permeate.gateway.application.live.LiveFleet;
import dev.permeate.gateway.application.refusal.Refusal;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Stored values, events and runs. Each method checks the caller's role and rate, and only then has its input parsed. An
 * empty list of units stands for all that the caller may read.
 */
@Singleton
public final class History {
    private static final int MAX_NAMED_UNITS = 500;

    /** Each holds a page in memory for as long as its reader takes. */
    private static final int MAX_DOWNLOADS = 4;

    /** @param kinds empty for all that the caller may see */
    public record EventFilter(Set<Event.Kind> kinds, String search, Slice slice) {}

    private final Guard guard;
    private final HistoryClient client;
    private final LiveFleet fleet;
    private final Clock clock;
    private final Semaphore downloads = new Semaphore(MAX_DOWNLOADS);

    History(Guard guard, HistoryClient client, LiveFleet fleet, Clock clock) {
        this.guard = guard;
        this.client = client;
        this.fleet = fleet;
        this.clock = clock;
    }

    public Pages<Values, ValuePage> values(Caller caller, String unit, Supplier<Values> input) {
        admit(caller, Role.READ, unit, Rate.QUERY);
        Values query = input.get();
        // The input names its unit too, and is not trusted to name the same one.
        guard.require(caller, Role.READ, query.unit());
        return new Pages<>(
                client,
                downloads,
                query,
                ValuePage.class,
                page -> Optional.ofNullable(page.next()).map(query::startingAt));
    }

    /** The unit of measure of each of the unit's tags and inputs. Empty if the unit has left the fleet. */
    public Map<String, String> unitsOfMeasure(Caller caller, String unit) {
        guard.require(caller, Role.READ, unit);
        Map<String, String> byTag = new HashMap<>();
        fleet.find(unit).map(live -> live.unit()).ifPresent(found -> {
            found.inputs().forEach((name, input) -> byTag.put(name, input.unit()));
            found.profile().derived().forEach((name, tag) -> byTag.put(name, tag.unit()));
            found.profile().tags().forEach((name, tag) -> byTag.put(name, tag.unit()));
        });
        return byTag;
    }

    public Pages<Events, EventPage> events(Caller caller, List<String> units, Supplier<EventFilter> input) {
        Units readable = admit(caller, units);
        EventFilter filter = input.get();
        Events query = new Events(readable, narrow(caller, filter.kinds()), filter.search(), filter.slice());
        return new Pages<>(
                client,
                downloads,
                query,
                EventPage.class,
                page -> Optional.ofNullable(page.next())
                        .map(last -> new Events(
                                readable,
                                query.kinds(),
                                query.search(),
                                query.slice().following(last))));
    }

    public Uni<AlarmStatistics> alarmStatistics(
            Caller caller, List<String> units, Supplier<Span> range, IntSupplier limit) {
        Units readable = admit(caller, units);
        return client.ask(
                new HistoryQuery.Alarms(readable, range.get(), limit.getAsInt()), AlarmStatistics.class, false);
    }

    /** @param input gives the range, the period and the zone. The units in it are not trusted */
    public Pages<Production, ProductionPage> production(Caller caller, List<String> units, Supplier<Production> input) {
        Units readable = admit(caller, units);
        Production asked = input.get();
        Production query = new Production(readable, asked.range(), asked.period(), asked.zone(), null);
        return new Pages<>(
                client,
                downloads,
                query,
                ProductionPage.class,
                page -> Optional.ofNullable(page.next()).map(query::following));
    }

    public Pages<Runs, RunPage> runs(Caller caller, String unit, Supplier<Slice> input) {
        admit(caller, Role.READ, unit, Rate.QUERY);
        Slice slice = input.get();
        return new Pages<>(
                client,
                downloads,
                new Runs(unit, slice),
                RunPage.class,
                page -> Optional.ofNullable(page.next()).map(last -> new Runs(unit, slice.following(last))));
    }

    public Uni<MembraneHealth> membrane(Caller caller, String unit) {
        admit(caller, Role.READ, unit, Rate.QUERY);
        return client.ask(new HistoryQuery.Membrane(unit), MembraneHealth.class, false);
    }

    /** @param input the time from which runs count; empty for now */
    public Uni<MembraneHealth> resetMembrane(Caller caller, String unit, Supplier<Optional<Instant>> input) {
        admit(caller, Role.TUNE, unit, Rate.WRITE);
        Instant from = input.get().orElse(null);
        if (from != null && from.isAfter(clock.instant())) {
            throw new Refusal.Invalid("bad_time", "'from' is in the future. Reset the baseline once the work is done.")
                    .exception();
        }
        return client.ask(new HistoryQuery.ResetMembrane(unit, from, caller.name()), MembraneHealth.class, false);
    }

    private void admit(Caller caller, Role role, String unit, Rate rate) {
        guard.require(caller, role, unit);
        guard.limit(caller, rate);
    }

    /** Gives the units that are named, or else the caller's. Null if that is all of them. */
    private @Nullable Units admit(Caller caller, List<String> named) {
        guard.require(caller, Role.READ);
        named.forEach(unit -> guard.require(caller, Role.READ, unit));
        guard.limit(caller, Rate.QUERY);
        if (named.size() > MAX_NAMED_UNITS) {
            throw new Refusal.Invalid("bad_parameter", "'unit' may name at most " + MAX_NAMED_UNITS + " units.")
                    .exception();
        }
        return named.isEmpty()
                ? caller.units().map(own -> new Units(List.copyOf(own), false)).orElse(null)
                : new Units(named, true);
    }

    private static Set<Event.Kind> narrow(Caller caller, Set<Event.Kind> named) {
        Set<Event.Kind> visible = caller.has(Role.ADMIN)
                ? EnumSet.allOf(Event.Kind.class)
                : EnumSet.complementOf(EnumSet.of(Event.Kind.ACCESS));
        if (!visible.containsAll(named)) {
            throw new Refusal.Forbidden("forbidden", "Only an admin may see access events.").exception();
        }
        return named.isEmpty() ? visible : named;
    }
}
