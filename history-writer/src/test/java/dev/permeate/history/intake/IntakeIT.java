package dev.permeate.history.intake;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.history.EventPage.JournalEntry;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.history.ValuePage.Point;
import dev.permeate.contracts.message.DeadLetter;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.history.fixture.HistoryFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

@QuarkusTest
class IntakeIT extends HistoryFixture {
    @Test
    void aBatchThatIsDeliveredTwiceIsStoredOnce() {
        List<Snapshot> scans = unit.numberedScans(START, 50);
        List<Event> events = List.of(unit.linkUp("a", START), unit.linkUp("b", START), unit.linkUp("a", START));
        for (int delivery = 0; delivery < 2; delivery++) {
            live(scans);
            journal(events);
        }
        assertThat(values("level")).isEqualTo(numbersBelow(50));
        assertThat(events()).map(JournalEntry::id).containsExactly("a", "b");
        assertThat(broker.takeDeadLetters()).isEmpty();
    }

    @Test
    void ofTwoScansWithTheSameTimeTheFirstIsKept() {
        live(List.of(unit.scan(START, Map.of("level", 1)), unit.scan(START, Map.of("level", 2))));
        backfill(List.of(unit.scan(START, Map.of("level", 3))));
        assertThat(values("level")).containsExactly(1);
    }

    @Test
    void shuffledBackfillThatOverlapsLiveScansFillsTheGapAcrossMidnight() {
        List<Snapshot> scans = unit.numberedScans(START + DAY - 150 * SECOND, 301);
        List<Snapshot> late = new ArrayList<>(scans.subList(0, 260));
        Collections.shuffle(late, new Random(5));
        live(scans.subList(200, 301));
        backfill(late);

        assertThat(points("level", Span.ALL, null, 64)).map(Point::value).isEqualTo(numbersBelow(301));
        summarise();
        assertThat(counts("level", new Span(START, START + 2 * DAY), DAY)).containsExactly(150, 151);
    }

    @Test
    void aLiveScanBehindAStoredOneIsMarkedOutOfOrderButBackfillIsNot() {
        List<Snapshot> scans = unit.numberedScans(START, 6);
        backfill(List.of(scans.get(2)));
        live(List.of(scans.get(1), scans.get(5), scans.get(3)));
        live(List.of(scans.get(4)));
        backfill(List.of(unit.scan(START + 2500, Map.of("level", 9))));

        assertThat(sql("select extract(second from time)::int from scan where out_of_order order by time"))
                .containsExactly("1", "3", "4");
    }

    @Test
    void anUnfitScanBecomesADeadLetterAndTheRestOfItsBatchIsStored() {
        finish(broker.deliverRaw(
                Topic.SNAPSHOTS, Arrays.asList("{\"v\": 1, \"unit".getBytes(StandardCharsets.UTF_8), null)));
        assertThat(broker.takeDeadLetters()).hasSize(2);

        live(List.of(
                unit.scan(NOW - 101 * DAY, Map.of("level", 1)),
                unit.scan(NOW + 31 * DAY, Map.of("level", 2)),
                unit.scan(START, Map.of("a\0b", 3)),
                unit.scan(START, Map.of("level", 4))));
        assertThat(values("level")).containsExactly(4);
        assertThat(broker.takeDeadLetters())
                .map(DeadLetter::reason)
                .satisfiesExactly(
                        reason -> assertThat(reason).contains("where history begins"),
                        reason -> assertThat(reason).contains("days ahead"),
                        reason -> assertThat(reason).contains("NUL"));
    }

    @Test
    void anEventThatPostgresRefusesIsFoundInItsBatch() {
        String tooLongForItsIndex =
                new Random(5).ints(9000, 'a', 'z').mapToObj(Character::toString).collect(Collectors.joining());
        JsonNode details = Json.tree(Map.of("alarm", tooLongForItsIndex, "change", "activated"));
        Event refused = new Event(
                Message.VERSION,
                "long",
                unit.id(),
                Instant.ofEpochMilli(START),
                Event.Kind.ALARM,
                "system",
                "",
                details);
        journal(List.of(unit.linkUp("a", START), unit.linkUp("b", START), refused, unit.linkUp("c", START)));

        assertThat(events()).map(JournalEntry::id).containsExactly("a", "b", "c");
        assertThat(broker.takeDeadLetters()).singleElement().satisfies(letter -> {
            assertThat(letter.reason()).startsWith("PostgreSQL refused it");
            assertThat(letter.value()).contains(tooLongForItsIndex);
        });
    }

    @Test
    void aBatchWhoseConnectionIsCutIsTriedAgainAndCommittedOnlyOnceStored() throws SQLException {
        List<CompletableFuture<Void>> commits;
        try (Connection lock = lock("pending_hour, event")) {
            commits = List.of(
                    broker.deliver(Topic.SNAPSHOTS, unit.numberedScans(START, 10)),
                    broker.deliver(Topic.EVENTS, List.of(unit.linkUp("a", START))));
            eventually(() -> waitingForLocks() == 2);
            sql("select pg_terminate_backend(pid, 30000) from pg_stat_activity where wait_event_type = 'Lock'");
            eventually(() -> waitingForLocks() == 2);
            assertThat(commits).noneMatch(CompletableFuture::isDone);
        }
        commits.forEach(commit -> finish(commit));

        assertThat(values("level")).isEqualTo(numbersBelow(10));
        assertThat(events()).hasSize(1);
        assertThat(broker.takeDeadLetters()).isEmpty();
    }
}
