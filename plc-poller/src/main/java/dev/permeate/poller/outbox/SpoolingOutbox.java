package dev.permeate.poller.outbox;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.kafka.Worker;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.message.Diagnostics;
import dev.permeate.poller.spool.LostRecords;
import dev.permeate.poller.spool.OutgoingRecord;
import dev.permeate.poller.spool.Spool;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;

/** Takes snapshots and events from any thread, at once, and sees that they reach Kafka sooner or later. */
public final class SpoolingOutbox implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(SpoolingOutbox.class);
    private static final Duration SHUTDOWN_WAIT = Duration.ofSeconds(1);
    private static final long IDLE_MILLIS = 50;
    private static final long REPLAYING_MILLIS = 2;
    private static final int UNITS_A_MILLISECOND = 150;
    private static final int LONGEST_GATHERING_MILLIS = 20;
    private static final int MOST_DIAGNOSTICS = 5000;

    private final BlockingQueue<OutgoingRecord> incoming = new LinkedBlockingQueue<>();
    private final AtomicLong incomingBytes = new AtomicLong();
    private final BlockingQueue<Diagnostics> diagnostics = new LinkedBlockingQueue<>(MOST_DIAGNOSTICS);
    private final Worker worker = new Worker("outbox", this::run);
    private final IntSupplier units;
    private final LostRecords losses;
    private final Spool spool;
    private final KafkaProducerSource producers;
    private final RecordRouter router;

    /** @param units how many this poller is scanning */
    public SpoolingOutbox(Path folder, long limit, Kafka kafka, IntSupplier units, Clock clock) throws IOException {
        losses = new LostRecords(System::nanoTime);
        spool = new Spool(folder, limit, folder.toFile()::getUsableSpace, losses);
        producers = new KafkaProducerSource(kafka);
        this.units = units;
        router = new RecordRouter(producers, spool, losses, clock, System::nanoTime);
    }

    public void start(Vitals vitals) {
        vitals.aliveWhile(worker::alive);
        vitals.figure("spool_bytes", spool::bytes);
        vitals.figure("spool_dropped", losses::total);
        vitals.figure("spooling", () -> router.live() ? 0 : 1);
        vitals.problems(spool::problems);
        vitals.problems(losses::problems);
        producers.start();
        worker.start();
    }

    public void send(OutgoingRecord record) {
        // This much piles up only if the outbox's thread is stuck on a disk that hangs.
        if (incomingBytes.get() > 2 * RecordRouter.MOST_BYTES_IN_MEMORY) {
            losses.add(LostRecords.Cause.NO_ROOM, 1);
        } else {
            incomingBytes.addAndGet(record.size());
            incoming.add(record);
        }
    }

    /** Diagnostics are never spooled, and the oldest are dropped if too many wait, since newer ones follow. */
    public void send(Diagnostics latest) {
        while (!diagnostics.offer(latest)) {
            diagnostics.poll();
        }
    }

    private void run(BooleanSupplier running) throws InterruptedException {
        while (running.getAsBoolean()) {
            round(router.replaying() ? REPLAYING_MILLIS : IDLE_MILLIS);
        }
        long deadline = System.nanoTime() + SHUTDOWN_WAIT.toNanos();
        do {
            round(REPLAYING_MILLIS);
        } while (router.awaitsKafka() && deadline - System.nanoTime() > 0);
        router.close();
    }

    private void round(long waitMillis) throws InterruptedException {
        OutgoingRecord first = incoming.poll(waitMillis, TimeUnit.MILLISECONDS);
        if (first != null) {
            gather();
            List<OutgoingRecord> records = new ArrayList<>(List.of(first));
            incoming.drainTo(records);
            for (OutgoingRecord record : records) {
                incomingBytes.addAndGet(-record.size());
                router.add(record);
            }
        }
        router.round();
        sendDiagnostics();
    }

    /** Every request wakes the broker and each reader, so the scans of a large fleet wait a little to share one. */
    private void gather() throws InterruptedException {
        TimeUnit.MILLISECONDS.sleep(Math.min(units.getAsInt() / UNITS_A_MILLISECOND, LONGEST_GATHERING_MILLIS));
    }

    private void sendDiagnostics() {
        Producer<String, byte[]> producer = producers.producer();
        try {
            // A send that is done at once has failed, perhaps after blocking. The rest then wait for the next round.
            boolean taken = true;
            while (producer != null && taken && !diagnostics.isEmpty()) {
                taken = !producer.send(Publisher.record(diagnostics.remove())).isDone();
            }
        } catch (KafkaException | IllegalStateException e) {
            LOG.debug("Diagnostics were not sent", e);
        }
    }

    @Override
    public void close() {
        worker.close();
        producers.close();
    }
}
