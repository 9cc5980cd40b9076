package dev.permeate.history.query;

import static dev.permeate.contracts.history.HistoryFailure.quote;

import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.history.HistoryFailure.Reason;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.profile.MaintenanceItem;
import dev.permeate.history.async.Steps;
import dev.permeate.history.journal.AlarmCounts;
import dev.permeate.history.journal.EventJournal;
import dev.permeate.history.maintenance.DueItems;
import dev.permeate.history.maintenance.ServiceLog;
import dev.permeate.history.membrane.Membranes;
import dev.permeate.history.report.ProductionReport;
import dev.permeate.history.runs.RunLog;
import dev.permeate.history.samples.Catalogue;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks that a query's units exist, and hands it to the part of history that answers it. */
@Singleton
final class Queries {
    private final FleetSource fleet;
    private final Catalogue catalogue;
    private final ValuePages values;
    private final EventJournal journal;
    private final AlarmCounts alarms;
    private final RunLog runs;
    private final Membranes membranes;
    private final DueItems maintenance;
    private final ServiceLog services;
    private final ProductionReport production;

    Queries(
            FleetSource fleet,
            Catalogue catalogue,
            ValuePages values,
            EventJournal journal,
            AlarmCounts alarms,
            RunLog runs,
            Membranes membranes,
            DueItems maintenance,
            ServiceLog services,
            ProductionReport production) {
        this.production = production;
        this.fleet = fleet;
        this.catalogue = catalogue;
        this.values = values;
        this.journal = journal;
        this.alarms = alarms;
        this.runs = runs;
        this.membranes = membranes;
        this.maintenance = maintenance;
        this.services = services;
    }

    Uni<?> answer(HistoryQuery query) {
        if (query instanceof HistoryQuery.Values asked) {
            return checkUnit(asked.unit()).chain(() -> values.read(asked));
        }
        if (query instanceof HistoryQuery.Events asked) {
            return checkUnits(asked.units()).chain(() -> journal.read(asked));
        }
        if (query instanceof HistoryQuery.Alarms asked) {
            return checkUnits(asked.units()).chain(() -> alarms.statistics(asked));
        }
        if (query instanceof HistoryQuery.Production asked) {
            return checkUnits(asked.units()).chain(() -> production.read(asked));
        }
        if (query instanceof HistoryQuery.Runs asked) {
            return checkUnit(asked.unit()).chain(() -> runs.read(asked.unit(), asked.slice()));
        }
        if (query instanceof HistoryQuery.Membrane asked) {
            return checkMembrane(asked.unit()).chain(() -> membranes.health(asked.unit()));
        }
        if (query instanceof HistoryQuery.MaintenanceDue asked) {
            return checkUnit(asked.unit()).chain(() -> maintenance.read(asked.unit(), asked.limit()));
        }
        if (query instanceof HistoryQuery.MaintenanceDone done) {
            return checkUnit(done.unit())
                    .chain(() -> services.add(itemOf(done), done))
                    .chain(() -> maintenance.read(done.unit(), HistoryQuery.MaintenanceDue.DEFAULT_LIMIT));
        }
        HistoryQuery.ResetMembrane reset = (HistoryQuery.ResetMembrane) query;
        return checkMembrane(reset.unit())
                .chain(() -> membranes.reset(reset))
                .chain(() -> membranes.health(reset.unit()));
    }

    private Uni<Void> checkUnits(HistoryQuery.@Nullable Units units) {
        return units != null && units.mustExist() ? Steps.each(units.ids(), this::checkUnit) : Steps.done();
    }

    /** A unit that has left the fleet is known for as long as anything of it is stored. */
    private Uni<Void> checkUnit(String unit) {
        if (fleet.current().unit(unit).isPresent()) {
            return Steps.done();
        }
        return catalogue
                .unitKey(unit)
                .chain(key -> key.isPresent() ? Uni.createFrom().item(true) : journal.mentions(unit))
                .chain(known ->
                        known ? Steps.done() : fail(Reason.UNKNOWN_UNIT, "There is no unit " + quote(unit) + "."));
    }

    private Uni<Void> checkMembrane(String unit) {
        return fleet.current()
                        .unit(unit)
                        .filter(known -> known.profile().runs() == null)
                        .isPresent()
                ? fail(Reason.NO_MEMBRANE, "The unit " + quote(unit) + " is no watermaker.")
                : checkUnit(unit);
    }

    private MaintenanceItem itemOf(HistoryQuery.MaintenanceDone done) {
        List<MaintenanceItem> items = fleet.current()
                .unit(done.unit())
                .map(unit -> unit.profile().maintenance())
                .orElse(List.of());
        List<String> ids = items.stream().map(MaintenanceItem::id).toList();
        if (!ids.contains(done.item())) {
            throw new QueryException(
                    Reason.UNKNOWN_ITEM,
                    "There is no maintenance item " + quote(done.item()) + ". This unit has "
                            + (ids.isEmpty() ? "none" : String.join(", ", ids)) + ".");
        }
        return items.get(ids.indexOf(done.item()));
    }

    private static Uni<Void> fail(Reason reason, String detail) {
        return Uni.createFrom().failure(new QueryException(reason, detail));
    }
}
