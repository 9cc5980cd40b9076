package dev.permeate.history.database;

import dev.permeate.contracts.history.Span;
import dev.permeate.history.async.Steps;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAdjuster;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The time partitions of one table, each named after its first day, such as {@code scan_20260301}. */
public final class Partitions {
    private final HistoryDatabase database;
    private final String table;
    private final Period length;
    private final TemporalAdjuster firstDay;
    private final Set<LocalDate> known = ConcurrentHashMap.newKeySet();

    public record Partition(String name, Span span) {}

    private Partitions(HistoryDatabase database, String table, Period length, TemporalAdjuster firstDay) {
        this.database = database;
        this.table = table;
        this.length = length;
        this.firstDay = firstDay;
    }

    public static Partitions ofScans(HistoryDatabase database) {
        return new Partitions(database, "scan", Period.ofDays(1), day -> day);
    }

    public static Partitions ofSummaries(HistoryDatabase database) {
        return new Partitions(database, "summary", Period.ofMonths(1), TemporalAdjusters.firstDayOfMonth());
    }

    /** Creates the partition for this time if there is none. */
    public Uni<Void> ensure(long time) {
        LocalDate start = Sql.time(time).toLocalDate().with(firstDay);
        if (known.contains(start)) {
            return Steps.done();
        }
        Partition partition = startingOn(start);
        return database.inTransaction(sql -> sql.run(
                                "select 1 from pg_advisory_xact_lock(hashtext($1))", "permeate " + table)
                        .chain(() -> all(sql))
                        .chain(existing -> existing.contains(partition) ? Steps.done() : create(sql, partition)))
                .invoke(() -> known.add(start));
    }

    /** Attaching a new table, unlike creating it as a partition, does not have to wait for an analyst's long query. */
    private Uni<Void> create(Sql sql, Partition partition) {
        Instant from = Instant.ofEpochMilli(partition.span().from());
        Instant to = Instant.ofEpochMilli(partition.span().to());
        return sql.run("create table " + partition.name() + " (like " + table + " including all)")
                .chain(() -> sql.run("alter table %s attach partition %s for values from ('%s') to ('%s')"
                        .formatted(table, partition.name(), from, to)));
    }

    /** Call this after a failed insert, because retention may have dropped a partition that was known to exist. */
    public void forget() {
        known.clear();
    }

    /** Oldest first. */
    public Uni<List<Partition>> all(Sql sql) {
        return sql.list(
                row -> startingOn(LocalDate.parse(row.getString(0), DateTimeFormatter.BASIC_ISO_DATE)), """
                select right(relname, 8) from pg_inherits join pg_class on pg_class.oid = inhrelid
                where inhparent = to_regclass($1) and relname ~ '_[0-9]{8}$' order by 1""", table);
    }

    private Partition startingOn(LocalDate start) {
        return new Partition(
                table + "_" + start.format(DateTimeFormatter.BASIC_ISO_DATE),
                new Span(millis(start), millis(start.plus(length))));
    }

    private static long millis(LocalDate day) {
        return day.atStartOfDay(ZoneOffset.UTC).toInstant().toEpochMilli();
    }
}
