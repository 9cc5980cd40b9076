package dev.permeate.gateway.application.edit;

import dev.permeate.bus.kafka.NotSentException;
import dev.permeate.bus.kafka.Worker;
import dev.permeate.bus.revision.RevisionPublisher;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jboss.logging.Logger;

/** Looks often whether a file has been edited, and publishes the edit. While Kafka is away, the edit waits in the file. */
public final class FilePublishing {
    private static final Logger LOG = Logger.getLogger(FilePublishing.class);
    private static final Duration PERIOD = Duration.ofMillis(200);

    private FilePublishing() {}

    /** The worker has yet to be started. */
    public static Worker worker(String name, RevisionPublisher publisher, BooleanSupplier wanted) {
        return new Worker(name, running -> {
            while (running.getAsBoolean()) {
                if (wanted.getAsBoolean()) {
                    publishIfPossible(publisher);
                }
                Thread.sleep(PERIOD.toMillis());
            }
        });
    }

    public static void publishIfPossible(RevisionPublisher publisher) throws InterruptedException {
        try {
            if (publisher.obstacle().isEmpty()) {
                publisher.publishFile();
            }
        } catch (NotSentException | TimeoutException e) {
            LOG.infof("An edit of a file is published later: %s", e.getMessage());
        }
    }
}
