package dev.permeate.poller.outbox;

import dev.permeate.bus.clock.Skew;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.poller.spool.LostRecords;
import dev.permeate.poller.spool.OutgoingRecord;
import dev.permeate.poller.spool.Spool;
import dev.permeate.poller.spool.SpooledRecord;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.producer.Producer;
import org.jboss.logging.Logger;

/**
 * Decides where each snapshot and event goes. While Kafka keeps up they go straight there; while it does not, to the
 * spool. When it is back, the last minute goes first and in order, then live data, and older records between those.
 */
final class RecordRouter {
    static final long MOST_BYTES_IN_MEMORY = 8 << 20;

    private static final Logger LOG = Logger.getLogger(RecordRouter.class);
    private static final Duration LIVE = Duration.ofMinutes(1);

    /** A record dated later than this is from before the clock was set back, and may be of any age. */
    private static final Duration AHEAD = Skew.MOST;

    private static final Duration SYNC_EVERY = Duration.ofMillis(500);

    /** At most this many spooled bytes are with the producer at once, so that live data never waits behind more. */
    private static final long REPLAY_WINDOW = 512 << 10;

    private final ProducerSource producers;
    private final Spool spool;
    private final LostRecords losses;
    private final UnacknowledgedRecords unacknowledged;
    private final Clock clock;
    private final LongSupplier nanos;

    /** Records that are newer than any in the spool. They wait here beyond one round only if the disk refuses them. */
    private final Deque<OutgoingRecord> fresh = new ArrayDeque<>();

    private final Deque<SpooledRecord> replay = new ArrayDeque<>();
    private long freshBytes;
    private long lastSync;
    private volatile boolean live;

    RecordRouter(ProducerSource producers, Spool spool, LostRecords losses, Clock clock, LongSupplier nanos) {
        this.producers = producers;
        this.spool = spool;
        this.losses = losses;
        this.unacknowledged = new UnacknowledgedRecords(spool, losses, nanos);
        this.clock = clock;
        this.nanos = nanos;
        this.lastSync = nanos.getAsLong();
    }

    void add(OutgoingRecord record) {
        fresh.add(record);
        freshBytes += record.size();
    }

    /** Does what can be done without waiting. */
    void round() {
        unacknowledged.settle();
        if (unacknowledged.failure() != null || unacknowledged.bytes() > 2 * MOST_BYTES_IN_MEMORY) {
            LOG.warnf(
                    "Scans go to the spool until Kafka takes them again: %s",
                    Objects.requireNonNullElse(unacknowledged.failure(), "it is too slow"));
            fallBackToSpool();
        }
        Producer<String, byte[]> producer = producers.producer();
        if (producer == null) {
            if (live) {
                // The producer is being replaced. What is spooled meanwhile must go ahead of live data afterwards.
                fallBackToSpool();
            }
            losses.keepShowing();
        } else if (!live) {
            catchUp(producer);
        }
        if (producer != null && live) {
            sendLive(producer);
        } else {
            spoolFresh();
        }
        if (nanos.getAsLong() - lastSync >= SYNC_EVERY.toNanos()) {
            lastSync = nanos.getAsLong();
            if (live) {
                // Copies of slow records are kept in short files, so that a crash has few of them sent twice.
                spool.seal();
            } else {
                spool.sync();
            }
        }
    }

    private void catchUp(Producer<String, byte[]> producer) {
        while (!live && hasRoom()) {
            if (replay.isEmpty()) {
                long now = clock.millis();
                replay.addAll(spool.takeRecent(now - LIVE.toMillis(), now + AHEAD.toMillis()));
            }
            if (replay.isEmpty()) {
                live = true;
            } else {
                resend(producer, Topic.SNAPSHOTS);
            }
        }
    }

    private void sendLive(Producer<String, byte[]> producer) {
        long now = clock.millis();
        while (!fresh.isEmpty() && unacknowledged.failure() == null) {
            OutgoingRecord record = takeFresh();
            boolean recent = record.millis() >= now - LIVE.toMillis() && record.millis() <= now + AHEAD.toMillis();
            unacknowledged.send(producer, topic(record, recent ? Topic.SNAPSHOTS : Topic.BACKFILL), record, null);
        }
        if (unacknowledged.isEmpty()) {
            spool.clearFailure();
        }
        // Bounded, so that a Kafka that answers at once cannot keep this loop from the next live snapshot.
        long sent = 0;
        while (hasRoom() && sent < REPLAY_WINDOW && (!replay.isEmpty() || replay.addAll(spool.takeBacklog()))) {
            sent += resend(producer, Topic.BACKFILL);
        }
    }

    private boolean hasRoom() {
        return unacknowledged.failure() == null && unacknowledged.bytes() < REPLAY_WINDOW;
    }

    private int resend(Producer<String, byte[]> producer, Topic<Snapshot> forSnapshots) {
        SpooledRecord spooled = replay.remove();
        unacknowledged.send(producer, topic(spooled.record(), forSnapshots), spooled.record(), spooled);
        return spooled.record().size();
    }

    private static Topic<?> topic(OutgoingRecord record, Topic<Snapshot> forSnapshots) {
        return record.kind() == OutgoingRecord.Kind.EVENT ? Topic.EVENTS : forSnapshots;
    }

    private void spoolFresh() {
        while (!fresh.isEmpty() && spool.append(fresh.element(), false) != null) {
            takeFresh();
        }
        while (freshBytes > MOST_BYTES_IN_MEMORY) {
            takeFresh();
            losses.add(LostRecords.Cause.NO_ROOM, 1);
        }
    }

    private OutgoingRecord takeFresh() {
        OutgoingRecord record = fresh.remove();
        freshBytes -= record.size();
        return record;
    }

    /** Drops the producer, and takes back whatever Kafka has not acknowledged, to be spooled or sent again. */
    private void fallBackToSpool() {
        producers.reset();
        List<OutgoingRecord> unsaved = unacknowledged.abandon();
        for (int i = unsaved.size() - 1; i >= 0; i--) {
            fresh.addFirst(unsaved.get(i));
            freshBytes += unsaved.get(i).size();
        }
        replay.clear();
        spool.rewind();
        live = false;
    }

    /** Whether new records go straight to Kafka. */
    boolean live() {
        return live;
    }

    boolean replaying() {
        return !replay.isEmpty();
    }

    boolean awaitsKafka() {
        return !unacknowledged.isEmpty();
    }

    /** Leaves on disk whatever Kafka has not acknowledged. */
    void close() {
        fallBackToSpool();
        spoolFresh();
        losses.add(LostRecords.Cause.NO_ROOM, fresh.size());
        spool.close();
    }
}
