package dev.permeate.history.maintenance;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.history.CleaningForecast;
import dev.permeate.contracts.history.FilterTrend;
import dev.permeate.contracts.history.Maintenance.DueBy;
import dev.permeate.contracts.history.Maintenance.ItemStatus;
import dev.permeate.contracts.history.Maintenance.LoggedService;
import dev.permeate.contracts.history.Maintenance.State;
import dev.permeate.contracts.history.Maintenance.Wear;
import dev.permeate.contracts.history.MembraneHealth;
import dev.permeate.contracts.profile.MaintenanceItem;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What has happened since an item was last done, from which it follows whether it is due.
 *
 * @param filter null unless the item is a filter
 * @param membrane null unless the item is to clean it
 */
record ItemEvidence(
        Instant since,
        @Nullable LoggedService lastDone,
        RunTotals.Use use,
        @Nullable FilterTrend filter,
        @Nullable MembraneHealth membrane) {
    private static final double SOON_SHARE = 0.9;
    private static final Duration SOON = Duration.ofDays(30);
    private static final double DAY_MILLIS = Duration.ofDays(1).toMillis();

    ItemStatus judge(MaintenanceItem item, Unit unit, Instant now) {
        Wear days = wear(
                Duration.between(since, now).toMillis() / DAY_MILLIS,
                item.days().of(unit.parameters()));
        Map<DueBy, Wear> measures = new EnumMap<>(Map.of(DueBy.DAYS, days));
        if (unit.profile().runs() != null) {
            measures.put(DueBy.HOURS, wear(use.hours(), item.hours().of(unit.parameters())));
            measures.put(DueBy.GALLONS, wear(use.gallons(), item.gallons().of(unit.parameters())));
        }
        List<DueBy> dueBy = new ArrayList<>(measures.keySet().stream()
                .filter(by -> reaches(measures.get(by), 1))
                .toList());
        String warning = forecastWithin(now.plus(SOON));
        if (membrane != null && membrane.status() == MembraneHealth.State.CLEAN) {
            dueBy.add(DueBy.MEMBRANE);
            warning = membrane.advice();
        }
        if (filter != null && filter.status() == FilterTrend.State.CLOGGING) {
            dueBy.add(DueBy.FEED_PRESSURE);
            warning = clogging(filter);
        }
        boolean soon = warning != null || measures.values().stream().anyMatch(wear -> reaches(wear, SOON_SHARE));
        return new ItemStatus(
                item.id(),
                item.label(),
                item.advice(),
                !dueBy.isEmpty() ? State.DUE : soon ? State.DUE_SOON : State.OK,
                dueBy,
                warning,
                since,
                lastDone,
                measures.get(DueBy.HOURS),
                measures.get(DueBy.GALLONS),
                days,
                filter);
    }

    private @Nullable String forecastWithin(Instant soon) {
        CleaningForecast forecast = membrane == null ? null : membrane.forecast();
        return forecast != null && forecast.date() != null && !forecast.date().isAfter(soon) ? forecast.advice() : null;
    }

    private static String clogging(FilterTrend filter) {
        String unit = filter.unit().isEmpty() ? "" : " " + filter.unit();
        Double change = filter.changePercent();
        String pressure = change != null && change < -1
                ? String.format(
                        Locale.ROOT,
                        "has fallen from %.1f%s to %.1f%s",
                        filter.baseline(),
                        unit,
                        filter.current(),
                        unit)
                : String.format(Locale.ROOT, "is only %.1f%s", filter.current(), unit);
        return "Feed pressure " + pressure + ". The filter is clogging, or the supply is weak.";
    }

    /** Rounded, so that the figure shown and the status agree. A clock that was set back gives no negative use. */
    private static Wear wear(double used, double limit) {
        return new Wear(Math.round(Math.max(0, used) * 1000) / 1000.0, limit > 0 ? limit : null);
    }

    private static boolean reaches(@Nullable Wear wear, double share) {
        return wear != null && wear.limit() != null && wear.used() >= share * wear.limit();
    }
}
