package dev.permeate.bus.clock;

import java.io.File;
import java.net.URISyntaxException;
import java.security.CodeSource;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** What health says of the clock: that it differs from the broker's, or that it cannot be right. */
public final class ClockProblems implements Supplier<List<String>> {
    /**
     * No release is older than this. It is used when a build has dated its files earlier, as reproducible builds do.
     */
    private static final Instant EARLIEST = Instant.parse("2025-01-01T00:00:00Z");

    /** The files' dates may be off, since an archive can be unpacked in another time zone than it was made in. */
    private static final Duration BEFORE_BUILD = Duration.ofDays(2);

    /** A GPS receiver whose week number has rolled over is 19.6 years out. */
    private static final Duration AFTER_BUILD = Duration.ofDays(15 * 365);

    private final SharedClock clock;
    private final Instant built;

    public ClockProblems(SharedClock clock) {
        this(clock, programDate());
    }

    ClockProblems(SharedClock clock, Instant programDate) {
        this.clock = clock;
        this.built = programDate.isBefore(EARLIEST) ? EARLIEST : programDate;
    }

    @Override
    public List<String> get() {
        List<String> problems = new ArrayList<>();
        long skew = clock.skewMillis();
        if (Math.abs(skew) > SharedClock.MAX_SKEW_MILLIS) {
            problems.add("Clock skew: this host is " + Math.abs(skew) + " ms " + (skew > 0 ? "ahead of" : "behind")
                    + " the Kafka broker, so the service goes by the broker's clock. Synchronise the two");
        }
        Instant now = clock.instant();
        if (now.isBefore(built.minus(BEFORE_BUILD)) || now.isAfter(built.plus(AFTER_BUILD))) {
            problems.add("The clock is wrong: it says " + day(now) + ", and this program's files are dated "
                    + day(built) + ". Control still works, but the records get the wrong time. Set the clock");
        }
        return problems;
    }

    private static String day(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC).toString();
    }

    private static Instant programDate() {
        CodeSource source = ClockProblems.class.getProtectionDomain().getCodeSource();
        try {
            return source == null
                    ? EARLIEST
                    : Instant.ofEpochMilli(new File(source.getLocation().toURI()).lastModified());
        } catch (URISyntaxException | IllegalArgumentException e) {
            return EARLIEST;
        }
    }
}
