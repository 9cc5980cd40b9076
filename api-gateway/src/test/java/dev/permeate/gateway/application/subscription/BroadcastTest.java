package dev.permeate.gateway.application.subscription;

import static dev.permeate.gateway.application.live.TestFleet.AURORA;
import static dev.permeate.gateway.application.live.TestFleet.BOREAS;
import static dev.permeate.gateway.application.live.TestFleet.alarm;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Operation;
import dev.permeate.gateway.application.live.TestFleet;
import dev.permeate.gateway.rest.stream.ServerSentEvents;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BroadcastTest {
    private final TestFleet test = new TestFleet();
    private final Broadcast broadcast = new Broadcast(test.fleet(), test.steady(), new SimpleMeterRegistry(), 3, 2);

    @Test
    void theCurrentStateComesFirst() {
        test.scan(AURORA, Map.of("feed_pressure", 31L));
        test.fleet().accept(test.running("priming", 5));
        test.fleet()
                .accept(test.alarms(
                        AURORA, alarm(AURORA, "tds_high", "e1", true), alarm(AURORA, "water_hot", "e0", false)));

        List<Received> events = open(AURORA).read();

        assertThat(events).extracting(Received::name).containsExactly("snapshot", "operation", "alarm", "ready");
        assertThat(events.get(0).data().at("/values/feed_pressure").asInt()).isEqualTo(31);
        assertThat(events.get(1).data().at("/step/label").asText()).isEqualTo("Priming");
        assertThat(events.get(1).data().has("memory")).isFalse();
        assertThat(events.get(2).data().get("id").asText()).isEqualTo("tds_high");
    }

    @Test
    void anOperationNamesOnlyTheStepsThatItsRunWasSeenIn() {
        test.fleet().accept(test.running("priming", 5));
        test.fleet().accept(test.running("flush", 8));

        assertThat(open(AURORA).read("operation").get(0).get("steps_seen"))
                .extracting(JsonNode::asText)
                .containsExactly("priming", "flush");
    }

    @Test
    void aSnapshotCountsUnreadableTagsThatTheClientDidNotAskFor() {
        Map<String, Object> values = new HashMap<>();
        test.aurora().unit().profile().tags().keySet().forEach(tag -> values.put(tag, 1L));
        values.remove("water_temperature");
        Client client = caughtUp(
                open(new Subscription("mate", Set.of(), unit -> true, Set.of("feed_pressure"), Duration.ZERO)));

        test.scan(AURORA, values);
        assertThat(client.read("snapshot").get(0).get("unreadable").asInt()).isEqualTo(1);

        test.failScan(AURORA, "refused");
        assertThat(client.read("snapshot").get(0).get("unreadable").asInt()).isZero();
    }

    @Test
    void aUnitThatFallsSilentIsAnnouncedOnce() {
        test.scan(AURORA, Map.of("feed_pressure", 31L));
        Client client = caughtUp(open(AURORA));

        test.pass(Duration.ofSeconds(7));
        test.fleet().expire();
        List<JsonNode> snapshots = client.read("snapshot");
        test.fleet().expire();

        assertThat(snapshots).hasSize(1);
        assertThat(snapshots.get(0).get("link").asText()).isEqualTo("down");
        assertThat(snapshots.get(0).get("values")).isEmpty();
        assertThat(snapshots.get(0).at("/bad/feed_pressure").asText()).isEqualTo("UncertainLastUsableValue");
        assertThat(client.read()).isEmpty();
    }

    @Test
    void aSlowClientGetsTheLatestSnapshotAndEveryAlarmAndDelaysNobody() {
        Client slow = caughtUp(open(AURORA));
        Client quick = caughtUp(open(AURORA));
        slow.full = true;
        for (long scan = 1; scan <= 100; scan++) {
            test.scan(AURORA, Map.of("feed_pressure", scan));
            test.fleet().accept(test.alarms(AURORA, alarm(AURORA, "tds_high", "e" + scan, scan % 2 == 1)));
            assertThat(quick.read("snapshot")).hasSize(1);
            assertThat(slow.read()).isEmpty();
        }
        slow.full = false;
        slow.subscriber.wake();

        List<Received> events = slow.read();
        assertThat(events)
                .filteredOn(event -> event.name().equals("snapshot"))
                .extracting(event -> event.data().at("/values/feed_pressure").asInt())
                .containsExactly(100);
        assertThat(events)
                .filteredOn(event -> event.name().equals("alarm"))
                .extracting(event -> event.data().get("event_id").asText())
                .isEqualTo(IntStream.rangeClosed(1, 100).mapToObj(n -> "e" + n).toList());
    }

    @Test
    void aClientIsDroppedRatherThanMissAnAlarm() {
        Client stuck = caughtUp(open(AURORA));
        Client quick = caughtUp(open(AURORA));
        stuck.full = true;
        for (int n = 0; n < 2 * Broadcast.SPARE_ALARMS; n++) {
            test.fleet().accept(test.alarms(AURORA, alarm(AURORA, "tds_high", "e" + n, true)));
            assertThat(quick.read("alarm")).hasSize(1);
        }
        stuck.read();
        assertThat(stuck.closed).isTrue();
        assertThat(quick.closed).isFalse();
    }

    @Test
    void aClientThatReadsNothingForAMinuteIsDropped() {
        Client stuck = caughtUp(open(AURORA));
        Client idle = caughtUp(open(BOREAS));
        stuck.full = true;
        for (int n = 0; n <= Subscriber.MAX_STALLED_PINGS; n++) {
            assertThat(stuck.closed).isFalse();
            broadcast.ping();
            stuck.read();
            assertThat(idle.read("ping")).hasSize(1);
        }
        assertThat(stuck.closed).isTrue();
        assertThat(idle.closed).isFalse();
    }

    @Test
    void aStreamOfTheFleetShowsOnlyTheCallersUnits() {
        Client client = open(new Subscription("mate", Set.of(), BOREAS::equals, Set.of(), Duration.ZERO));
        test.scan(AURORA, Map.of());
        test.fleet().accept(test.alarms(AURORA, alarm(AURORA, "tds_high", "e1", true)));
        assertThat(client.read())
                .filteredOn(event -> event.data().has("unit"))
                .extracting(event -> event.data().get("unit").asText())
                .containsOnly(BOREAS);
    }

    @Test
    void tagsAndEveryThinOutSnapshotsButNeverHoldBackALostLink() {
        Client client = caughtUp(open(new Subscription(
                "mate", Set.of(AURORA), unit -> true, Set.of("feed_pressure"), Duration.ofSeconds(5))));
        List<JsonNode> seen = new ArrayList<>();
        for (long scan = 1; scan <= 7; scan++) {
            test.scan(AURORA, Map.of("feed_pressure", scan, "brine_flow", 3.4));
            seen.addAll(client.read("snapshot"));
        }
        test.failScan(AURORA, "timeout");

        assertThat(seen)
                .extracting(snapshot -> snapshot.get("values").toString())
                .containsExactly("{\"feed_pressure\":1}", "{\"feed_pressure\":6}");
        assertThat(client.read("snapshot"))
                .extracting(snapshot -> snapshot.get("bad").toString())
                .containsExactly("{\"feed_pressure\":\"BadCommunicationError\"}");
    }

    @Test
    void aStepsProgressFollowsTheScans() {
        test.scan(AURORA, Map.of("system_mode", 5L, "priming_timer", 1800L));
        test.fleet().accept(test.running("priming", 5));
        Client client = caughtUp(open(AURORA));

        test.scan(AURORA, Map.of("system_mode", 5L, "priming_timer", 1234L));

        JsonNode step = client.read("operation").get(0).get("step");
        assertThat(step.get("progress_percent").asInt()).isEqualTo(31);
        assertThat(step.get("seconds_left").asDouble()).isEqualTo(123.4);
    }

    @Test
    void anOperationThatIsStoredAgainUnchangedIsNoEvent() {
        Operation first = test.running("production", 7);
        test.fleet().accept(first);
        Client client = caughtUp(open(AURORA));
        test.pass(Duration.ofSeconds(30));

        test.fleet()
                .accept(new Operation(
                        1,
                        AURORA,
                        test.instant(),
                        7,
                        first.modeSince(),
                        first.run(),
                        first.activity(),
                        List.of(),
                        List.of(),
                        false,
                        false,
                        null));

        assertThat(client.read()).isEmpty();
        assertThat(test.aurora().operation().time()).isEqualTo(test.instant());
    }

    @Test
    void everyAndThePingsUptimeKeepTheirPaceWhenTheClockIsSet() {
        Client client =
                caughtUp(open(new Subscription("mate", Set.of(AURORA), unit -> true, Set.of(), Duration.ofSeconds(5))));
        List<JsonNode> seen = new ArrayList<>();

        for (long scan = 1; scan <= 7; scan++) {
            test.scan(AURORA, Map.of("feed_pressure", scan));
            seen.addAll(client.read("snapshot"));
            test.step(Duration.ofMinutes(scan % 2 == 0 ? 20 : -10));
        }
        broadcast.ping();

        assertThat(seen)
                .extracting(snapshot -> snapshot.at("/values/feed_pressure").asInt())
                .containsExactly(1, 6);
        assertThat(client.read("ping"))
                .extracting(ping -> ping.get("uptime_ms").asInt())
                .containsExactly(7000);
    }

    @Test
    void aRemovedRuleOrUnitIsWithdrawn() {
        test.fleet().accept(test.alarms(AURORA, alarm(AURORA, "tds_high", "e1", true)));
        Client client = caughtUp(open(AURORA));

        test.fleet().accept(test.alarms(AURORA));
        assertThat(client.read("alarm"))
                .extracting(alarm -> alarm.get("retain").asBoolean())
                .containsExactly(false);

        test.fleet().configure(FleetLoader.parse("units: [{id: boreas, host: boreas.example}]"));
        assertThat(client.read("removed"))
                .extracting(data -> data.get("unit").asText())
                .containsExactly(AURORA);
    }

    @Test
    void streamsAreLimitedForEachUserAndInAll() {
        Client first = open(AURORA);
        open(AURORA);
        assertThatThrownBy(() -> open(AURORA)).hasMessage("A user may have 2 streams open");

        Subscription other = new Subscription("mate", Set.of(AURORA), unit -> true, Set.of(), Duration.ZERO);
        open(other);
        assertThatThrownBy(() -> open(other)).hasMessage("This gateway serves 3 streams at most");

        broadcast.forget(first.subscriber);
        assertThat(open(other).read("ready")).hasSize(1);
    }

    private Client open(String unit) {
        return open(new Subscription("skipper", Set.of(unit), id -> true, Set.of(), Duration.ZERO));
    }

    private Client open(Subscription subscription) {
        Client client = new Client();
        client.subscriber = broadcast.open(subscription, client);
        return client;
    }

    private static Client caughtUp(Client client) {
        client.read();
        return client;
    }

    private record Received(String name, JsonNode data) {}

    private static final class Client implements UpdateSink {
        private static final Pattern EVENT = Pattern.compile("\\Gevent: (\\w+)\ndata: (.*)\n\n");

        private final Deque<Runnable> tasks = new ArrayDeque<>();
        private final StringBuilder written = new StringBuilder();
        private Subscriber subscriber;
        private boolean full;
        private boolean closed;

        List<Received> read() {
            while (!tasks.isEmpty()) {
                tasks.poll().run();
            }
            List<Received> events = new ArrayList<>();
            for (Matcher event = EVENT.matcher(written); event.find(); ) {
                try {
                    events.add(new Received(event.group(1), Json.MAPPER.readTree(event.group(2))));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
            written.setLength(0);
            return events;
        }

        List<JsonNode> read(String name) {
            return read().stream()
                    .filter(event -> event.name().equals(name))
                    .map(Received::data)
                    .toList();
        }

        @Override
        public void execute(Runnable task) {
            tasks.add(task);
        }

        @Override
        public boolean full() {
            return full;
        }

        @Override
        public boolean write(LiveUpdate first, Supplier<LiveUpdate> more) {
            Buffer bytes = ServerSentEvents.join(first, more);
            written.append(bytes.toString(StandardCharsets.UTF_8));
            return bytes.length() >= ServerSentEvents.WRITE_BYTES;
        }

        @Override
        public void close() {
            closed = true;
        }
    }
}
