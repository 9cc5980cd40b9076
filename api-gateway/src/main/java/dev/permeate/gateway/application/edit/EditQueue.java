package dev.permeate.gateway.application.edit;

import dev.permeate.bus.kafka.NotSentException;
import dev.permeate.contracts.load.Fault;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.gateway.application.refusal.Refusal;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;

/** Makes changes of settings one at a time, on a thread of its own, and turns their failures into refusals. */
public final class EditQueue {
    private static final int MAX_WAITING = 32;
    private static final int MAX_FAULTS_SHOWN = 50;

    /** Its caller may have given up by then, and a change must not come as a surprise later. */
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(15);

    private final ExecutorService thread;

    public EditQueue(String name) {
        thread = new ThreadPoolExecutor(0, 1, 1, TimeUnit.MINUTES, new ArrayBlockingQueue<>(MAX_WAITING), task -> {
            Thread made = new Thread(task, name);
            made.setDaemon(true);
            return made;
        });
    }

    public <T> Uni<T> run(Callable<T> change) {
        return Uni.createFrom().emitter(result -> {
            long queued = System.nanoTime();
            try {
                thread.execute(() -> {
                    try {
                        if (System.nanoTime() - queued > LONGEST_WAIT.toNanos()) {
                            throw new NotSentException("the changes before this one took too long");
                        }
                        result.complete(change.call());
                    } catch (Exception e) {
                        result.fail(refusalFor(e));
                    }
                });
            } catch (RejectedExecutionException e) {
                result.fail(new Refusal.RateLimited("busy", MAX_WAITING + " changes are waiting already").exception());
            }
        });
    }

    private static Throwable refusalFor(Exception failure) {
        if (failure instanceof InvalidFileException invalid) {
            List<Fault> faults = invalid.faults();
            String shown =
                    faults.stream().limit(MAX_FAULTS_SHOWN).map(Fault::toString).collect(Collectors.joining("\n"));
            int more = faults.size() - MAX_FAULTS_SHOWN;
            return new Refusal.Invalid("invalid_fleet", shown + (more > 0 ? "\nand " + more + " more faults" : ""))
                    .exception();
        } else if (failure instanceof NotSentException) {
            return new Refusal.Unavailable("not_sent", "Nothing was changed: " + failure.getMessage()).exception();
        } else if (failure instanceof TimeoutException || failure instanceof InterruptedException) {
            return new Refusal.OutcomeUnknown(
                            "outcome_unknown",
                            "Kafka did not confirm the change in time. Look whether it was made before you try again")
                    .exception();
        }
        return failure;
    }
}
