package dev.permeate.systemtests.drill;

import dev.permeate.simulator.PanelButton;
import dev.permeate.simulator.Phase;
import dev.permeate.systemtests.drill.judge.Goal;
import dev.permeate.systemtests.drill.judge.Order;
import dev.permeate.systemtests.drill.judge.Order.Answer;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.Waiting;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps one unit busy over HTTP. It chooses by looking at the machine, and notes all that it asks and is told. */
final class Operator {
    static final Duration LOOK_EVERY = Duration.ofMillis(500);

    /** By then a start or a skip that got no answer has made its first write, or never may. */
    private static final Duration DOUBT = Duration.ofSeconds(13);

    /** Longer than a stop can wait: a whole initialisation and a few faults. */
    static final Duration GIVE_UP = Duration.ofMinutes(2);

    private final Witness unit;
    private final Http http;
    private final Random random;
    private Instant lastObeyed = Instant.MIN;

    record Sent(Order order, String id) {}

    Operator(Witness unit, Http http, long seed) {
        this.unit = unit;
        this.http = http;
        this.random = new Random(seed);
    }

    /** Works until a command that was sent after the last fault is done. False if none is in time. */
    boolean work(CompletableFuture<Instant> faultsOver) {
        while (!faultsOver.isDone() || lastObeyed.isBefore(faultsOver.join())) {
            if (faultsOver.isDone() && Instant.now().isAfter(faultsOver.join().plus(GIVE_UP))) {
                return false;
            }
            Waiting.sleep(Schedule.between(random, 300, 3000));
            act(unit.plc().state().phase(), random.nextInt(100));
        }
        return true;
    }

    private void act(Phase phase, int dice) {
        switch (phase) {
            case STANDBY -> {
                Sent start = send("start");
                if (dice < 25 && start.order().answer() == Answer.ACCEPTED) {
                    Waiting.sleep(Schedule.between(random, 0, 6000));
                    follow(send("stop"));
                }
                follow(start);
            }
            case PRIMING, INITIALISING -> follow(send(dice < 75 ? "skip" : "stop"));
            case PRODUCING -> {
                if (dice < 25) {
                    unit.plc().press(PanelButton.STOP);
                } else {
                    follow(send("stop"));
                }
            }
            case FLUSHING -> {
                if (dice < 30) {
                    follow(send("stop"));
                }
            }
            default -> {} // Between two steps, which the PLC leaves by itself.
        }
    }

    /** A target as the API takes it. */
    static Map<String, Object> until(Goal goal) {
        Double gallons = goal.gallons();
        return gallons != null
                ? Map.of("gallons", gallons)
                : Map.of("duration", Objects.requireNonNull(goal.production()).toSeconds() + "s");
    }

    Sent send(String name) {
        return send(name, null);
    }

    /** With no answer, a stop is sent again under its key. So is every other start or skip; the rest are left to expire. */
    Sent send(String name, @Nullable Goal goal) {
        Map<String, Object> body = goal == null ? Map.of("name", name) : Map.of("name", name, "until", until(goal));
        Http keyed = http.header("Idempotency-Key", UUID.randomUUID().toString());
        boolean insists = name.equals("stop") || random.nextBoolean();
        int mode = unit.plc().mode();
        List<Instant> tries = new ArrayList<>();
        while (true) {
            tries.add(Instant.now());
            Optional<Http.Reply> reply = attempt(() -> keyed.post(unit.path() + "/commands", body));
            int status = reply.map(Http.Reply::status).orElse(0);
            if (status == 202) {
                return new Sent(
                        new Order(name, tries, mode, Answer.ACCEPTED, goal),
                        reply.orElseThrow().json().path("id").asText());
            }
            // A 503 speaks only for its own try: the gateway may have given it without asking about an earlier one.
            if (status == 409 || (status == 503 && tries.size() == 1)) {
                return new Sent(new Order(name, tries, mode, Answer.REFUSED, goal), "");
            }
            if (!insists || Instant.now().isAfter(tries.get(0).plus(DOUBT.multipliedBy(2)))) {
                Waiting.sleep(DOUBT);
                return new Sent(new Order(name, tries, mode, Answer.IN_DOUBT, goal), "");
            }
            Waiting.sleep(LOOK_EVERY);
        }
    }

    /** Waits for its end, and leaves the noting of it to the caller. */
    Order await(Sent sent) {
        Order order = sent.order();
        Instant limit = Instant.now().plus(GIVE_UP);
        while (order.answer() == Answer.ACCEPTED
                && order.end() == null
                && Instant.now().isBefore(limit)) {
            Waiting.sleep(LOOK_EVERY);
            order = endOf(sent.id()).map(order::ending).orElse(order);
        }
        return order;
    }

    Order follow(Sent sent) {
        Order order = await(sent);
        unit.note(order);
        if (order.endedAs("done") && order.asked().isAfter(lastObeyed)) {
            lastObeyed = order.asked();
        }
        return order;
    }

    Optional<Order.End> endOf(String id) {
        return attempt(() -> http.get(unit.path() + "/commands/" + id))
                .filter(reply -> reply.status() == 200)
                .map(Http.Reply::json)
                .map(command -> new Order.End(
                        Instant.now(),
                        command.path("status").asText(),
                        command.path("reason").asText(""),
                        unit.plc().state().phase()))
                .filter(end -> !Set.of("running", "waiting").contains(end.status()));
    }

    static Optional<Http.Reply> attempt(Supplier<Http.Reply> request) {
        try {
            return Optional.of(request.get());
        } catch (UncheckedIOException gatewayDown) {
            return Optional.empty();
        }
    }
}
