package dev.permeate.alarms.evaluation;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.message.AlarmAction;
import dev.permeate.contracts.message.AlarmReply;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Automation;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.AlarmChange;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.ServiceStatus;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.TagType;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** One unit and its alarm service on a clock that the test winds. A restart keeps only what was asked to be stored. */
final class Boat {
    static final Instant START = Instant.parse("2030-01-01T00:00:00Z");
    private static final String TANK = """
            id: tank
            parameters: {limit: 80, patience: 5s}
            tags:
              - {name: level, table: holding, address: 0, type: int16}
              - {name: filling, table: coil, address: 0, type: bool}
            """;

    final List<Event> journal = new ArrayList<>();
    final Map<String, Object> values = new HashMap<>(Map.of("level", 10L, "filling", false));
    final Map<String, Status> bad = new HashMap<>();
    Instant now = START;
    int stores;
    boolean diskLow;
    private Unit unit;
    private MonitoredUnit monitored = MonitoredUnit.begin(START);
    private byte[] stored;
    private AlarmReply reply;

    Boat(Profile profile, Duration scan) {
        unit = new Unit(
                "aurora", "Aurora", "plc.example", 502, 1, profile, "default", scan, seconds(3), profile.parameters());
    }

    /** A tank scanned each second, with one alarm {@code high} made of these keys. */
    static Boat tank(String keys) {
        return new Boat(profile(keys), seconds(1));
    }

    /** The built-in watermaker, with nothing wrong. */
    static Boat producing() {
        Profile profile = ProfileLoader.builtIn(ProfileLoader.DEFAULT_ID);
        Boat boat = new Boat(profile, seconds(1));
        profile.scanned().forEach(tag -> boat.set(tag.name(), tag.type() == TagType.BOOL ? (Object) false : 65535L));
        return boat.set("system_mode", 7L)
                .set("high_pressure_pump", true)
                .set("feed_pressure", 30L)
                .set("high_pressure_1", 800L)
                .set("high_pressure_2", 0L)
                .set("product_flow_1", 2.0)
                .set("product_tds_1", 200L)
                .set("water_temperature", 70.0);
    }

    /** The built-in watermaker in standby. */
    static Boat idle() {
        return producing().set("system_mode", 2L).set("high_pressure_pump", false);
    }

    static Profile profile(String keys) {
        return ProfileLoader.parse(
                keys.isEmpty()
                        ? TANK
                        : TANK + "alarms: [{id: high, severity: 700, message: 'Level is {level}', " + keys + "}]");
    }

    static Duration seconds(long seconds) {
        return Duration.ofSeconds(seconds);
    }

    void reload(Profile profile, Map<String, Object> overrides) {
        Map<String, Object> parameters = new HashMap<>(profile.parameters());
        parameters.putAll(overrides);
        unit = new Unit(
                unit.id(), unit.name(), unit.host(), 502, 1, profile, "default", unit.scan(), seconds(3), parameters);
        tick();
    }

    Boat set(String tag, Object value) {
        bad.remove(tag);
        values.put(tag, value);
        return this;
    }

    Boat level(long level) {
        return set("level", level);
    }

    Boat spoil(String tag) {
        values.remove(tag);
        bad.put(tag, Status.BAD_DEVICE_FAILURE);
        return this;
    }

    /** A scan and a tick at the start of each of so many seconds. */
    Boat scan(int seconds) {
        return eachSecond(seconds, () -> deliver(snapshot(now)));
    }

    Boat linkDown(int seconds) {
        return eachSecond(seconds, () -> deliver(down(now)));
    }

    Boat silence(int seconds) {
        return eachSecond(seconds, () -> {});
    }

    Boat eachSecond(int seconds, Runnable input) {
        for (int second = 0; second < seconds; second++) {
            input.run();
            tick();
            now = now.plusSeconds(1);
        }
        return this;
    }

    Snapshot snapshot(Instant time) {
        return new Snapshot(1, unit.id(), time, Link.UP, Map.copyOf(values), Map.copyOf(bad), Map.of(), null);
    }

    Snapshot down(Instant time) {
        return new Snapshot(1, unit.id(), time, Link.DOWN, Map.of(), Map.of(), Map.of(), "no answer");
    }

    void deliver(Snapshot snapshot) {
        take(evaluator().snapshot(snapshot));
    }

    /** Scans of the present values for the seconds {@code from} up to {@code to}, all arriving now. */
    Boat backlog(int from, int to) {
        IntStream.range(from, to).forEach(second -> deliver(snapshot(START.plusSeconds(second))));
        return this;
    }

    Boat backfill(int from, int to) {
        IntStream.range(from, to).forEach(second -> take(evaluator().backfill(snapshot(START.plusSeconds(second)))));
        return this;
    }

    void operation(boolean stopWaiting, boolean commandFailed) {
        Operation operation = new Operation(
                1, unit.id(), now, null, null, null, null, List.of(), List.of(), stopWaiting, commandFailed, null);
        take(evaluator().operation(operation));
    }

    /** The orchestrator reports a change of service, made at that time. */
    Boat service(ServiceStatus.State state, Instant since) {
        return automation(new Automation(
                null, new ServiceStatus(state, null, "skipper", since), List.of(), List.of(), null, null));
    }

    Boat scheduleMissed(String sentence) {
        return automation(new Automation(null, null, List.of(), List.of(), null, sentence));
    }

    private Boat automation(Automation automation) {
        take(evaluator()
                .operation(new Operation(
                        1,
                        unit.id(),
                        now,
                        null,
                        null,
                        null,
                        null,
                        List.of(),
                        List.of(),
                        false,
                        false,
                        null,
                        automation)));
        return this;
    }

    Boat backfillLinkDown(int from, int to) {
        IntStream.range(from, to).forEach(second -> take(evaluator().backfill(down(START.plusSeconds(second)))));
        return this;
    }

    AlarmAction action(AlarmAction.Kind kind, String comment, String eventId, Long shelveMillis) {
        String id = UUID.randomUUID().toString();
        return new AlarmAction(
                1, id, unit.id(), now, now.plusSeconds(5), "skipper", "high", kind, comment, eventId, shelveMillis);
    }

    String act(String alarm, AlarmAction.Kind kind) {
        String id = UUID.randomUUID().toString();
        return act(new AlarmAction(1, id, unit.id(), now, now.plusSeconds(5), "skipper", alarm, kind, null, null, null))
                .result();
    }

    AlarmReply act(AlarmAction action) {
        take(evaluator().action(action));
        return reply;
    }

    String act(AlarmAction.Kind kind) {
        return act(action(kind, null, null, null)).result();
    }

    void shelveFor(int seconds) {
        act(action(AlarmAction.Kind.SHELVE, null, null, seconds * 1000L));
    }

    Boat restartAfter(Duration downtime) {
        now = now.plus(downtime);
        try {
            monitored = StoredAlarms.read(Topic.ALARMS.read(stored), now);
        } catch (UnreadableMessageException e) {
            throw new AssertionError(e);
        }
        return this;
    }

    /** The service restarts, and finds this in place of what it stored. */
    Boat restartOn(UnaryOperator<String> damage) {
        byte[] damaged =
                damage.apply(new String(stored, StandardCharsets.UTF_8)).getBytes(StandardCharsets.UTF_8);
        take(StateLoss.of(unit.id(), damaged, now));
        return this;
    }

    /** The clock is set, with no time passing. */
    Boat stepClock(Duration step) {
        now = now.plus(step);
        take(new Transition<>(monitored.movedBy(step, now), true, List.of()));
        return this;
    }

    /** The unit is found missing from the fleet file, which the bus judges on the stored state. */
    Boat remove() {
        restartAfter(Duration.ZERO);
        take(RemovedUnit.of(unit.id(), monitored, now));
        return this;
    }

    AlarmState high() {
        return alarm("high");
    }

    AlarmState alarm(String id) {
        return alarms().stream()
                .filter(alarm -> alarm.id().equals(id))
                .findAny()
                .orElseThrow();
    }

    /** As a reader of the alarms topic sees them. */
    List<AlarmState> alarms() {
        try {
            return Topic.ALARMS.read(stored).alarms();
        } catch (UnreadableMessageException e) {
            throw new AssertionError(e);
        }
    }

    /** The journal, as in {@code 12 high activated}, with the seconds since the start. */
    List<String> story() {
        return journal.stream()
                .map(event -> Duration.between(START, event.time()).toSeconds() + " "
                        + details(event).alarm() + " " + details(event).change().text()
                        + (details(event).historical() ? " (historical)" : ""))
                .toList();
    }

    /** The same without the times. */
    List<String> changes() {
        return story().stream()
                .map(line -> line.substring(line.indexOf(' ') + 1))
                .toList();
    }

    static AlarmChange details(Event event) {
        return Json.MAPPER.convertValue(event.details(), AlarmChange.class);
    }

    /** Left out during a rest, as the service does, after a check that nothing is lost by it. */
    void tick() {
        Transition<MonitoredUnit> transition = evaluator().tick();
        boolean edited = monitored.rules == null || !monitored.rules.stillApply(unit, diskLow, monitored, now);
        if (edited || !now.isBefore(Evaluator.restsUntil(unit, monitored))) {
            take(transition);
        } else if (transition.store()
                || !transition.outputs().isEmpty()
                || !transition.state().live.equals(monitored.live)) {
            throw new AssertionError("A tick during a rest gave " + transition);
        }
    }

    private Evaluator evaluator() {
        return new Evaluator(unit, monitored, diskLow, now);
    }

    private void take(Transition<MonitoredUnit> transition) {
        monitored = transition.state();
        if (transition.store() || !transition.outputs().isEmpty()) {
            stored = Json.write(StoredAlarms.write(unit.id(), monitored, now));
            stores++;
        }
        for (Message output : transition.outputs()) {
            if (output instanceof Event event) {
                journal.add(event);
            } else {
                reply = (AlarmReply) output;
            }
        }
    }
}
