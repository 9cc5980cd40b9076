package dev.permeate.history.database;

import dev.permeate.contracts.history.Slice;
import io.quarkus.hibernate.reactive.panache.PanacheQuery;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the entities of one {@link Slice}. They need a time and a {@code serial}. */
public final class SliceQuery {
    /** @param next null on the last page */
    public record Found<E>(List<E> rows, Slice.@Nullable Position next) {}

    private SliceQuery() {}

    /** Gives the end of an HQL condition, with its order, and adds the parameters that it names. */
    public static String hql(Slice slice, String time, Map<String, Object> parameters) {
        parameters.put("since", Instant.ofEpochMilli(slice.range().from()));
        parameters.put("until", Instant.ofEpochMilli(slice.range().to()));
        String condition = time + " >= :since and " + time + " < :until";
        if (slice.after() != null) {
            parameters.put("lastTime", Instant.ofEpochMilli(slice.after().time()));
            parameters.put("lastSerial", slice.after().serial());
            condition +=
                    " and (" + time + ", serial) " + (slice.newestFirst() ? "<" : ">") + " (:lastTime, :lastSerial)";
        }
        String direction = slice.newestFirst() ? " desc" : "";
        return condition + " order by " + time + direction + ", serial" + direction;
    }

    /** Reads one row more than the limit, to learn whether there is a next page. */
    public static <E> Uni<Found<E>> read(PanacheQuery<E> query, int limit, Function<E, Slice.Position> position) {
        return query.range(0, limit)
                .list()
                .map(rows -> rows.size() <= limit
                        ? new Found<>(rows, null)
                        : new Found<>(rows.subList(0, limit), position.apply(rows.get(limit - 1))));
    }
}
