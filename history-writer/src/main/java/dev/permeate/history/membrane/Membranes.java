package dev.permeate.history.membrane;

import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.MembraneHealth;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.CommandChange;
import dev.permeate.contracts.sequence.MembraneThresholds;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.history.database.HistoryDatabase;
import dev.permeate.history.database.Sql;
import dev.permeate.history.database.StorableText;
import dev.permeate.history.journal.EventJournal;
import dev.permeate.history.runs.LogWriter;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/** Reads membrane health from the run log, and keeps each unit's baseline reset. */
@Singleton
public final class Membranes {
    private static final long RUNS_FOR_A_BASELINE = 40;
    private static final String STORE_RESET = """
            insert into membrane_reset values ($1, $2, $3)
            on conflict (unit) do update set time = excluded.time, user_name = excluded.user_name""";

    private final HistoryDatabase database;
    private final LogWriter log;
    private final EventJournal journal;
    private final FleetSource fleet;
    private final Clock clock;

    Membranes(HistoryDatabase database, LogWriter log, EventJournal journal, FleetSource fleet, Clock clock) {
        this.database = database;
        this.log = log;
        this.journal = journal;
        this.fleet = fleet;
        this.clock = clock;
    }

    public Uni<MembraneHealth> health(String unit) {
        return log.refresh(unit).chain(() -> healthAsLogged(unit));
    }

    /** For a caller that has just brought the run log up to date. */
    public Uni<MembraneHealth> healthAsLogged(String unit) {
        return database.first(
                        row -> new MembraneHealth.Reset(Instant.ofEpochMilli(Sql.millis(row, 0)), row.getString(1)),
                        "select time, user_name from membrane_reset where unit = $1",
                        unit)
                .chain(reset -> measured(unit)
                        .map(runs -> MembraneAdvice.of(unit, reset.orElse(null), runs, thresholds(unit))));
    }

    /** The baselines of many units at once, for those that have one. Each is found among its unit's first measured runs. */
    public Uni<Map<String, Double>> baselines(String[] units) {
        Map<String, Double> baselines = new HashMap<>();
        return database.rows("""
                        select wanted, array(
                            select flow_per_psi from run
                            where unit = wanted and flow_per_psi > 0 and started >= coalesce(reset.time, '-infinity')
                            order by started, key limit $2)
                        from unnest($1::text[]) as wanted left join membrane_reset reset on reset.unit = wanted""", units, RUNS_FOR_A_BASELINE)
                .invoke(rows -> rows.forEach(row -> {
                    Baseline baseline = Baseline.none(thresholds(row.getString(0)));
                    for (double flow : row.getArrayOfDoubles(1)) {
                        baseline = baseline.after(new MeasuredRun("", Instant.EPOCH, flow, null, null));
                    }
                    Optional.ofNullable(baseline.flowPerPsi()).ifPresent(flow -> baselines.put(row.getString(0), flow));
                }))
                .replaceWith(baselines);
    }

    /** The ids of the baseline's runs, and of the one for which cleaning is advised. */
    public Uni<List<String>> runsBehindAdvice(String unit) {
        return measured(unit).map(runs -> {
            Baseline baseline = Baseline.none(thresholds(unit));
            for (MeasuredRun run : runs) {
                baseline = baseline.after(run);
            }
            return Stream.concat(baseline.runs().stream(), Stream.ofNullable(baseline.fouled()))
                    .map(MeasuredRun::id)
                    .toList();
        });
    }

    /** A unit that has left the fleet is judged by the usual thresholds. */
    private MembraneThresholds thresholds(String unit) {
        return fleet.current()
                .unit(unit)
                .map(known -> known.profile().runs())
                .map(RunModel::membrane)
                .orElse(MembraneThresholds.DEFAULT);
    }

    private Uni<List<MeasuredRun>> measured(String unit) {
        return database.list(
                row -> new MeasuredRun(
                        row.getString(0),
                        Instant.ofEpochMilli(Sql.millis(row, 1)),
                        row.getDouble(2),
                        row.getDouble(3),
                        row.getDouble(4)),
                """
                select id, started, flow_per_psi, steady_tds, celsius from run
                where unit = $1 and flow_per_psi is not null
                and started >= coalesce((select time from membrane_reset where unit = $1), '-infinity')
                order by started, key""",
                unit);
    }

    /** Resets the baseline for a cleaning that the caller has journalled, unless it has been reset since that time. */
    public static Uni<Void> noteCleaning(Sql sql, String unit, Instant time, String user) {
        return sql.run(
                STORE_RESET + " where membrane_reset.time < excluded.time", unit, Sql.time(time.toEpochMilli()), user);
    }

    /** The event is stored first, so that there is never a reset that the journal does not show. */
    public Uni<Void> reset(HistoryQuery.ResetMembrane reset) {
        String id = UUID.randomUUID().toString();
        Instant now = clock.instant();
        Instant from = Objects.requireNonNullElse(reset.from(), now);
        Event event = Event.of(
                id,
                reset.unit(),
                now,
                reset.user(),
                "The membrane's baseline was reset, to count runs from " + from,
                new CommandChange(id, "membrane_reset", CommandChange.Outcome.DONE, null));
        return journal.store(List.of(event))
                .chain(() -> database.run(
                        STORE_RESET, reset.unit(), Sql.time(from.toEpochMilli()), StorableText.storable(reset.user())));
    }
}
