package dev.permeate.history.maintenance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.permeate.contracts.history.CleaningForecast;
import dev.permeate.contracts.history.EventPage.JournalEntry;
import dev.permeate.contracts.history.FilterTrend;
import dev.permeate.contracts.history.HistoryFailure;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.HistoryQuery.MaintenanceDone;
import dev.permeate.contracts.history.Maintenance;
import dev.permeate.contracts.history.Maintenance.DueBy;
import dev.permeate.contracts.history.Maintenance.ItemStatus;
import dev.permeate.contracts.history.Maintenance.LoggedService;
import dev.permeate.contracts.history.Maintenance.State;
import dev.permeate.contracts.history.Maintenance.Wear;
import dev.permeate.contracts.history.MembraneHealth;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.history.fixture.HistoryFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each run here has the pump on for a tenth of an hour, and makes 360 gallons. */
@QuarkusTest
class MaintenanceIT extends HistoryFixture {
    private static final int PRODUCTION = 360;

    @Test
    void anItemIsDueAtTheFirstOfItsLimitsAndStartsAgainWhenItIsDone() throws IOException {
        useProfile("dts-watermaker", "{prefilter_gallons: 390, pump_oil_hours: 0.2, membrane_cleaning_days: 3}");
        makeWater(START, 2.0, second -> 32);
        assertThat(maintenance().items())
                .map(ItemStatus::id, ItemStatus::status, ItemStatus::since)
                .containsExactly(
                        tuple("prefilter", State.DUE_SOON, at(START)),
                        tuple("pump_oil", State.OK, at(START)),
                        tuple("membrane_cleaning", State.DUE, at(START)));

        makeWater(START + DAY, 2.0, second -> 32);
        assertThat(maintenance().items())
                .map(ItemStatus::dueBy)
                .containsExactly(List.of(DueBy.GALLONS), List.of(DueBy.HOURS), List.of(DueBy.DAYS));

        assertThat(done("pump_oil", "SAE 30")).isEqualTo(maintenance());
        assertThat(item("pump_oil").status()).isEqualTo(State.OK);
        assertThat(item("pump_oil").hours()).isEqualTo(new Wear(0, 0.2));
        assertThat(item("pump_oil").gallons()).isEqualTo(new Wear(0, null));
        assertThat(item("pump_oil").lastDone().note()).isEqualTo("SAE 30");
        assertThat(item("prefilter").gallons().used()).isEqualTo(720);
        assertThat(commands())
                .map(JournalEntry::user, JournalEntry::message)
                .containsExactly(tuple("Renée", "Maintenance was done: Pump oil (SAE 30)"));
    }

    @Test
    void aRetryAddsNothingButTheSameJobAfterARunIsANewOne() {
        MaintenanceDone report = new MaintenanceDone(unit.id(), "prefilter", "Renée", null, null, null);
        Stream.generate(() -> post(HistoryQuery.PATH, report))
                .limit(4)
                .toList()
                .forEach(reply -> read(finish(reply), 200, Maintenance.class));
        clock.set(NOW + MINUTE);
        assertThat(done("prefilter", null).log()).map(LoggedService::time).containsExactly(at(NOW));
        assertThat(commands()).hasSize(1);

        makeWater(NOW + MINUTE, 2.0, second -> 32);
        clock.set(NOW + 9 * MINUTE);
        assertThat(done("prefilter", null).log()).hasSize(2);
        assertThat(done("prefilter", "Again\0").log()).hasSize(3);

        MaintenanceDone keyed = new MaintenanceDone(unit.id(), "membrane_cleaning", "mate", null, null, "k");
        ask(keyed, Maintenance.class);
        clock.set(NOW + DAY);
        assertThat(ask(keyed, Maintenance.class).log()).hasSize(4);
        assertThat(membrane().reset().time()).isEqualTo(at(NOW + 9 * MINUTE));
    }

    @Test
    void aJobCanBeDatedBackEvenIntoARun() {
        makeWater(START, 2.0, second -> 32);
        makeWater(START + DAY, 2.0, second -> 32);
        doneAt("pump_oil", START + 190 * SECOND);
        doneAt("pump_oil", START - 400 * DAY);

        assertThat(item("pump_oil").gallons().used()).isEqualTo(540);
        assertThat(item("pump_oil").since()).isEqualTo(at(START + 190 * SECOND));
    }

    @Test
    void aFallingFeedPressureWarnsUntilTheFilterIsChanged() {
        makeWater(START, 2.0, second -> second < 130 ? 38 : 32);
        makeWater(START + HOUR, 2.0, second -> 25);
        assertThat(item("prefilter").warning()).isNull();
        makeWater(START + 2 * HOUR, 2.0, second -> second < 250 ? 25 : 23);
        assertThat(item("prefilter").dueBy()).containsExactly(DueBy.FEED_PRESSURE);
        assertThat(item("prefilter").warning()).startsWith("Feed pressure has fallen from 32.0 PSI to 23.0 PSI.");

        done("prefilter", null);
        assertThat(item("prefilter").status()).isEqualTo(State.OK);
        assertThat(item("prefilter").feedPressure().status()).isEqualTo(FilterTrend.State.NO_DATA);
    }

    @Test
    void aDecliningMembraneIsAnnouncedAndItsCleaningBeginsANewBaseline() {
        for (int run = 0; run < 8; run++) {
            makeWater(NOW - (24 - 3 * run) * DAY, 2.0 - 0.02 * run, second -> 32);
        }
        assertThat(membrane().status()).isEqualTo(MembraneHealth.State.GOOD);
        assertThat(membrane().forecast().date()).isBetween(at(NOW + 6 * DAY), at(NOW + 11 * DAY));
        assertThat(membrane().tds().current()).isCloseTo(34 * Math.exp(0.15), within(0.01));
        assertThat(item("membrane_cleaning").status()).isEqualTo(State.DUE_SOON);
        makeWater(NOW - DAY, 1.7, second -> 32);
        assertThat(item("membrane_cleaning").dueBy()).containsExactly(DueBy.MEMBRANE);

        done("membrane_cleaning", null);
        doneAt("membrane_cleaning", NOW - 100 * DAY);
        assertThat(item("membrane_cleaning").status()).isEqualTo(State.OK);
        assertThat(membrane().reset()).isEqualTo(new MembraneHealth.Reset(at(NOW), "Renée"));
        assertThat(membrane().forecast().status()).isEqualTo(CleaningForecast.State.TOO_FEW_RUNS);
    }

    @Test
    void retentionTakesNothingFromTheLogTheTotalsOrTheFiltersBaseline() {
        clock.set(NOW - 95 * DAY);
        done("prefilter", "Long ago");
        clock.set(NOW);
        for (int run = 0; run < 6; run++) {
            int pressure = run < 3 ? 32 : 20;
            makeWater(NOW - 90 * DAY + run * 8 * HOUR, run < 3 ? 0 : 2.0 - 0.08 * (run - 3), second -> pressure);
        }
        makeWater(START, 2.0, second -> 20);
        makeWater(START + HOUR, 2.0, second -> 20);
        summarise();
        List<?> before = totals();
        finish(purge.run());
        finish(purge.run());

        assertThat(runs()).hasSize(6);
        assertThat(commands()).isEmpty();
        assertThat(totals()).isEqualTo(before);
        assertThat(item("pump_oil").hours().used()).isEqualTo(0.8);
        assertThat(item("prefilter").feedPressure().baseline()).isEqualTo(32);
        assertThat(sql("select note from service_log")).containsExactly("Long ago");
    }

    @Test
    void aUnitWithoutRunsHasItemsDueByDaysAndKeepsItsLogWhenItLeaves() throws IOException {
        useProfile("tank");
        assertThat(item("inspection").hours()).isNull();
        clock.set(NOW + 30 * DAY);
        assertThat(item("inspection").dueBy()).containsExactly(DueBy.DAYS);
        assertThat(refusalOf(new MaintenanceDone(unit.id(), "oil", "mate", null, null, null)))
                .isEqualTo(new HistoryFailure(
                        HistoryFailure.Reason.UNKNOWN_ITEM,
                        "There is no maintenance item 'oil'. This unit has inspection."));

        done("inspection", null);
        emptyTheFleet();
        assertThat(maintenance().items()).isEmpty();
        assertThat(maintenance().log()).hasSize(1);
    }

    private void makeWater(long start, double flow, IntUnaryOperator feedPressure) {
        journal(unit.run("r" + start, start, PRODUCTION));
        List<Snapshot> scans = unit.scansOfRun(
                start,
                PRODUCTION,
                runs().stream().filter(run -> run.gallons() != null).count() * PRODUCTION);
        live(unit.scans(start, scans.size(), second -> {
            Map<String, Object> cells = new HashMap<>(scans.get(second).values());
            cells.putAll(Map.of(
                    "corrected_flow",
                    flow,
                    "high_pressure_1",
                    200,
                    "water_temperature",
                    68,
                    "feed_pressure",
                    feedPressure.applyAsInt(second)));
            return cells;
        }));
    }

    private List<?> totals() {
        return maintenance().items().stream()
                .map(item -> List.of(item.since(), item.hours(), item.gallons(), item.dueBy()))
                .toList();
    }

    private List<JournalEntry> commands() {
        return events().stream().filter(event -> event.kind().equals("command")).toList();
    }

    private Maintenance maintenance() {
        return ask(new HistoryQuery.MaintenanceDue(unit.id(), 100), Maintenance.class);
    }

    private ItemStatus item(String id) {
        return maintenance().items().stream()
                .filter(item -> item.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    private Maintenance done(String item, String note) {
        return ask(new MaintenanceDone(unit.id(), item, "Renée", note, null, null), Maintenance.class);
    }

    private void doneAt(String item, long time) {
        ask(new MaintenanceDone(unit.id(), item, "mate", null, at(time), null), Maintenance.class);
    }

    private static Instant at(long millis) {
        return Instant.ofEpochMilli(millis);
    }
}
