package dev.permeate.contracts.history;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.permeate.contracts.message.Event;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One question to history-writer. It names no caller, so whoever sends it has already checked who may see the answer.
 * Each constructor throws an {@link IllegalArgumentException} for a query that is out of bounds.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(name = "values", value = HistoryQuery.Values.class),
    @JsonSubTypes.Type(name = "events", value = HistoryQuery.Events.class),
    @JsonSubTypes.Type(name = "alarms", value = HistoryQuery.Alarms.class),
    @JsonSubTypes.Type(name = "runs", value = HistoryQuery.Runs.class),
    @JsonSubTypes.Type(name = "production", value = HistoryQuery.Production.class),
    @JsonSubTypes.Type(name = "membrane", value = HistoryQuery.Membrane.class),
    @JsonSubTypes.Type(name = "reset_membrane", value = HistoryQuery.ResetMembrane.class),
    @JsonSubTypes.Type(name = "maintenance", value = HistoryQuery.MaintenanceDue.class),
    @JsonSubTypes.Type(name = "maintenance_done", value = HistoryQuery.MaintenanceDone.class)
})
public sealed interface HistoryQuery {
    /** Where a query is posted. The reply has the status 200 and the result, or 422 and a {@link HistoryFailure}. */
    String PATH = "/queries";

    /**
     * A unit's values, as a {@link ValuePage}.
     *
     * @param tags empty for every tag of the profile
     * @param buckets null for raw values
     * @param start the {@code next} of the page before; null for the first page
     * @param limit the most points of one tag
     * @param newestFirst whether raw values are read from the end of the range
     */
    record Values(
            String unit,
            List<String> tags,
            Span range,
            @Nullable Buckets buckets,
            @Nullable Long start,
            int limit,
            boolean newestFirst)
            implements HistoryQuery {
        /** The most points on a page, of all its tags together. */
        public static final int MAX_POINTS = 50_000;

        public Values {
            checkBounds(range, limit, MAX_POINTS);
            check(start == null || (buckets == null ? range.contains(start) : start >= 0), "start");
            check(buckets == null || !newestFirst, "order");
        }

        public Values(
                String unit,
                List<String> tags,
                Span range,
                @Nullable Buckets buckets,
                @Nullable Long start,
                int limit) {
            this(unit, tags, range, buckets, start, limit, false);
        }

        public Values startingAt(long next) {
            return new Values(unit, tags, range, buckets, next, limit, newestFirst);
        }
    }

    /**
     * How values are aggregated.
     *
     * @param ignore a number that stands for no value, such as a stopped timer's 65535
     * @param gaps whether each point says for how long its bucket had no Good value
     * @param zone if the interval is whole days, the buckets begin at midnight there; null for buckets of equal length
     */
    record Buckets(
            long intervalMs,
            Aggregate aggregate,
            @Nullable Number ignore,
            boolean gaps,
            @Nullable ZoneId zone) {
        public static final Duration MIN_INTERVAL = Duration.ofMillis(100);
        public static final Duration MAX_INTERVAL = Duration.ofDays(3660);

        public Buckets {
            check(intervalMs >= MIN_INTERVAL.toMillis() && intervalMs <= MAX_INTERVAL.toMillis(), "interval");
        }

        public Buckets(long intervalMs, Aggregate aggregate, @Nullable Number ignore, boolean gaps) {
            this(intervalMs, aggregate, ignore, gaps, null);
        }
    }

    /**
     * The units that a query is limited to.
     *
     * @param mustExist whether a unit that history does not know fails the query, or is passed over
     */
    record Units(List<String> ids, boolean mustExist) {}

    /**
     * The journal, as an {@link EventPage}.
     *
     * @param units null for all
     * @param search words that each event must have
     */
    record Events(@Nullable Units units, Set<Event.Kind> kinds, String search, Slice slice) implements HistoryQuery {
        public static final int MAX_LIMIT = 5000;
        public static final int MAX_SEARCH_CHARS = 100;

        public Events {
            checkBounds(slice.range(), slice.limit(), MAX_LIMIT);
            check(search.length() <= MAX_SEARCH_CHARS, "search");
        }
    }

    /**
     * How often alarms came, as {@link AlarmStatistics}.
     *
     * @param units null for all
     */
    record Alarms(@Nullable Units units, Span range, int limit) implements HistoryQuery {
        public static final int MAX_LIMIT = 100;

        public Alarms {
            checkBounds(range, limit, MAX_LIMIT);
        }
    }

    /** The runs that started in the range, as a {@link RunPage}. */
    record Runs(String unit, Slice slice) implements HistoryQuery {
        public static final int MAX_LIMIT = 500;

        public Runs {
            checkBounds(slice.range(), slice.limit(), MAX_LIMIT);
        }
    }

    /**
     * What each unit made in each period, as a {@link ProductionPage}.
     *
     * @param units null for all
     * @param after the {@code next} of the page before; null for the first page
     */
    record Production(
            @Nullable Units units,
            Span range,
            ReportPeriod period,
            ZoneId zone,
            @Nullable String after) implements HistoryQuery {
        public static final int MAX_PERIODS = 1100;

        public Production {
            checkBounds(range, 1, 1);
            check(fits(range, period), "range");
        }

        public static boolean fits(Span range, ReportPeriod period) {
            return range.length()
                    <= period.unit().getDuration().multipliedBy(MAX_PERIODS).toMillis();
        }

        public Production following(String unit) {
            return new Production(units, range, period, zone, unit);
        }
    }

    /** A unit's {@link MembraneHealth}. */
    record Membrane(String unit) implements HistoryQuery {}

    /**
     * Begins a new baseline, journals that in the user's name, and gives the new {@link MembraneHealth}.
     *
     * @param from runs that start from then on count; null for now
     */
    record ResetMembrane(String unit, @Nullable Instant from, String user) implements HistoryQuery {}

    /**
     * A unit's {@link Maintenance}.
     *
     * @param limit the most entries of the service log
     */
    record MaintenanceDue(String unit, int limit) implements HistoryQuery {
        public static final int DEFAULT_LIMIT = 100;
        public static final int MAX_LIMIT = 5000;

        public MaintenanceDue {
            check(limit >= 1 && limit <= MAX_LIMIT, "limit");
        }
    }

    /**
     * Adds to the service log, journals that in the user's name, and gives the new {@link Maintenance}.
     *
     * @param time when the job was done; null for now
     * @param key the same key from the same user for the same item gives the same entry
     */
    record MaintenanceDone(
            String unit,
            String item,
            String user,
            @Nullable String note,
            @Nullable Instant time,
            @Nullable String key) implements HistoryQuery {
        public static final int MAX_NOTE_CHARS = 500;

        public MaintenanceDone {
            check(note == null || note.length() <= MAX_NOTE_CHARS, "note");
            check(time == null || Span.ALL.contains(time.toEpochMilli()), "time");
        }
    }

    private static void checkBounds(Span range, int limit, int maxLimit) {
        check(!range.isEmpty() && range.equals(range.within(Span.ALL)), "range");
        check(limit >= 1 && limit <= maxLimit, "limit");
    }

    private static void check(boolean inBounds, String name) {
        if (!inBounds) {
            throw new IllegalArgumentException("the query's " + name + " is out of bounds");
        }
    }
}
