package dev.permeate.systemtests.drill;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.simulator.PanelButton;
import dev.permeate.simulator.Phase;
import dev.permeate.systemtests.drill.Operator.Sent;
import dev.permeate.systemtests.drill.judge.Goal;
import dev.permeate.systemtests.drill.judge.Order;
import dev.permeate.systemtests.drill.judge.Span;
import dev.permeate.systemtests.drill.judge.UnattendedLog.Booking;
import dev.permeate.systemtests.drill.judge.UnattendedLog.LockOut;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.Waiting;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Leaves one unit's runs to schedules and targets, and locks it out at awkward moments. It hurries runs on with skips. */
final class UnattendedOperator {
    private static final DateTimeFormatter TIME_OF_DAY =
            DateTimeFormatter.ofPattern("HH:mm:ss").withZone(ZoneOffset.UTC);

    /** Old schedules stay for a while, so that one has the chance to run twice. */
    private static final int SCHEDULES_KEPT = 4;

    private enum Errand {
        SCHEDULED_START,
        START_WITH_TARGET,
        SCHEDULE_AND_LOCK_OUT,
        FLUSH,
        TARGET_DURING_THE_RUN,
        START_AND_LOCK_OUT,
        SCHEDULED_FLUSH
    }

    private final Witness unit;
    private final Http http;
    private final Random random;
    private final Operator operator;
    private final CompletableFuture<Instant> faultsOver;
    private int turn;
    private int booked;
    private boolean flushing;
    private Instant errandEnded = Instant.now();

    /** @param firstTurn different for each unit, so that even a short drill has every errand */
    UnattendedOperator(Witness unit, Http http, long seed, int firstTurn, CompletableFuture<Instant> faultsOver) {
        this.unit = unit;
        this.http = http;
        this.random = new Random(seed);
        this.operator = new Operator(unit, http, random.nextLong());
        this.turn = firstTurn;
        this.faultsOver = faultsOver;
    }

    /** As {@link Operator#work}. Its last command leaves no stop owed, so nothing is written while the evidence is taken. */
    boolean work() {
        while (!faultsOver.isDone()) {
            Waiting.sleep(Schedule.between(random, 300, 1500));
            if (!faultsOver.isDone()) {
                act(unit.plc().state().phase());
            }
        }
        Instant over = faultsOver.join();
        while (Instant.now().isBefore(over.plus(Operator.GIVE_UP))) {
            Phase phase = unit.plc().state().phase();
            String name = phase == Phase.STANDBY ? "start" : phase == Phase.INITIALISING ? "skip" : "stop";
            if (operator.follow(operator.send(name)).endedAs("done") && !name.equals("skip")) {
                return true;
            }
            Waiting.sleep(Operator.LOOK_EVERY);
        }
        return false;
    }

    private void act(Phase phase) {
        switch (phase) {
            case STANDBY -> {
                run(Errand.values()[turn++ % Errand.values().length]);
                errandEnded = Instant.now();
            }
            case PRIMING, INITIALISING -> {
                // Initialisation is sometimes left to run, so that a target is met where no stop is documented.
                if (!flushing && (phase == Phase.PRIMING || turn % 4 != 0)) {
                    operator.follow(operator.send("skip"));
                }
            }
            case PRODUCING -> {
                // The judge will find the run that nothing ended. The drill goes on meanwhile.
                if (Instant.now().isAfter(errandEnded.plus(Operator.GIVE_UP))) {
                    unit.plc().press(PanelButton.STOP);
                }
            }
            default -> {} // The PLC goes on by itself.
        }
    }

    private void run(Errand errand) {
        flushing = errand == Errand.FLUSH || errand == Errand.SCHEDULED_FLUSH;
        switch (errand) {
            case SCHEDULED_START -> awaitOutcome(book(goal()));
            case SCHEDULED_FLUSH -> awaitOutcome(book(null));
            case START_WITH_TARGET -> operator.follow(operator.send("start", goal()));
            case FLUSH -> operator.follow(operator.send("flush"));
            case TARGET_DURING_THE_RUN -> startAndThenSetATarget();
            case SCHEDULE_AND_LOCK_OUT -> {
                Booking booking = book(goal());
                Waiting.sleep(Schedule.between(random, 0, 8000));
                lockOutDuring(() -> awaitOutcome(booking));
            }
            case START_AND_LOCK_OUT -> {
                Sent start = operator.send("start", goal());
                Waiting.sleep(Schedule.between(random, 0, 5000));
                lockOutDuring(() -> operator.follow(start));
            }
        }
    }

    /** At the drill's speed a gallon takes about 12 s. */
    private Goal goal() {
        return random.nextBoolean()
                ? Goal.ofGallons((2 + random.nextInt(6)) / 10.0)
                : Goal.ofProduction(Duration.ofSeconds(2L + random.nextInt(6)));
    }

    private void startAndThenSetATarget() {
        Sent start = operator.send("start");
        Order order = operator.await(start);
        Goal goal = goal();
        while (order.answer() != Order.Answer.REFUSED
                && order.goal() == null
                && unit.plc().state().phase() != Phase.STANDBY
                && !faultsOver.isDone()) {
            // It is refused until Permeate has seen the run.
            if (insist("PUT", "/run/until", Operator.until(goal)) == 200) {
                order = order.towards(goal.confirmedAt(Instant.now()));
            }
            Waiting.sleep(Operator.LOOK_EVERY);
        }
        unit.note(order);
    }

    private Booking book(@Nullable Goal goal) {
        if (booked >= SCHEDULES_KEPT) {
            insist("DELETE", "/schedules/s" + (booked - SCHEDULES_KEPT), null);
        }
        Instant due = Instant.now().plusSeconds(3L + random.nextInt(3)).truncatedTo(ChronoUnit.SECONDS);
        Booking booking = new Booking("s" + booked++, due, goal, Booking.UNDECIDED);
        Map<String, Object> body =
                new HashMap<>(Map.of("command", booking.command(), "at", TIME_OF_DAY.format(due), "zone", "UTC"));
        if (goal != null) {
            body.put("until", Operator.until(goal));
        }
        require("/schedules/" + booking.id(), body);
        return booking;
    }

    /** Until the schedule has sent nothing, or its command has ended. */
    private void awaitOutcome(Booking booking) {
        String result = Booking.UNDECIDED;
        while (Instant.now().isBefore(booking.due().plus(Operator.GIVE_UP))) {
            Waiting.sleep(Operator.LOOK_EVERY);
            JsonNode status = statusOf(booking).orElse(null);
            if (status == null) {
                continue;
            }
            JsonNode last = status.path("last");
            if (last.hasNonNull("result")) {
                result = last.path("result").asText();
                if (!result.equals("started")
                        || operator.endOf(last.path("command_id").asText()).isPresent()) {
                    break;
                }
            } else if (Instant.parse(status.path("next").asText()).isAfter(booking.due())
                    && !Instant.parse(status.path("saved").asText()).isBefore(booking.due())) {
                result = Booking.TOO_LATE;
                break;
            }
        }
        unit.note(new Booking(booking.id(), booking.due(), booking.goal(), result));
    }

    private Optional<JsonNode> statusOf(Booking booking) {
        return Operator.attempt(() -> http.get(unit.path() + "/schedules"))
                .filter(reply -> reply.status() == 200)
                .flatMap(reply -> StreamSupport.stream(
                                reply.json().path("schedules").spliterator(), false)
                        .filter(status -> status.path("id").asText().equals(booking.id()))
                        .findAny());
    }

    private void lockOutDuring(Runnable wait) {
        Instant asked = Instant.now();
        require("/service", Map.of("state", "locked_out", "reason", "The drill"));
        Instant confirmed = Instant.now();
        wait.run();
        if (!faultsOver.isDone()) {
            // Long enough for an abandoned start's pulse to show, if it were sent after all.
            Waiting.sleep(Duration.ofSeconds(3));
        }
        if (unit.plc().state().phase() == Phase.STANDBY) {
            operator.follow(operator.send("start", goal()));
        }
        Instant lifting = Instant.now();
        require("/service", Map.of("state", "in_service"));
        unit.note(new LockOut(new Span(asked, Instant.now()), new Span(confirmed, lifting)));
    }

    private void require(String path, Object body) {
        int status = insist("PUT", path, body);
        if (status / 100 != 2) {
            throw new AssertionError("PUT " + unit.path() + path + " " + body + " got " + status);
        }
    }

    /** Sends it until the answer is definite, and gives that status. */
    private int insist(String method, String path, @Nullable Object body) {
        return Waiting.value(() -> "an answer to " + method + " " + unit.path() + path, Operator.GIVE_UP, () -> {
            Optional<Integer> status = Operator.attempt(() -> http.send(method, unit.path() + path, body))
                    .map(Http.Reply::status)
                    .filter(code -> code < 500);
            if (status.isEmpty()) {
                Waiting.sleep(Operator.LOOK_EVERY);
            }
            return status;
        });
    }
}
