package dev.permeate.gateway.application.command;

import dev.permeate.bus.kafka.Worker;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.CommandChange;
import dev.permeate.gateway.application.access.Allowance;
import dev.permeate.gateway.application.access.JournalText;
import dev.permeate.gateway.application.outgoing.Emitters;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/**
 * Journals the commands that the gateway refuses itself, which never reach the orchestrator. One reason to refuse is
 * that Kafka is away, so each entry is kept in memory until Kafka has it.
 */
@Singleton
final class RefusalJournal {
    static final int BURST = 100;
    static final int MAX_KEPT = 10_000;

    private static final Logger LOG = Logger.getLogger(RefusalJournal.class);
    private static final Duration PAUSE = Duration.ofMillis(200);
    private static final int MAX_NAME_CHARS = 100;
    private static final int MAX_REASON_CHARS = 500;

    /** Stops have an allowance of their own, so that no flood of other requests hides one. */
    private record Writer(String user, boolean stop) {}

    private final Queue<Event> kept = new ArrayBlockingQueue<>(MAX_KEPT);
    private final Function<Event, Future<?>> kafka;
    private final Clock clock;
    private final Allowance allowance;
    private final Counter journalled;
    private final Counter leftOut;
    private final Worker worker = new Worker("refusal-journal", this::deliverAlways);

    @Inject
    RefusalJournal(Emitters emitters, MeterRegistry metrics, Clock clock) {
        this(emitters::send, metrics, clock, System::nanoTime);
    }

    RefusalJournal(Function<Event, Future<?>> kafka, MeterRegistry metrics, Clock clock, LongSupplier nanos) {
        this.kafka = kafka;
        this.clock = clock;
        this.allowance = new Allowance(BURST, Duration.ofSeconds(1), nanos);
        this.journalled = metrics.counter("permeate.gateway.refusals", "journalled", "true");
        this.leftOut = metrics.counter("permeate.gateway.refusals", "journalled", "false");
    }

    void start(@Observes StartupEvent event) {
        worker.start();
    }

    void stop(@Observes ShutdownEvent event) {
        worker.close();
    }

    /** Runs the checks and gives their result. If they refuse the attempt, the refusal is journalled and thrown on. */
    <T> T check(CommandAttempt attempt, Supplier<T> checks) {
        try {
            return checks.get();
        } catch (RefusedException e) {
            refused(attempt, e.refusal());
            throw e;
        }
    }

    void refused(CommandAttempt attempt, Refusal refusal) {
        // A missing role is journalled already, as an access event.
        if (refusal instanceof Refusal.Forbidden) {
            return;
        }
        boolean allowed =
                allowance.take(new Writer(attempt.user(), attempt.name().equals(Command.STOP)));
        (allowed && kept.offer(event(attempt, refusal)) ? journalled : leftOut).increment();
    }

    /** Sends what is kept, oldest first, until Kafka fails to take one. History stores an id once, so a repeat is harmless. */
    void deliver() throws InterruptedException {
        try {
            for (Event event = kept.peek(); event != null; event = kept.peek()) {
                kafka.apply(event).get();
                kept.remove();
            }
        } catch (ExecutionException e) {
            LOG.debugf("%d refusals wait for Kafka: %s", kept.size(), e.getCause());
        }
    }

    private void deliverAlways(BooleanSupplier running) throws InterruptedException {
        while (running.getAsBoolean()) {
            Thread.sleep(PAUSE.toMillis());
            deliver();
        }
    }

    private Event event(CommandAttempt attempt, Refusal refusal) {
        String id = UUID.randomUUID().toString();
        String name = JournalText.brief(attempt.name(), MAX_NAME_CHARS);
        String what = (name + " " + JournalText.brief(attempt.target(), MAX_NAME_CHARS)).strip();
        String reason = JournalText.brief(refusal.message(), MAX_REASON_CHARS) + ".";
        return Event.of(
                "refusal:" + id,
                attempt.unit(),
                clock.instant(),
                attempt.user(),
                "Command " + what + ": refused. " + reason,
                new CommandChange(id, name, CommandChange.Outcome.REFUSED, reason));
    }
}
