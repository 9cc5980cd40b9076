package dev.permeate.history.retention;

import dev.permeate.contracts.load.Durations;
import dev.permeate.history.settings.HistorySettings;
import io.quarkus.runtime.Startup;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How long each kind of record is kept, as the time before which it may go. */
@Startup
@Singleton
public final class Retention {
    /** Nothing is stored from before this, so a clock that has been reset is noticed. */
    private static final long EARLIEST = Instant.parse("2000-01-01T00:00:00Z").toEpochMilli();

    private static final Duration FOREVER = ChronoUnit.MILLENNIA.getDuration();
    private static final Duration MAX_AHEAD = Duration.ofDays(30);

    private final Clock clock;
    private final Duration raw;
    private final Duration summaries;
    private final Duration events;
    private final Duration runs;
    private volatile @Nullable ClockHistory clockHistory;

    @Inject
    Retention(Clock clock, HistorySettings settings) {
        this(
                clock,
                settings.keep().raw(),
                settings.keep().summaries(),
                settings.keep().events(),
                settings.keep().runs());
    }

    public Retention(Clock clock, String raw, String summaries, String events, String runs) {
        this.clock = clock;
        this.raw = read("RAW", raw);
        this.summaries = read("SUMMARIES", summaries);
        this.events = read("EVENTS", events);
        this.runs = read("RUNS", runs);
        if (this.summaries.compareTo(this.raw) < 0) {
            throw new IllegalArgumentException("PERMEATE_HISTORY_KEEP_SUMMARIES (" + summaries
                    + ") must be at least PERMEATE_HISTORY_KEEP_RAW (" + raw + ")");
        }
    }

    private static Duration read(String kind, String text) {
        try {
            Duration kept = text.strip().equalsIgnoreCase("forever") ? FOREVER : Durations.parse(text);
            if (kept.isZero() || kept.isNegative()) {
                throw new IllegalArgumentException("it must be longer than nothing");
            }
            return kept;
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "PERMEATE_HISTORY_KEEP_" + kind + " takes a duration such as 30d, or forever: " + e.getMessage(),
                    e);
        }
    }

    /** False until the database has told how the clock went before this start. */
    public boolean knowsClockHistory() {
        return clockHistory != null;
    }

    void follow(ClockHistory latest) {
        clockHistory = latest;
    }

    long rawSince() {
        return since(raw);
    }

    long summariesSince() {
        return since(summaries);
    }

    long eventsSince() {
        return since(events);
    }

    long runsSince() {
        return since(runs);
    }

    /** @throws IllegalArgumentException if a scan of this time is too old even for the summaries, or too far ahead */
    public void checkScanTime(Instant time) {
        check(time, summariesSince());
    }

    /** @throws IllegalArgumentException if no event can have happened then */
    public void checkEventTime(Instant time) {
        check(time, EARLIEST);
    }

    private void check(Instant time, long since) {
        if (time.isBefore(Instant.ofEpochMilli(since))) {
            throw new IllegalArgumentException(
                    "its time, " + time + ", is before " + Instant.ofEpochMilli(since) + ", where history begins");
        }
        if (time.isAfter(Instant.ofEpochMilli(present().latest()).plus(MAX_AHEAD))) {
            throw new IllegalArgumentException(
                    "its time, " + time + ", is more than " + MAX_AHEAD.toDays() + " days ahead");
        }
    }

    private long since(Duration kept) {
        return Math.max(EARLIEST, present().ago(kept.toMillis()));
    }

    private ClockHistory present() {
        ClockHistory known = clockHistory;
        return known == null ? new ClockHistory(clock.millis(), List.of()) : known.at(clock.millis());
    }
}
