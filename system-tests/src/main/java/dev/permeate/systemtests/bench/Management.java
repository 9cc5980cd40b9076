package dev.permeate.systemtests.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.Waiting;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Measures the production report of a year, and the import of a large sheet. There is no poller, so no host is called. */
final class Management {
    private static final int REPORTED_UNITS = 1000;
    private static final int IMPORTED_UNITS = 10_000;
    private static final int TIMINGS = 5;
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** Two runs a day for each unit, in the order of time, as a real year is stored. Some cross midnight. */
    private static final String RUNS = """
            insert into run (key, id, unit, user_name, initiated_by, steps, source, started, ended, gallons, tds_mean, flow_per_psi)
            select nextval('run_key'), 'run-' || n, 'boat-' || u, 'mate', 'api', '[]', 'live', began, began + interval '2 hours',
                   150 + n %% 17, 200 + u %% 90, 0.003
            from generate_series(0, 729) n, generate_series(1, %d) u,
                 lateral (select timestamptz '%s 00:00Z' + n * interval '12 hours' + u %% 720 * interval '1 minute') t (began)
            order by n""";

    /** An alarm every other day, and an outage of the link every week, each for an hour. */
    private static final String EVENTS = """
            insert into event (key, time, id, unit, kind, user_name, message, details, alarm, alarm_change)
            select nextval('event_key'), timestamptz '%2$s 00:00Z' + n * interval '1 day' + hour * interval '1 hour',
                   concat(kind, n, '-', hour), 'boat-' || u, kind, 'system', '', details, alarm, change
            from generate_series(0, 364) n, generate_series(1, %1$d) u, (values
                (2, 8, 'alarm', '{}', 'tds_high', 'activated'), (2, 9, 'alarm', '{}', 'tds_high', 'cleared'),
                (7, 3, 'link', '{"link":"down"}', null, null), (7, 4, 'link', '{"link":"up"}', null, null))
                as what (every, hour, kind, details, alarm, change)
            where n %% every = 0 order by n""";

    private Management() {}

    static void run(Report report) {
        try (Stack stack = Stack.builder().only(Child.HISTORY, Child.GATEWAY).start()) {
            stack.http().await("/api/v2/fleet", fleet -> fleet.path("revision").asInt() > 0);
            importSeconds(stack.http(), REPORTED_UNITS);
            // The launcher chooses the memory and the compiler by the fleet's size at its start.
            stack.launcher().stop();
            stack.startAgain();
            LocalDate first = LocalDate.now(ZoneOffset.UTC).withDayOfMonth(1).minusYears(1);
            stack.sql().query(RUNS.formatted(REPORTED_UNITS, first));
            stack.sql().query(EVENTS.formatted(REPORTED_UNITS, first));
            stack.sql().query("vacuum analyze");
            measureReport(stack, first, "month", 12, report);
            measureReport(stack, first, "week", 53, report);
            measureReport(stack, first, "day", 365, report);
            report.check(
                    "Import of a sheet of 10,000 units",
                    importSeconds(stack.http(), IMPORTED_UNITS),
                    "%.2f s",
                    Target.atMost(5));
        }
    }

    private static void measureReport(Stack stack, LocalDate first, String period, int periods, Report report) {
        String path =
                "/api/v2/reports/production?from=%s&to=%s&period=%s".formatted(first, first.plusDays(365), period);
        HttpRequest request =
                HttpRequest.newBuilder(URI.create(stack.url() + path)).build();
        double[] seconds = new double[TIMINGS];
        for (int n = 0; n < TIMINGS; n++) {
            long start = System.nanoTime();
            int status = Waiting.unchecked(() -> CLIENT.send(request, HttpResponse.BodyHandlers.discarding()))
                    .statusCode();
            seconds[n] = status == 200 ? (System.nanoTime() - start) / 1e9 : Double.NaN;
        }
        JsonNode rows = stack.http().get(path).expect(200).path("rows");
        if (rows.size() != periods * REPORTED_UNITS
                || rows.valueStream().mapToInt(row -> row.path("runs").asInt()).sum() != 730 * REPORTED_UNITS) {
            throw new IllegalStateException("The report by " + period + " lacks rows or runs");
        }
        String remark = Report.number("the first took %.2f s", seconds[0]);
        Arrays.sort(seconds);
        report.check(
                "Report of a year of 1,000 units, by " + period,
                seconds[TIMINGS / 2],
                "%.2f s",
                Target.atMost(2),
                remark);
    }

    private static double importSeconds(Http http, int units) {
        String sheet = IntStream.rangeClosed(1, units)
                .mapToObj(n -> "boat-%1$d,Boat %1$d,plc-%1$d.fleet.example,2s,%2$d\n".formatted(n, 400 + n % 100))
                .collect(Collectors.joining("", "id,name,host,scan,parameters.tds_high\n", ""));
        long start = System.nanoTime();
        http.header("Content-Type", "text/csv")
                .post("/api/v2/fleet/import", sheet)
                .expect(200);
        return (System.nanoTime() - start) / 1e9;
    }
}
