package dev.permeate.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;

import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.history.LoggedRun;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.history.fixture.HistoryFixture;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The real background work, beside the writers and the queries. */
@QuarkusTest
class HistoryUpkeepIT extends HistoryFixture {
    private static final int ROUNDS = 12;
    private static final int BATCH = 600;

    private HistoryUpkeep upkeep;

    @BeforeEach
    void startUpkeep() {
        upkeep = new HistoryUpkeep(schema, summariser, logWriter, purge, mock(Vitals.class));
        upkeep.start(new StartupEvent());
    }

    @AfterEach
    void stopUpkeep() {
        upkeep.stop(new ShutdownEvent());
    }

    @Test
    void theViewGetsARunFromBackfillWithoutBeingAsked() {
        backfill(unit.scansOfRun(START, 100, 0));
        makeHoursDue();
        eventually(() -> count("runs where source = 'scans' and gallons = 100") == 1);
    }

    @Test
    void writersSummarisersAndQueriesAtOnceLoseAndDoubleNothing() {
        List<Snapshot> scans = unit.numberedScans(START + DAY - HOUR, ROUNDS * BATCH);
        Span range = new Span(START, START + 2 * DAY);
        live(scans.subList(0, 1));
        for (int round = 0; round < ROUNDS; round++) {
            List<Snapshot> batch = scans.subList(round * BATCH, (round + 1) * BATCH);
            makeHoursDue();
            CompletableFuture<Void> others = CompletableFuture.allOf(
                    broker.deliver(Topic.SNAPSHOTS, batch),
                    broker.deliver(Topic.BACKFILL, batch),
                    broker.deliver(
                            Topic.EVENTS,
                            unit.run("r" + round, batch.get(0).time().toEpochMilli(), 100)),
                    // As a second replica would.
                    summariser.summariseNext().subscribeAsCompletionStage());

            // A query sees all that was committed before it, and the batch under way whole or not at all.
            assertThat(counts("level", range, 2 * DAY))
                    .singleElement()
                    .isIn(Math.max(1, round * BATCH), (round + 1) * BATCH);
            assertThat(runs()).hasSizeBetween(round, round + 1);
            finish(others);
        }
        eventually(() -> {
            makeHoursDue();
            return count("pending_hour") + count("key_scans where not logged") == 0;
        });

        assertThat(values("level")).isEqualTo(numbersBelow(ROUNDS * BATCH));
        assertThat(counts("level", range, DAY)).containsExactly(3600, 3600);
        assertThat(events()).hasSize(5 * ROUNDS);
        assertThat(runs()).map(LoggedRun::seconds).hasSize(ROUNDS).containsOnly(120.0);
    }
}
