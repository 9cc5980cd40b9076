package dev.permeate.systemtests.history;

import static dev.permeate.systemtests.harness.Rest.expect;
import static dev.permeate.systemtests.harness.Rest.text;
import static dev.permeate.systemtests.history.Past.DAY;
import static dev.permeate.systemtests.history.Past.HOUR;
import static dev.permeate.systemtests.history.Past.MINUTE;
import static dev.permeate.systemtests.history.Past.START;
import static dev.permeate.systemtests.history.Past.range;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.EventDetails.AlarmChange;
import dev.permeate.contracts.message.EventDetails.AlarmChange.Change;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Status;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.Waiting;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@Execution(ExecutionMode.CONCURRENT)
class JournalTest {
    private static final EventDetails LINK = new EventDetails.LinkChange(Link.UP, null);

    private final Past past = Past.tank(Stack.shared());
    private final String events = "/api/v2/events?unit=" + past.unit() + "&" + range(START - DAY, START + DAY);

    @Test
    void eventsAreStoredOnceAndPagedInEitherOrder() {
        List<Event> all = IntStream.range(0, 25)
                .mapToObj(n -> past.event("e" + n, START + n / 5, "skipper", LINK))
                .toList();
        past.journal(all.subList(10, 20));
        awaitEvents(10);
        past.journal(all.subList(10, 11));
        Waiting.sleep(Duration.ofSeconds(1)); // So that one batch holds nothing new.
        past.journal(all);
        awaitEvents(25);

        List<String> ids = new ArrayList<>(all.stream().map(Event::id).toList());
        assertThat(past.pages(events + "&limit=3", "/events"))
                .map(event -> event.get("id").asText())
                .isEqualTo(ids);
        Collections.reverse(ids);
        assertThat(past.pages(events + "&limit=4&order=desc", "/events"))
                .map(event -> event.get("id").asText())
                .isEqualTo(ids);
        assertThat(text(past.given().get(events + "&limit=4&format=csv")).lines())
                .hasSize(26);
    }

    @Test
    void aCallerSeesOnlyTheirUnitsAndOnlyAnAdminSeesAccess() {
        EventDetails access =
                new EventDetails.Access(EventDetails.Access.Outcome.REFUSED, "127.0.0.1", "GET", "/", null);
        past.journal(List.of(past.event("a", START, "guest", access), past.event("l", START, "system", LINK)));
        Rest.await(
                () -> past.as("admin").get(events), page -> page.get("events").size() == 2);

        assertThat(expect(200, past.as("admin").get(events + "&kind=access")).findValuesAsText("kind"))
                .containsExactly("access");
        assertThat(expect(200, past.given().get(events)).findValuesAsText("kind"))
                .containsExactly("link");
        expect(403, past.given().get(events + "&kind=access"));
        expect(400, past.given().get(events + "&kind=gossip"));
        for (String caller : List.of("elsewhere", "nowhere")) {
            expect(403, past.as(caller).get(events));
            assertThat(expect(200, past.as(caller).get("/api/v2/events")).get("events"))
                    .isEmpty();
            assertThat(expect(200, past.as(caller).get("/api/v2/alarms/statistics?from=-9d"))
                            .get("activations")
                            .asInt())
                    .isZero();
        }
    }

    @Test
    void aCommentStaysText() {
        past.journal(List.of(
                alarm("x", START, Change.COMMENTED, "=1+1"), alarm("x", START + 1, Change.COMMENTED, "a\0b '; --")));
        awaitEvents(2);

        assertThat(text(past.given().get(events + "&format=csv"))).contains(",'=1+1,");
        assertThat(past.stack()
                        .sql()
                        .query(
                                "select details ->> 'comment' as comment from events where unit = ? and time < ?::timestamptz order by time",
                                past.unit(),
                                Instant.ofEpochMilli(START + DAY).toString()))
                .map(row -> row.get("comment"))
                .containsExactly("=1+1", "a\uFFFDb '; --");
    }

    @Test
    void aSearchNeedsEveryWordInAnyCaseAndTakesThemAsText() {
        past.journal(List.of(
                alarm("a", START, Change.COMMENTED, "ØRN byttet filter"),
                alarm("b", START + 1, Change.COMMENTED, "100% sure: it's the filter"),
                past.event("c", START + 2, "Mate", LINK)));
        awaitEvents(3);

        assertThat(found("FILTER")).containsExactly("a", "b");
        assertThat(found(" skipper\u00a0ørn ")).containsExactly("a");
        assertThat(found("mate " + past.unit())).containsExactly("c");
        assertThat(found("%")).containsExactly("b");
        assertThat(found("it's")).containsExactly("b");
        for (String absent : List.of("filter mate", "f_lter", "comment", "\0", "\\")) {
            assertThat(found(absent)).as(absent).isEmpty();
        }
        assertThat(text(past.given().get(events + "&format=csv&search=sure")).lines())
                .hasSize(2);
        assertThat(expect(400, past.given().get(events + "&search=" + "x".repeat(101)))
                        .get("detail")
                        .asText())
                .contains("'search'", "100 at most");
    }

    @Test
    void aMetricFileConvertsAnAlarmsReadingButNotItsComment() {
        Event raised = alarm("x", START, Change.ACTIVATED, "Gauge says 990 PSI");
        past.journal(List.of(new Event(
                raised.v(),
                raised.id(),
                raised.unit(),
                raised.time(),
                raised.kind(),
                raised.user(),
                "It is 1021 PSI",
                raised.details())));
        awaitEvents(1);

        assertThat(text(past.given().get(events + "&format=csv"))).contains(",It is 1021 PSI,");
        assertThat(text(past.given().get(events + "&format=csv&measures=metric")))
                .contains(",It is 70.4 bar,Gauge says 990 PSI,");
    }

    @Test
    void statisticsGiveTheRateTheMostFrequentAndTheLongestStanding() {
        List<Event> changes = new ArrayList<>(List.of(
                alarm("earlier", START - 2 * HOUR, Change.ACTIVATED, null),
                alarm("earlier", START + HOUR, Change.CLEARED, null),
                alarm("over", START - 20 * HOUR, Change.ACTIVATED, null),
                alarm("over", START - HOUR, Change.DISABLED, null),
                alarm("standing", START + HOUR, Change.ACTIVATED, null),
                alarm("standing", START + HOUR + 1, Change.ACKNOWLEDGED, null)));
        for (int n = 1; n <= 3; n++) {
            changes.add(alarm("chatter", START + n * MINUTE, Change.ACTIVATED, null));
            changes.add(alarm("chatter", START + n * MINUTE + n * 1000, Change.CLEARED, null));
        }
        Collections.reverse(changes);
        past.journal(changes);
        awaitEvents(changes.size());

        JsonNode report = expect(
                200,
                past.given()
                        .get("/api/v2/alarms/statistics?unit=" + past.unit() + "&" + range(START, START + 2 * HOUR)));
        assertThat(report.get("activations").asInt()).isEqualTo(4);
        assertThat(report.get("per_hour").asDouble()).isEqualTo(2);
        assertThat(report.get("peak_per_10_minutes").asInt()).isEqualTo(3);
        assertThat(report.get("most_frequent").findValuesAsText("alarm")).containsExactly("chatter", "standing");
        JsonNode standing = report.get("longest_standing");
        assertThat(standing.findValuesAsText("alarm")).containsExactly("standing", "earlier", "chatter");
        assertThat(standing.findValuesAsText("active")).containsExactly("true", "false", "false");
        assertThat(standing.findValuesAsText("seconds")).endsWith("10800.0", "3.0");
    }

    private Event alarm(String id, long time, Change change, String comment) {
        AlarmState state = new AlarmState(
                id,
                past.unit(),
                null,
                true,
                change == Change.ACTIVATED,
                false,
                false,
                AlarmState.Shelving.UNSHELVED,
                null,
                false,
                true,
                Status.GOOD,
                500,
                "High",
                "",
                null,
                null,
                null,
                comment);
        return past.event(id + time, time, "skipper", new AlarmChange(id, change, state, comment, false));
    }

    /** The letter that each event was given. */
    private List<String> found(String search) {
        return past
                .pages(events + "&limit=1&search=" + URLEncoder.encode(search, StandardCharsets.UTF_8), "/events")
                .stream()
                .map(event ->
                        event.get("id").asText().replace(past.unit() + "-", "").substring(0, 1))
                .toList();
    }

    private void awaitEvents(int count) {
        past.await(events, page -> page.get("events").size() >= count);
    }
}
