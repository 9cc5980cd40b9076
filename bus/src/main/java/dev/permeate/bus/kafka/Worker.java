package dev.permeate.bus.kafka;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.WakeupException;
import org.jboss.logging.Logger;

/** A thread that runs a job, and runs it again whenever it fails, until it is closed. */
public final class Worker implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Worker.class);
    private static final Duration GRACE = Duration.ofSeconds(3);

    /** Work that goes on while {@code running} is true, which it should ask at least once a second. */
    @FunctionalInterface
    public interface Job {
        void run(BooleanSupplier running) throws InterruptedException;
    }

    private final Thread thread;
    private volatile boolean running = true;

    public Worker(String name, Job job) {
        thread = new Thread(() -> repeat(name, job), name);
        thread.setDaemon(true);
    }

    public Worker start() {
        thread.start();
        return this;
    }

    /** False only if an Error has ended the thread. */
    public boolean alive() {
        return !running || thread.getState() != Thread.State.TERMINATED;
    }

    private void repeat(String name, Job job) {
        try {
            while (running) {
                try {
                    job.run(() -> running);
                } catch (InterruptException e) {
                    return;
                } catch (WakeupException e) {
                    LOG.infof("%s starts over with a new consumer", name);
                } catch (KafkaException e) {
                    LOG.warnf("%s starts over: %s", name, e);
                    Thread.sleep(500);
                } catch (RuntimeException e) {
                    LOG.errorf(e, "%s starts over", name);
                    Thread.sleep(1000);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Ends a job that has nothing to finish, without waiting for it. */
    void abandon() {
        running = false;
        thread.interrupt();
    }

    @Override
    public void close() {
        running = false;
        try {
            thread.join(GRACE.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        thread.interrupt();
    }
}
