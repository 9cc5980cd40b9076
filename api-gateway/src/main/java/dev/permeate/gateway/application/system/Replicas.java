package dev.permeate.gateway.application.system;

import dev.permeate.contracts.message.Heartbeat;
import dev.permeate.contracts.message.Named;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The service replicas that have been heard from. Silence is timed by the steady clock, whatever their clocks say. */
public final class Replicas {
    /** Five heartbeats. */
    static final Duration LOST_AFTER = Heartbeat.PERIOD.multipliedBy(5);

    static final Duration FORGOTTEN_AFTER = Duration.ofMinutes(5);

    public enum State implements Named {
        READY,
        UNREADY,
        STOPPED,
        LOST
    }

    /**
     * @param state {@code lost} when its heartbeats stop
     * @param time of its last heartbeat
     * @param lag in records
     * @param skewMs how far its clock is ahead of the Kafka broker's
     */
    public record Replica(
            String service,
            String instance,
            State state,
            Instant time,
            @Nullable Long lag,
            @Nullable Long spoolBytes,
            @Nullable Long skewMs,
            Map<String, Long> figures,
            List<String> problems) {

        Replica withProblems(List<String> others) {
            return new Replica(service, instance, state, time, lag, spoolBytes, skewMs, figures, others);
        }
    }

    private record Heard(Heartbeat heartbeat, long received) {}

    private final Map<String, Heard> latest = new ConcurrentHashMap<>();

    void accept(Heartbeat heartbeat, long now) {
        latest.put(heartbeat.key(), new Heard(heartbeat, now));
        latest.values().removeIf(heard -> now - heard.received() > FORGOTTEN_AFTER.toMillis());
    }

    /** By service, then instance. */
    List<Replica> at(long now) {
        return new TreeMap<>(latest)
                .values().stream().map(heard -> replica(heard, now)).toList();
    }

    /** With the latest heard last, since a gateway that restarts may come back under another name and address. */
    List<Heartbeat.OpcUaEndpoint> opcUaEndpoints() {
        return latest.values().stream()
                .sorted(Comparator.comparingLong(Heard::received))
                .flatMap(heard -> Stream.ofNullable(heard.heartbeat().opcua()))
                .toList();
    }

    private static Replica replica(Heard heard, long now) {
        Heartbeat beat = heard.heartbeat();
        boolean silent = now - heard.received() > LOST_AFTER.toMillis();
        State state = switch (beat.state()) {
            case READY -> silent ? State.LOST : State.READY;
            case UNREADY -> silent ? State.LOST : State.UNREADY;
            case STOPPED -> State.STOPPED;
        };
        Map<String, Long> figures = beat.figures();
        return new Replica(
                beat.service(),
                beat.instance(),
                state,
                beat.time(),
                figures.get("lag"),
                figures.get("spool_bytes"),
                figures.get("clock_skew_ms"),
                figures,
                beat.problems());
    }
}
