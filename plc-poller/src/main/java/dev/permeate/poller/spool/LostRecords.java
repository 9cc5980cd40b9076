package dev.permeate.poller.spool;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/** What never reached Kafka and never will, and why. Each kind of loss stays in health for a while. */
public final class LostRecords {
    private static final Logger LOG = Logger.getLogger(LostRecords.class);
    private static final Duration SHOWN_FOR = Duration.ofMinutes(10);

    public enum Cause {
        LIMIT("The spool reached its limit, so its oldest records were dropped"),
        DAMAGE("Torn or damaged records in the spool were skipped"),
        NO_ROOM("Records were dropped because neither Kafka nor the disk would take them"),
        REJECTED("Records were dropped because they are too large for Kafka");

        private final String sentence;

        Cause(String sentence) {
            this.sentence = sentence;
        }
    }

    private record Tally(long count, long shownSince) {}

    private final Map<Cause, Tally> tallies = new ConcurrentHashMap<>();
    private final LongSupplier nanos;

    /** @param nanos a monotonic clock */
    public LostRecords(LongSupplier nanos) {
        this.nanos = nanos;
    }

    public synchronized void add(Cause cause, long records) {
        if (records > 0) {
            if (!shown(cause)) {
                LOG.warn(cause.sentence);
            }
            tallies.put(cause, new Tally(count(cause) + records, nanos.getAsLong()));
        }
    }

    /** Health travels through Kafka, so the time for which a loss is shown starts again while Kafka is away. */
    public synchronized void keepShowing() {
        tallies.replaceAll((cause, tally) -> shown(cause) ? new Tally(tally.count, nanos.getAsLong()) : tally);
    }

    public long count(Cause cause) {
        Tally tally = tallies.get(cause);
        return tally == null ? 0 : tally.count;
    }

    public long total() {
        return tallies.values().stream().mapToLong(Tally::count).sum();
    }

    public List<String> problems() {
        return Stream.of(Cause.values())
                .filter(this::shown)
                .map(cause -> cause.sentence + " (" + count(cause) + " so far).")
                .toList();
    }

    private boolean shown(Cause cause) {
        Tally tally = tallies.get(cause);
        return tally != null && nanos.getAsLong() - tally.shownSince < SHOWN_FOR.toNanos();
    }
}
