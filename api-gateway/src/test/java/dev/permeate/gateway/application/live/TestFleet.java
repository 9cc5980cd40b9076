package dev.permeate.gateway.application.live;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.bus.clock.SharedClock;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.message.UnitAlarms;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.gateway.rest.http.ApiJson;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A live fleet with a clock that moves only when told to, fed as the topics would feed it. */
public final class TestFleet extends Clock {
    public static final String AURORA = "aurora";
    public static final String BOREAS = "boreas";

    private static final String FILE = """
            units:
              - {id: aurora, host: aurora.example}
              - {id: boreas, host: boreas.example}
            """;

    private Instant now = Instant.parse("2026-03-01T12:00:00Z");
    private long steppedMillis;
    private final SteadyClock steady = new SteadyClock(() -> new SharedClock.Reading(now, "test", steppedMillis));
    private final LiveFleet fleet = new LiveFleet(steady, 12);

    public TestFleet() {
        fleet.configure(FleetLoader.parse(FILE));
    }

    public LiveFleet fleet() {
        return fleet;
    }

    public LiveUnit aurora() {
        return fleet.unit(AURORA);
    }

    public void pass(Duration time) {
        now = now.plus(time);
    }

    /** The clock is set, with no time passing. */
    public void step(Duration step) {
        now = now.plus(step);
        steppedMillis += step.toMillis();
    }

    public SteadyClock steady() {
        return steady;
    }

    /** A second passes, and the unit is scanned. */
    public void scan(String unit, Map<String, Object> values) {
        scan(unit, values, Map.of());
    }

    public void scan(String unit, Map<String, Object> values, Map<String, List<Integer>> raw) {
        pass(Duration.ofSeconds(1));
        receive(new Snapshot(1, unit, now, Link.UP, values, Map.of(), raw, null));
    }

    public void failScan(String unit, String error) {
        pass(Duration.ofSeconds(1));
        Map<String, Status> bad = new HashMap<>();
        fleet.unit(unit).reading().tags().forEach(tag -> bad.put(tag, Status.BAD_COMMUNICATION_ERROR));
        receive(new Snapshot(1, unit, now, Link.DOWN, Map.of(), bad, Map.of(), error));
    }

    public void receive(Snapshot snapshot) {
        try {
            fleet.accept(ReceivedSnapshot.read(Json.write(snapshot), steady));
        } catch (UnreadableMessageException e) {
            throw new AssertionError(e);
        }
    }

    /** A run in the given step, with its writes done. */
    public Operation running(String step, int mode, EventDetails.ModeChange... changes) {
        Instant started = now.minusSeconds(60);
        Operation.Run run = new Operation.Run("run", Operation.Origin.API, "skipper", started, step, now, null, null);
        Operation.Activity activity = new Operation.Activity(
                "c1",
                "start",
                Operation.Activity.Phase.RUNNING,
                Operation.Origin.API,
                started,
                null,
                null,
                List.of(),
                null,
                null,
                null,
                null,
                false);
        return new Operation(
                1,
                AURORA,
                now,
                mode,
                now,
                run,
                activity,
                List.of(),
                List.of(changes),
                false,
                false,
                Json.tree(Map.of("private", true)));
    }

    public UnitAlarms alarms(String unit, AlarmState... states) {
        return new UnitAlarms(1, unit, now, List.of(states), null);
    }

    public static AlarmState alarm(String unit, String id, String eventId, boolean active) {
        return new AlarmState(
                id,
                unit,
                eventId,
                true,
                active,
                !active,
                !active,
                AlarmState.Shelving.UNSHELVED,
                null,
                false,
                active,
                Status.GOOD,
                700,
                "message",
                "advice",
                null,
                null,
                null,
                null);
    }

    /** What a client would get. */
    public static JsonNode rendered(Object reply) {
        try {
            return Json.MAPPER.readTree(ApiJson.write(reply));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public Instant instant() {
        return now;
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        throw new UnsupportedOperationException();
    }
}
