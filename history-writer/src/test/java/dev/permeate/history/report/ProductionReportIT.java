package dev.permeate.history.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.ProductionPage;
import dev.permeate.contracts.history.ProductionPage.UnitProduction;
import dev.permeate.contracts.history.ReportPeriod;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Link;
import dev.permeate.history.fixture.HistoryFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ProductionReportIT extends HistoryFixture {
    private ProductionPage report(long from, long to, ReportPeriod period, String zone) {
        return ask(
                new HistoryQuery.Production(null, new Span(from, to), period, ZoneId.of(zone), null),
                ProductionPage.class);
    }

    private UnitProduction days() {
        return report(START, START + 3 * DAY, ReportPeriod.DAY, "UTC").units().get(0);
    }

    private void run(double startHour, double hours, double gallons, double tds, double flow, String source) {
        sql("""
                insert into run (key, id, unit, user_name, initiated_by, steps, source, started, ended, gallons, tds_mean, flow_per_psi)
                values (nextval('run_key'), 'run-%2$s', '%1$s', 'mate', 'api', '[]', '%7$s', to_timestamp(%2$s), to_timestamp(%3$s),
                        %4$s, nullif(%5$s, 0), nullif(%6$s, 0))""".formatted(
                        unit.id(),
                        (START + Math.round(startHour * HOUR)) / 1000,
                        (START + Math.round((startHour + hours) * HOUR)) / 1000,
                        gallons,
                        tds,
                        flow,
                        source));
    }

    private Event link(double hour, Link link) {
        return unit.event(
                "link" + hour, START + Math.round(hour * HOUR), "system", new EventDetails.LinkChange(link, null));
    }

    private Event alarm(String id, double hour, String change) {
        return new Event(
                1,
                id + hour,
                unit.id(),
                Instant.ofEpochMilli(START + Math.round(hour * HOUR)),
                Event.Kind.ALARM,
                "system",
                "",
                Json.tree(Map.of("alarm", id, "change", change, "historical", false)));
    }

    @Test
    void anIdleUnitHasEveryPeriodWithNothingInIt() {
        UnitProduction idle = days();

        assertThat(idle.unit()).isEqualTo(unit.id());
        assertThat(idle.gallons()).containsExactly(0, 0, 0);
        assertThat(idle.tds()).containsOnly(Double.NaN);
        assertThat(idle.membraneChange()).containsOnly(Double.NaN);
    }

    @Test
    void aRunCountsWhereItBeganAndItsWaterIsSharedOutByTime() {
        run(-1, 2, 20, 100, 0, "live");
        run(8, 3, 60, 300, 0, "live");
        run(23, 4, 80, 200, 0, "scans");
        run(40, 2, 7, 0, 0, "counter");
        run(71, 2, 10, 0, 0, "live");

        UnitProduction made = days();

        assertThat(made.gallons()).containsExactly(10 + 60 + 20, 60 + 7, 5);
        assertThat(made.seconds()).containsExactly(5 * 3600, 3 * 3600, 3600);
        assertThat(made.runs()).containsExactly(2, 0, 1);
        assertThat(made.tds()).containsExactly((100 + 3 * 300 + 200) / 5.0, 200, Double.NaN);
    }

    @Test
    void itAgreesWithTheRunLogAndKeepsTheWaterOfAUnitThatHasLeft() throws IOException {
        live(unit.scansOfRun(START + HOUR, 600, 500));
        journal(unit.run("a", START + HOUR, 600));
        double logged = runs().get(0).gallons();

        emptyTheFleet();

        assertThat(logged).isPositive();
        assertThat(days().gallons()).containsExactly(logged, 0, 0);
    }

    @Test
    void theMembranesChangeIsFromItsBaseline() {
        run(1, 1, 1, 0, 0.004, "live");
        run(25, 1, 1, 0, 0.0036, "live");
        run(27, 1, 1, 0, 0.0032, "live");

        assertThat(days().membraneChange()).containsExactly(0, -15, Double.NaN);
    }

    @Test
    void anOutageCountsOnceWhetherTheLinkOrItsAlarmTellsOfIt() {
        journal(List.of(
                link(-50, Link.DOWN),
                alarm("link_lost", -49, "activated"),
                link(2, Link.UP),
                alarm("link_lost", 2, "cleared"),
                alarm("link_lost", 23, "activated"),
                alarm("link_lost", 26, "cleared"),
                alarm("tds_high", 30, "activated"),
                alarm("tds_high", 31, "acknowledged"),
                link(70, Link.DOWN),
                link(71, Link.DOWN)));

        UnitProduction made =
                report(START, START + 4 * DAY, ReportPeriod.DAY, "UTC").units().get(0);

        assertThat(made.outOfContactMs()).containsExactly(3 * HOUR, 2 * HOUR, 2 * HOUR, 0);
        assertThat(made.alarms()).containsExactly(1, 1, 0, 0);
    }

    @Test
    void periodsFollowTheLocalCalendar() {
        long from = Instant.parse("2026-10-23T22:00:00Z").toEpochMilli();

        assertThat(report(from, from + 73 * HOUR, ReportPeriod.DAY, "Europe/Berlin")
                        .periods())
                .map(period -> period.start() + " " + period.span().length() / HOUR)
                .containsExactly("2026-10-24 24", "2026-10-25 25", "2026-10-26 24");
        assertThat(report(from, from + 10 * DAY, ReportPeriod.WEEK, "Europe/Berlin")
                        .periods())
                .map(period -> period.start().toString())
                .containsExactly("2026-10-19", "2026-10-26", "2026-11-02");
        assertThat(report(from, from + 10 * DAY, ReportPeriod.MONTH, "Europe/Berlin")
                        .periods())
                .map(period -> period.start().toString())
                .containsExactly("2026-10-01", "2026-11-01");
    }
}
