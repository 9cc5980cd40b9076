package dev.permeate.history.database;

import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.RowSet;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs statements, either on the pool or within one transaction. Each fails with a {@link DatabaseException} if
 * PostgreSQL refuses it or takes too long.
 */
@FunctionalInterface
public interface Sql {
    Uni<RowSet<Row>> rows(String statement, @Nullable Object... arguments);

    default Uni<Void> run(String statement, @Nullable Object... arguments) {
        return rows(statement, arguments).replaceWithVoid();
    }

    /** How many rows the statement gave or changed. */
    default Uni<Integer> count(String statement, @Nullable Object... arguments) {
        return rows(statement, arguments).map(RowSet::rowCount);
    }

    default <T> Uni<List<T>> list(Function<Row, T> reader, String statement, @Nullable Object... arguments) {
        return rows(statement, arguments).map(rows -> {
            List<T> all = new ArrayList<>(rows.size());
            rows.forEach(row -> all.add(reader.apply(row)));
            return all;
        });
    }

    default <T> Uni<Optional<T>> first(Function<Row, T> reader, String statement, @Nullable Object... arguments) {
        return list(reader, statement, arguments).map(all -> all.stream().findFirst());
    }

    /** For a statement that always gives a row. */
    default <T> Uni<T> one(Function<Row, T> reader, String statement, @Nullable Object... arguments) {
        return first(reader, statement, arguments).map(Optional::orElseThrow);
    }

    static OffsetDateTime time(long millis) {
        return Instant.ofEpochMilli(millis).atOffset(ZoneOffset.UTC);
    }

    static long millis(Row row, int column) {
        return row.getOffsetDateTime(column).toInstant().toEpochMilli();
    }
}
