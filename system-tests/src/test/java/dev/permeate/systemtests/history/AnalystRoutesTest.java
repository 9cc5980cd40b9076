package dev.permeate.systemtests.history;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Status;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.Stack;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Local days, wide files and the production report, through the gateway. */
class AnalystRoutesTest {
    private static final String BERLIN = "&timezone=Europe/Berlin";

    private final Http http = Stack.shared().http();

    private List<String> lines(String path) {
        Http.Reply reply = http.get(path);
        assertThat(reply.header("Content-Type")).as(reply.body()).startsWith("text/csv");
        return reply.body().replace("\uFEFF", "").lines().toList();
    }

    @Test
    void datesAndDayBucketsFollowLocalMidnight() {
        String path = Past.watermaker(Stack.shared()).path("history") + "?tags=feed_pressure&interval=1d";

        JsonNode days =
                http.get(path + "&from=2026-10-24&to=2026-10-27" + BERLIN).expect(200);

        assertThat(days.get("series").findValuesAsText("time"))
                .containsExactly("2026-10-23T22:00:00.000Z", "2026-10-24T22:00:00.000Z", "2026-10-25T23:00:00.000Z");
        assertThat(days.get("to").asText()).isEqualTo("2026-10-26T23:00:00.000Z");
        assertThat(lines(path + "&from=2026-10-25T12:00&to=2026-10-27&format=csv&layout=wide" + BERLIN))
                .containsExactly(
                        "time,feed_pressure", "2026-10-25T12:00:00.000+01:00,", "2026-10-26T00:00:00.000+01:00,");
        assertThat(http.get(path + "&timezone=Atlantis")
                        .expect(400)
                        .get("detail")
                        .asText())
                .contains("time zone");
    }

    @Test
    void aWideFileHasAColumnForEachTagInMetricIfAsked() {
        Past past = Past.watermaker(Stack.shared());
        long from = System.currentTimeMillis() - Duration.ofHours(3).toMillis();
        past.send(past.scans(
                from,
                3,
                i -> Map.of("feed_pressure", i == 1 ? Status.BAD_DEVICE_FAILURE : 100L, "water_temperature", 212L)));
        past.awaitScans(3);

        assertThat(
                        lines(
                                past.path("history")
                                        + "?from=-4h&limit=2&tags=feed_pressure,water_temperature&format=csv&layout=wide&measures=metric"))
                .map(line -> line.substring(line.indexOf(',') + 1))
                .containsExactly("feed_pressure (bar),water_temperature (°C)", "6.894757,100", ",100", "6.894757,100");
    }

    @Test
    void theReportAndTheAlarmStatisticsComeAsJsonAndAsCsv() {
        Past past = Past.watermaker(Stack.shared());
        Past idle = Past.watermaker(Stack.shared());
        LocalDate day = LocalDate.now(ZoneOffset.UTC).minusDays(2);
        long start = day.atTime(8, 0).toInstant(ZoneOffset.UTC).toEpochMilli();
        past.backfill(past.scansOfRun(start, 600, 500));
        past.journal(past.run("a", start, 600));
        past.journal(List.of(new Event(
                1,
                "raised",
                past.unit(),
                Instant.ofEpochMilli(start),
                Event.Kind.ALARM,
                "system",
                "TDS is high",
                Json.tree(Map.of("alarm", "tds_high", "change", "activated", "historical", true)))));
        String path = "/api/v2/reports/production?period=day&from=%s&to=%s&unit=%s,%s"
                .formatted(day, day.plusDays(2), past.unit(), idle.unit());

        JsonNode rows = http.await(
                        path,
                        report -> report.findValues("alarms").toString().contains("1")
                                && report.findValues("gallons").stream().anyMatch(made -> made.asDouble() > 0))
                .get("rows");

        assertThat(rows)
                .hasSize(4)
                .filteredOn(row -> row.get("runs").asInt() == 1)
                .singleElement()
                .satisfies(row -> {
                    assertThat(row.get("unit").asText() + " "
                                    + row.get("period").asText())
                            .isEqualTo(past.unit() + " " + day);
                    assertThat(row.get("litres").asDouble())
                            .isGreaterThan(row.get("gallons").asDouble());
                });
        assertThat(lines(path + "&format=csv"))
                .hasSize(5)
                .first()
                .asString()
                .startsWith("unit,name,period,from,to,gallons,litres,hours,runs");
        assertThat(lines("/api/v2/alarms/statistics?from=-3d&format=csv&unit=" + past.unit()))
                .contains(past.unit() + ",tds_high,1,,,,");
        assertThat(http.get("/api/v2/reports/production?period=day&from=2000-01-01")
                        .expect(400)
                        .get("code")
                        .asText())
                .isEqualTo("bad_range");
        http.get("/api/v2/reports/production?period=year").expect(400);
        http.get("/api/v2/reports/production?unit=nothing").expect(404);
    }
}
