package dev.permeate.history.maintenance;

import dev.permeate.contracts.history.HistoryQuery.MaintenanceDone;
import dev.permeate.contracts.history.Maintenance.LoggedService;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.CommandChange;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.profile.MaintenanceItem;
import dev.permeate.history.async.Steps;
import dev.permeate.history.database.HistoryDatabase;
import dev.permeate.history.database.Sql;
import dev.permeate.history.database.StorableText;
import dev.permeate.history.journal.EventJournal;
import dev.permeate.history.membrane.Membranes;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Keeps what was done to each unit, for good. */
@Singleton
public final class ServiceLog {
    private static final String SELECT = "select id, item, time, user_name, note from service_entry where unit = $1 ";
    private static final String NEWEST_FIRST = " order by time desc, key desc limit ";

    /** The same report again within this time, with no run since, is a retry. */
    private static final Duration RETRY_WITHIN = Duration.ofMinutes(10);

    private final HistoryDatabase database;
    private final EventJournal journal;
    private final Clock clock;

    ServiceLog(HistoryDatabase database, EventJournal journal, Clock clock) {
        this.database = database;
        this.journal = journal;
        this.clock = clock;
    }

    Uni<List<LoggedService>> newest(String unit, int limit) {
        return database.list(ServiceLog::read, SELECT + NEWEST_FIRST + "$2", unit, (long) limit);
    }

    /** An entry from a clock that was far ahead would hide all later ones, so it is passed over. */
    Uni<Optional<LoggedService>> lastDone(String unit, String item) {
        long tomorrow = clock.millis() + Duration.ofDays(1).toMillis();
        return database.first(
                ServiceLog::read,
                SELECT + "and item = $2 and time < $3" + NEWEST_FIRST + 1,
                unit,
                item,
                Sql.time(tomorrow));
    }

    /** When history first heard of the unit. It is stored, so that it stays when those records are removed. */
    Uni<Instant> start(String unit) {
        String note = """
                insert into maintenance_start values ($1, least($2,
                    (select min(time) from event where unit = $1),
                    (select min(started) from run where unit = $1),
                    (select min(started) from purged_use where unit = $1)))
                on conflict (unit) do update set time = excluded.time where excluded.time < maintenance_start.time""";
        return database.run(note, unit, Sql.time(clock.millis()))
                .chain(() -> database.one(
                        row -> Instant.ofEpochMilli(Sql.millis(row, 0)),
                        "select time from maintenance_start where unit = $1",
                        unit));
    }

    /** The event is stored first, so that the log has nothing that the journal never showed. Both have the same id. */
    public Uni<Void> add(MaintenanceItem item, MaintenanceDone done) {
        Instant now = Instant.ofEpochMilli(clock.millis());
        String user = StorableText.storable(done.user());
        String note = done.note() == null ? null : StorableText.storable(done.note());
        return idOf(done, user, note, now)
                .map(id -> new LoggedService(id, item.id(), Objects.requireNonNullElse(done.time(), now), user, note))
                // Of two copies that come at once, one fails on the event's key, and then finds it stored.
                .call(entry -> journal.store(List.of(event(done, item, entry, now)))
                        .onFailure()
                        .retry()
                        .atMost(1))
                .chain(entry -> database.inTransaction(sql -> store(sql, done.unit(), item, entry, now)));
    }

    /** A retry gets the id of the first attempt, whether that was stored, is still under way, or failed half-way. */
    private Uni<String> idOf(MaintenanceDone done, String user, @Nullable String note, Instant now) {
        if (done.key() != null) {
            return Uni.createFrom().item(idFrom(done, "key", done.key()));
        }
        if (done.time() != null) {
            return Uni.createFrom().item(idFrom(done, "time", done.time(), note));
        }
        String previous = """
                select id, user_name = $3 and note is not distinct from $4 and time = recorded and recorded between $5 and $6
                    and not exists (select from run where unit = $1 and started > entry.time)
                from service_entry entry where unit = $1 and item = $2 order by key desc limit 1""";
        return database.first(
                        row -> row.getBoolean(1) ? row.getString(0) : idFrom(done, "after", row.getString(0), note),
                        previous,
                        done.unit(),
                        done.item(),
                        user,
                        note,
                        Sql.time(now.minus(RETRY_WITHIN).toEpochMilli()),
                        Sql.time(now.plus(RETRY_WITHIN).toEpochMilli()))
                .map(id -> id.orElseGet(() -> idFrom(done, "first", note)));
    }

    private static String idFrom(MaintenanceDone done, @Nullable Object... more) {
        return UUID.nameUUIDFromBytes(Json.write(List.of(done.unit(), done.item(), done.user(), Arrays.asList(more))))
                .toString();
    }

    private static Event event(MaintenanceDone done, MaintenanceItem item, LoggedService entry, Instant now) {
        String message = "Maintenance was done" + (done.time() == null ? "" : " at " + done.time()) + ": "
                + item.label() + (entry.note() == null ? "" : " (" + entry.note() + ")");
        return Event.of(
                entry.id(),
                done.unit(),
                now,
                entry.user(),
                message,
                new CommandChange(entry.id(), "maintenance_done", CommandChange.Outcome.DONE, null));
    }

    private static Uni<Void> store(Sql sql, String unit, MaintenanceItem item, LoggedService entry, Instant now) {
        String insert = """
                insert into service_entry (id, unit, item, time, recorded, user_name, note)
                values ($1, $2, $3, $4, $5, $6, $7) on conflict (id) do nothing""";
        return sql.count(
                        insert,
                        entry.id(),
                        unit,
                        entry.item(),
                        Sql.time(entry.time().toEpochMilli()),
                        Sql.time(now.toEpochMilli()),
                        entry.user(),
                        entry.note())
                .chain(added -> added > 0 && item.cleansMembrane()
                        ? Membranes.noteCleaning(sql, unit, entry.time(), entry.user())
                        : Steps.done());
    }

    private static LoggedService read(Row row) {
        return new LoggedService(
                row.getString(0),
                row.getString(1),
                Instant.ofEpochMilli(Sql.millis(row, 2)),
                row.getString(3),
                row.getString(4));
    }
}
