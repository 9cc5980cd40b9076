package dev.permeate.systemtests.history;

import static dev.permeate.systemtests.harness.Rest.expect;
import static dev.permeate.systemtests.history.Past.DAY;
import static dev.permeate.systemtests.history.Past.HOUR;
import static dev.permeate.systemtests.history.Past.MINUTE;
import static dev.permeate.systemtests.history.Past.SECOND;
import static dev.permeate.systemtests.history.Past.START;
import static dev.permeate.systemtests.history.Past.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.DeadLetter;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.OwnStack;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.Waiting;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What would disturb the shared stack: garbage on the topics, short retention, and killing. */
@OwnStack
class HistoryFaultsTest {
    private static final EventDetails LINK = new EventDetails.LinkChange(Link.UP, null);

    private static Stack stack;

    @BeforeAll
    static void start() {
        stack = Stack.builder()
                .only(Child.HISTORY, Child.GATEWAY)
                .env("PERMEATE_HISTORY_KEEP_RAW", "7d")
                .env("PERMEATE_HISTORY_KEEP_SUMMARIES", "100d")
                .env("PERMEATE_HISTORY_KEEP_EVENTS", "10d")
                .env("PERMEATE_HISTORY_KEEP_RUNS", "50d")
                .start();
    }

    @AfterAll
    static void stop() {
        stack.close();
    }

    @Test
    void whatCannotBeStoredIsADeadLetterAndStopsNothing() {
        Past past = Past.tank(stack);
        String unit = past.unit();
        for (Topic<?> topic : List.of(Topic.SNAPSHOTS, Topic.BACKFILL, Topic.EVENTS)) {
            stack.topics().sendRaw(topic.name(), unit, "{\"v\": 1, \"unit".getBytes(StandardCharsets.UTF_8));
            stack.topics().sendRaw(topic.name(), unit, null);
        }
        past.send(List.of(
                past.snapshot(0, Map.of("level", 1L)),
                past.snapshot(START - 101 * DAY, Map.of("level", 1L)),
                past.snapshot(Long.MAX_VALUE, Map.of("level", 1L)),
                past.snapshot(START, Map.of("a\0b", 1L)),
                past.snapshot(START, Map.of("level", 2L))));
        past.backfill(List.of(past.snapshot(START + 1, Map.of("level", 3L))));
        String tooLongForItsIndex =
                new Random(5).ints(9000, 'a', 'z').mapToObj(Character::toString).collect(Collectors.joining());
        JsonNode details = Json.tree(Map.of("alarm", tooLongForItsIndex, "change", "activated"));
        past.journal(List.of(
                past.event("a\0b", START, "system", LINK),
                past.event("before", START, "system", LINK),
                new Event(
                        Message.VERSION,
                        "long",
                        unit,
                        Instant.ofEpochMilli(START),
                        Event.Kind.ALARM,
                        "system",
                        "",
                        details),
                past.event("after", START, "system", LINK)));

        past.awaitScans(2);
        past.await("/api/v2/events?unit=" + unit, page -> page.get("events").size() == 2);
        assertThat(past.points("level", "from=-200d"))
                .map(point -> point.get("value").asInt())
                .containsExactly(2, 3);
        assertThat(stack.topics().tap(Topic.DEAD_LETTERS, unit).all())
                .filteredOn(letter -> letter.service().equals(Child.HISTORY))
                .map(DeadLetter::reason)
                .hasSize(12)
                .anyMatch(reason -> reason.contains("where history begins"))
                .anyMatch(reason -> reason.contains("days ahead"))
                .anyMatch(reason -> reason.contains("NUL"))
                .anyMatch(reason -> reason.contains("PostgreSQL refused"));
    }

    @Test
    void summariesAndRunsOutliveScansAndEventsAndStillTakeLateScans() {
        Past past = Past.watermaker(stack);
        long old = START - 20 * DAY;
        String counts = range(old, old + 3 * MINUTE) + "&interval=1m&aggregate=count";
        past.journal(past.run("r1", old, 70));
        past.backfill(past.scans(old, 100, n -> Map.of("dts_total", Math.min(n, 90L))));
        past.backfill(List.of(past.snapshot(START, Map.of("dts_total", 1L))));
        past.await(
                past.path("history?tags=dts_total&" + counts),
                page -> page.at("/series/dts_total/1/value").asInt() == 40);
        past.await(past.path("runs"), page -> page.at("/runs/0/gallons").asInt() == 90);
        Waiting.until("old scans to go", () -> past.storedScans() == 1);
        past.await(
                "/api/v2/events?unit=" + past.unit(), page -> page.get("events").isEmpty());
        assertThat(expect(200, past.given().get(past.path("runs")))
                        .at("/runs/0/gallons")
                        .asInt())
                .isEqualTo(90);

        past.backfill(past.scans(old + 95 * SECOND, 5, n -> Map.of("dts_total", 90L)));
        past.backfill(past.scans(old + 2 * MINUTE, 7, n -> Map.of("dts_total", 120L + n)));
        past.await(
                past.path("history?tags=dts_total&" + counts),
                page -> page.at("/series/dts_total/2/value").asInt() == 7);
        assertThat(past.points("dts_total", counts))
                .map(point -> point.get("value").asInt())
                .containsExactly(60, 40, 7);
        assertThat(expect(200, past.given().get(past.path("runs")))
                        .at("/runs/0/gallons")
                        .asInt())
                .isEqualTo(90);
    }

    @Test
    void oldRunsGoButNotThoseThatMembraneAdviceRestsOn() {
        Past past = Past.watermaker(stack);
        String insert = """
                insert into run (key, unit, id, started, ended, flow_per_psi, user_name, initiated_by, steps)
                select nextval('run_key'), ?, 'r' || n, time, time, flow, 'skipper', 'api', '[]'
                from unnest(array[100, 96, 88, 91, 92]) with ordinality as made (flow, n),
                     lateral (select now() - interval '1 day' * case when n < 5 then 90 - n else 1 end as time) dated
                returning id""";
        assertThat(stack.sql().query(insert, past.unit())).hasSize(5);

        past.awaitLog(List.of("id"), "r1", "r3", "r5");
        assertThat(expect(200, past.given().get(past.path("membrane")))
                        .get("advice")
                        .asText())
                .contains("8.0% below", "Clean the membrane");
    }

    @Test
    void aDownloadThatHistoryCannotFinishNeverEndsAsIfWhole() throws IOException {
        Past past = Past.tank(stack);
        past.send(past.scans(START, 3000, n -> Map.of("level", (long) n)));
        past.awaitScans(3000);
        URL file = URI.create(stack.url() + past.path("history?format=csv&limit=1&" + range(START, START + DAY)))
                .toURL();

        // More clients leave than there are places for downloads, so each must have given its place back.
        for (int client = 0; client < 5; client++) {
            HttpURLConnection leaving = (HttpURLConnection) file.openConnection(Proxy.NO_PROXY);
            assertThat(leaving.getResponseCode()).isEqualTo(200);
            leaving.disconnect();
        }
        try (InputStream download = file.openConnection(Proxy.NO_PROXY).getInputStream()) {
            assertThat(download.readNBytes(100)).hasSize(100);
            stack.child(Child.HISTORY).kill();
            assertThatThrownBy(download::readAllBytes).isInstanceOf(IOException.class);
        }
        past.await(past.path("history"), page -> true);
    }

    @Test
    void largePagesThatNobodyReadsMakeHistoryBusyUntilTheirClientsLeave() throws IOException {
        Past past = Past.tank(stack);
        // JSON takes six bytes for each of these characters, so the page has 24 MB.
        past.send(past.scans(START, 140, n -> Map.of("label", "\1".repeat(30_000))));
        past.awaitScans(140);
        String path = past.path("history?" + range(START, START + DAY));
        List<HttpURLConnection> stalled = new ArrayList<>();
        try {
            for (int status : new int[] {200, 200, 429}) {
                HttpURLConnection client = (HttpURLConnection)
                        URI.create(stack.url() + path).toURL().openConnection(Proxy.NO_PROXY);
                stalled.add(client);
                assertThat(client.getResponseCode()).isEqualTo(status);
            }
            expect(200, past.given().get(path + "&limit=1"));
        } finally {
            stalled.forEach(HttpURLConnection::disconnect);
        }
        past.await(path, page -> page.at("/series/label").size() == 140);
    }

    @Test
    void killingTheServiceOrPostgresLosesAndDoublesNothing() {
        Past past = Past.tank(stack);
        Child history = stack.child(Child.HISTORY);
        Child postgres = stack.child(Child.POSTGRES);
        int round = 3000;
        List<Snapshot> scans = past.scans(START, 4 * round, n -> Map.of("level", (long) n));
        List<Event> events = IntStream.range(0, 400)
                .mapToObj(n -> past.event("e" + n, START + n, "system", LINK))
                .toList();

        past.send(scans.subList(0, round));
        past.journal(events.subList(0, 100));
        past.awaitScans(1);
        postgres.hold().kill();
        past.send(scans.subList(round, 2 * round));
        past.journal(events.subList(100, 200));
        Waiting.until("a refusal", () -> past.given().get(past.path("history")).statusCode() == 503);
        Waiting.until("the lag to show", () -> history.metric("permeate_lag").orElseThrow() >= round + 100);

        // It dies with batches in hand, and starts again while PostgreSQL is still away.
        history.kill();
        past.send(scans.subList(2 * round, 3 * round));
        history.http().await("/q/health/live", health -> true);
        assertThat(history.isReady()).isFalse();
        postgres.release().awaitReady();
        past.awaitScans(3 * round);

        // This time the same process has to carry on, beside a second one that gets the same scans as backfill.
        Child replica = stack.addReplica(Child.HISTORY, Map.of());
        past.send(scans.subList(3 * round, 4 * round));
        postgres.kill();
        past.backfill(scans.subList(2 * round, 4 * round));
        past.journal(events);
        history.http()
                .await(
                        "/q/health/ready",
                        health -> history.metric("permeate_lag").orElseThrow() == 0);
        postgres.awaitReady();
        past.awaitScans(4 * round);
        past.awaitSummaries();
        replica.hold().terminate();

        past.await(
                "/api/v2/events?unit=" + past.unit(), page -> page.get("events").size() == 400);
        assertThat(past.points("level", range(START, START + DAY)))
                .map(point -> point.get("value").asInt())
                .isEqualTo(IntStream.range(0, 4 * round).boxed().toList());
        assertThat(past.points("level", range(START, START + 4 * HOUR) + "&interval=1h&aggregate=count"))
                .map(point -> point.get("value").asInt())
                .containsExactly(3600, 3600, 3600, 1200);
    }
}
