package dev.permeate.history.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.LoggedRun;
import dev.permeate.contracts.history.RunPage;
import dev.permeate.contracts.history.Slice;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.history.fixture.HistoryFixture;
import dev.permeate.history.fixture.TestUnit;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class StoredRunLogIT extends HistoryFixture {
    private static final long BEFORE_THE_HOUR = START + HOUR - 50 * SECOND;

    @Test
    void aRunIsPiecedTogetherFromEventsAndScansInAnyOrder() {
        List<Event> events = new ArrayList<>(unit.run("r1", BEFORE_THE_HOUR, 100));
        Collections.reverse(events);
        journal(events.subList(0, 2));
        assertThat(runs()).hasSize(1);
        journal(events);
        assertThat(log()).containsExactly("live, skipper, 120.0 s, null gal, stopped");
        assertThat(runs().get(0).steps())
                .map(step -> step.name() + " " + step.seconds())
                .containsExactly("priming 10.0", "production 100.0", "flush 10.0");

        backfill(unit.scans(
                BEFORE_THE_HOUR,
                130,
                n -> Map.of(
                        "dts_total",
                        (1001 + n) / 10.0,
                        "product_tds_1",
                        n < 10 || n >= 110 ? 900 : n < 35 ? 300 : 100)));
        assertThat(log()).containsExactly("live, skipper, 120.0 s, 12.0 gal, stopped");
        assertThat(runs().get(0).tds()).isEqualTo(new LoggedRun.Tds(100, 300, 150));
    }

    @Test
    void aRunUnderWayShowsItsFiguresSoFarThroughAResetOfTheCounter() {
        journal(unit.run("r1", START, 5));
        journal(unit.run("r2", NOW - MINUTE, 100).subList(0, 3));
        live(unit.scans(NOW - MINUTE, 10, n -> Map.of("dts_total", n < 5 ? 500 + n : n - 5)));

        Slice newest = new Slice(Span.ALL, true, null, 1);
        RunPage first = ask(new HistoryQuery.Runs(unit.id(), newest), RunPage.class);
        RunPage second = ask(new HistoryQuery.Runs(unit.id(), newest.following(first.next())), RunPage.class);
        assertThat(first.runs())
                .map(LoggedRun::id, LoggedRun::gallons, LoggedRun::ended)
                .containsExactly(tuple("r2", 8.0, null));
        assertThat(second.runs()).map(LoggedRun::id).containsExactly("r1");
        assertThat(second.next()).isNull();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void backfillCorrectsAnUnseenEndAndAddsTheRunsThatNobodyReported(boolean eventsFirst) {
        List<Snapshot> first = unit.scansOfRun(BEFORE_THE_HOUR, 100, 40_000);
        List<Snapshot> second = unit.scansOfRun(BEFORE_THE_HOUR + 2 * HOUR, 200, 40_100);
        List<Event> events =
                new ArrayList<>(unit.run("r1", BEFORE_THE_HOUR, 100).subList(0, 3));
        events.add(unit.ended("r1", BEFORE_THE_HOUR + 15 * SECOND, "its end was not seen", null));
        backfill(first.subList(0, 41));
        backfill(unit.scans(BEFORE_THE_HOUR + 4 * HOUR, 60, n -> TestUnit.state(2, false, 40_350)));
        if (eventsFirst) {
            journal(events);
            assertThat(log())
                    .containsExactly(
                            "live, skipper, 40.0 s, 30.0 gal, its end was not seen",
                            "counter, system, null s, 320.0 gal, its end was not seen");
        }
        backfill(second);
        backfill(first);
        summarise();
        journal(events);
        backfill(second);

        assertThat(log())
                .containsExactly(
                        "live, skipper, 120.0 s, 100.0 gal, stopped at the panel",
                        "scans, system, 220.0 s, 200.0 gal, stopped at the panel",
                        "counter, system, null s, 50.0 gal, its end was not seen");
    }

    @Test
    void aStopByCommandNamesItsUserAndLeavesStandingWaterOutOfTheTds() {
        List<Snapshot> scans = new ArrayList<>(unit.scansOfRun(START, 100, 40_000));
        scans.set(0, unit.scan(START, TestUnit.state(5, false, 0)));
        scans.set(109, unit.scan(START + 109 * SECOND, TestUnit.state(7, false, 40_099)));
        backfill(scans);
        journal(unit.run("r1", START, 100).subList(0, 4));
        journal(List.of(unit.ended("r1", START + 120 * SECOND, "stopped by command", "mate")));

        assertThat(log()).containsExactly("live, skipper, 120.0 s, 100.0 gal, stopped by command");
        assertThat(runs()).map(LoggedRun::stoppedBy, run -> run.tds().max()).containsExactly(tuple("mate", 34.0));
    }

    @Test
    void timeThatWasScannedTwiceMakesNoRunsOfItsOwn() {
        backfill(unit.scansOfRun(START, 100, 40_000));
        backfill(unit.scans(START + 500, 200, n -> TestUnit.state(2, false, 40_100)));
        journal(unit.run("r1", START, 100));

        assertThat(runs())
                .map(
                        LoggedRun::id,
                        LoggedRun::seconds,
                        LoggedRun::gallons,
                        run -> run.tds().max())
                .containsExactly(tuple("r1", 120.0, 100.0, 34.0));
    }

    @Test
    void theLastRunOfARemovedUnitIsClosed() throws IOException {
        journal(unit.run("r1", START, 100).subList(0, 3));
        assertThat(runs()).singleElement().extracting(LoggedRun::ended).isNull();
        backfill(unit.scansOfRun(START, 100, 0).subList(0, 41));
        emptyTheFleet();
        journal(List.of(unit.ended("r1", START + 30 * SECOND, "its end was not seen", null)));

        assertThat(log()).containsExactly("live, skipper, 40.0 s, 30.0 gal, its end was not seen");
    }

    private List<String> log() {
        return runs().stream()
                .map(run -> "%s, %s, %s s, %s gal, %s"
                        .formatted(run.source().text(), run.user(), run.seconds(), run.gallons(), run.endReason()))
                .toList();
    }
}
