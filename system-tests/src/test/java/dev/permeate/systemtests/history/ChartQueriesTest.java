package dev.permeate.systemtests.history;

import static dev.permeate.systemtests.harness.Rest.expect;
import static dev.permeate.systemtests.harness.Rest.text;
import static dev.permeate.systemtests.history.Past.HOLD;
import static dev.permeate.systemtests.history.Past.HOUR;
import static dev.permeate.systemtests.history.Past.MINUTE;
import static dev.permeate.systemtests.history.Past.SECOND;
import static dev.permeate.systemtests.history.Past.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.systemtests.harness.Stack;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The parameters that the console's charts and files use. */
@Execution(ExecutionMode.CONCURRENT)
class ChartQueriesTest {
    private final Past past = Past.watermaker(Stack.shared());

    @Test
    void aSentinelIsLeftOutOfSummariesOnlyOnRequest() {
        past.backfill(past.scans(
                START, 420, n -> Map.of("priming_timer", n < 90 || n >= 270 ? 65535L : 2700L - 10 * n)));
        past.awaitScans(420);
        past.awaitSummaries();
        String query = Past.range(START, START + HOUR) + "&interval=5m";

        List<JsonNode> means = past.points("priming_timer", query + "&ignore=65535&gaps=true");

        assertThat(means.get(0).get("value").asDouble()).isCloseTo(905, within(1e-9));
        assertThat(means.get(0).get("missing_ms").asLong()).isZero();
        assertThat(means.get(1).get("status").asText()).isEqualTo("BadNoData");
        assertThat(past.points("priming_timer", query + "&ignore=65535&aggregate=max")
                        .get(0)
                        .get("value")
                        .asLong())
                .isEqualTo(1800);
        JsonNode usual = past.points("priming_timer", query).get(0);
        assertThat(usual.get("value").asDouble()).isCloseTo(0.4 * 65535 + 0.6 * 905, within(1e-6));
        assertThat(usual.fieldNames()).toIterable().containsExactly("time", "value", "status");
    }

    @Test
    void aBucketOfAnyLengthTellsOfAnOutageInIt() {
        past.backfill(past.scans(START, 100, n -> Map.of("feed_pressure", 30L)));
        past.backfill(past.scans(START + 169 * SECOND, 431, n -> Map.of("feed_pressure", 30L)));
        past.awaitScans(531);
        past.awaitSummaries();

        for (String interval : List.of("7s", "1m", "10m")) {
            List<JsonNode> points = past.points(
                    "feed_pressure", Past.range(START, START + 10 * MINUTE) + "&gaps=true&interval=" + interval);
            assertThat(points.stream()
                            .mapToLong(point -> point.get("missing_ms").asLong())
                            .sum())
                    .as(interval)
                    .isEqualTo(70 * SECOND - HOLD);
        }
    }

    @Test
    void aFileIsInMetricAndNamesItsUnitsOnlyOnRequest() {
        past.backfill(
                past.scans(START, 1, n -> Map.of("feed_pressure", 30L, "corrected_flow", 1.0, "system_mode", 2L)));
        past.awaitScans(1);
        String file = past.path("history?format=csv&tags=feed_pressure,corrected_flow,system_mode&")
                + Past.range(START, START + MINUTE);

        assertThat(fromTag(file)).startsWith("tag,value,status", "feed_pressure,30,Good");
        assertThat(fromTag(file + "&measures=us")).contains("feed_pressure,30,Good,PSI");
        assertThat(fromTag(file + "&measures=metric&separator=semicolon"))
                .containsExactly(
                        "tag;value;status;unit_of_measure",
                        "feed_pressure;2,068427;Good;bar",
                        "corrected_flow;3,785412;Good;L/min",
                        "system_mode;2;Good;");
        assertThat(fromTag(file + "&measures=metric&interval=1m&aggregate=count&gaps=true"))
                .startsWith("tag,value,status,unit_of_measure,missing_ms", "feed_pressure,1,Good,,54000");
    }

    @Test
    void aWrongParameterIsNamed() {
        for (String query : List.of(
                "ignore=none&interval=1m",
                "ignore=1",
                "gaps=true",
                "gaps=1&interval=1m",
                "measures=metric",
                "measures=si&format=csv")) {
            assertThat(expect(400, past.given().get(past.path("history?" + query)))
                            .get("detail")
                            .asText())
                    .startsWith("'" + query.substring(0, query.indexOf('=')) + "'");
        }
    }

    /** A file's lines without their time and unit. */
    private List<String> fromTag(String path) {
        return text(past.given().get(path))
                .lines()
                .map(line -> line.split("[,;]", 3)[2])
                .toList();
    }
}
