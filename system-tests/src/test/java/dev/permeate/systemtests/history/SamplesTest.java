package dev.permeate.systemtests.history;

import static dev.permeate.systemtests.harness.Rest.expect;
import static dev.permeate.systemtests.harness.Rest.text;
import static dev.permeate.systemtests.history.Past.DAY;
import static dev.permeate.systemtests.history.Past.HOUR;
import static dev.permeate.systemtests.history.Past.SECOND;
import static dev.permeate.systemtests.history.Past.START;
import static dev.permeate.systemtests.history.Past.range;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Status;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Stack;
import io.restassured.response.Response;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@Execution(ExecutionMode.CONCURRENT)
class SamplesTest {
    private static final String WHOLE_DAY = range(START, START + DAY);

    private final Stack stack = Stack.shared();

    @Test
    void everyValueAndStatusReadsBackExactlyOverHttpAndSql() {
        Past past = Past.tank(stack);
        List<Object> cells = awkwardCells();
        past.send(past.scans(START + 7, cells.size(), n -> Map.of("a", "before", "level", cells.get(n), "z", "after")));
        past.awaitScans(cells.size());

        List<JsonNode> points = past.points("level", WHOLE_DAY);
        List<Map<String, Object>> rows = stack.sql()
                .query(
                        "select time, value, status, text from samples where unit = ? and tag = 'level' order by time",
                        past.unit());
        assertThat(points).hasSameSizeAs(cells).hasSameSizeAs(rows);
        for (int n = 0; n < cells.size(); n++) {
            Object cell = cells.get(n);
            String status = (cell instanceof Status bad ? bad : Status.GOOD).text();
            assertThat(Past.time(points.get(n)))
                    .isEqualTo(START + 7 + n * SECOND)
                    .isEqualTo(((Timestamp) rows.get(n).get("time")).getTime());
            assertThat(points.get(n).get("status").asText())
                    .isEqualTo(status)
                    .isEqualTo(rows.get(n).get("status"));
            assertThat(points.get(n).get("value").toString())
                    .isEqualTo(cell instanceof Status ? "null" : Json.tree(cell).toString());
            checkRow(rows.get(n), cell);
        }
    }

    @Test
    void aTagThatHasLeftTheProfileCanStillBeRead() {
        Past past = Past.tank(stack);
        past.send(List.of(
                past.snapshot(START, Map.of("old", 1L, "level", 2L)), past.snapshot(START + 1, Map.of("level", 3L))));
        past.awaitScans(2);

        assertThat(past.points("old", WHOLE_DAY)).map(Past::time).containsExactly(START);
        JsonNode all = expect(200, past.given().get(past.path("history?" + WHOLE_DAY)));
        assertThat(all.get("series").fieldNames()).toIterable().containsExactly("level", "label");
        assertThat(all.get("stale_after_ms").asLong()).isEqualTo(Past.HOLD);
    }

    @Test
    void theViewReadsOnlyThePartitionsOfItsTimeFilter() {
        Past past = Past.tank(stack);
        past.send(List.of(past.snapshot(START, Map.of("level", 1L)), past.snapshot(START + DAY, Map.of("level", 2L))));
        past.awaitScans(2);

        String plan = stack.sql()
                .query("explain select * from samples where unit = '%s' and time >= '%s' and time < '%s'"
                        .formatted(past.unit(), Instant.ofEpochMilli(START), Instant.ofEpochMilli(START + HOUR)))
                .toString();
        assertThat(Pattern.compile("scan_\\d{8}")
                        .matcher(plan)
                        .results()
                        .map(name -> name.group())
                        .distinct())
                .hasSize(1);
    }

    @Test
    void csvHoldsTheWholeRangeAndKeepsFormulasAsText() {
        Past past = Past.tank(stack);
        past.send(past.scans(
                START,
                700,
                n -> Map.of("level", n == 1 ? Status.BAD_OUT_OF_RANGE : -1.5, "label", n == 0 ? "=1+1" : "é,\"")));
        past.awaitScans(700);

        Response reply = past.given().get(past.path("history?format=csv&limit=100&" + WHOLE_DAY));
        assertThat(reply.header("Content-Type")).startsWith("text/csv");
        assertThat(reply.header("Content-Disposition")).contains(past.unit() + "-history.csv");
        String day = Instant.ofEpochMilli(START).toString().substring(0, 10);
        assertThat(text(reply).split("\r\n"))
                .hasSize(1401)
                .startsWith(
                        "\uFEFFtime,unit,tag,value,status",
                        day + "T00:00:00.000Z," + past.unit() + ",level,-1.5,Good",
                        day + "T00:00:00.000Z," + past.unit() + ",label,'=1+1,Good",
                        day + "T00:00:01.000Z," + past.unit() + ",level,,BadOutOfRange",
                        day + "T00:00:01.000Z," + past.unit() + ",label,\"é,\"\"\",Good");
    }

    @Test
    void aTimeMayHaveAnOffsetBeADateOrBeRelative() {
        Past past = Past.tank(stack);
        past.send(List.of(past.snapshot(START - 1, Map.of("level", 1L)), past.snapshot(START, Map.of("level", 2L))));
        past.awaitScans(2);

        String day = Instant.ofEpochMilli(START).toString().substring(0, 10);
        for (String from : List.of(day, day + "T02:00:00+02:00", day + "T02:00:00%2B02:00")) {
            assertThat(past.points("level", "from=" + from)).map(Past::time).containsExactly(START);
        }
        assertThat(past.points("level", "from=-5d&limit=1")).hasSize(2);
    }

    @Test
    void aBadQueryIsRefusedWithItsCause() {
        Past past = Past.tank(stack);
        String[][] cases = {
            {"tags=level,levle", "unknown_tag", "levle"},
            {"tags=a%00b", "unknown_tag", "no tag"},
            {"from=soon", "bad_time", "soon"},
            {"from=-1h&to=-2h", "bad_range", "must be before"},
            {"from=2000-01-01&interval=1s", "bad_range", "buckets"},
            {"interval=0s", "bad_parameter", "interval"},
            {"aggregate=max", "bad_parameter", "needs an 'interval'"},
            {"interval=1m&aggregate=median", "bad_parameter", "avg, min, max"},
            {"tags=label&interval=1m", "bad_parameter", "string"},
            {"limit=50001", "bad_parameter", "50000"},
            {"format=xlsx", "bad_parameter", "json, csv"},
            {"cursor=abc", "bad_cursor", "next"}
        };
        for (String[] wrong : cases) {
            Response reply = past.given().get(past.path("history?" + wrong[0]));
            assertThat(expect(400, reply).get("code").asText()).isEqualTo(wrong[1]);
            assertThat(expect(400, reply).get("detail").asText()).contains(wrong[2]);
            assertThat(reply.header("Content-Type")).startsWith("application/problem+json");
        }
        assertThat(expect(404, past.given().get("/api/v2/units/nobody/history"))
                        .get("code")
                        .asText())
                .isEqualTo("unknown_unit");
        expect(403, past.as("elsewhere").get(past.path("history")));
    }

    @Test
    void aPageAndAFileAreServedWhicheverOfTheTwoTheClientAccepts() {
        Past past = Past.tank(stack);
        for (String accepted : List.of("text/csv", "application/json", "text/html,*/*;q=0.8")) {
            Response page = past.given().accept(accepted).get(past.path("history?" + WHOLE_DAY));
            assertThat(expect(200, page).get("from").asText()).endsWith("T00:00:00.000Z");
            assertThat(page.header("Content-Type")).startsWith("application/json");
            assertThat(page.header("Cache-Control")).isEqualTo("no-store");
            assertThat(text(past.given().accept(accepted).get(past.path("history?format=csv"))))
                    .isEqualTo("\uFEFFtime,unit,tag,value,status\r\n");
        }
        Response refused = past.given().get(past.path("history?format=csv&tags=levle"));
        assertThat(expect(400, refused).get("code").asText()).isEqualTo("unknown_tag");
        assertThat(refused.header("Content-Disposition")).isNull();
    }

    @Test
    void anotherMethodIsRefusedWithTheOneThatIsAllowed() {
        Past past = Past.tank(stack);
        for (String method : List.of("POST", "HEAD")) {
            Response reply = past.given().request(method, past.path("history?format=csv"));
            assertThat(reply.statusCode()).isEqualTo(405);
            assertThat(reply.header("Allow")).isEqualTo("GET");
        }
        assertThat(past.given().get(past.path("membrane/reset")).header("Allow"))
                .isEqualTo("POST");
    }

    @Test
    void itsPortAnswersOnlyTheGatewayAndProbes() {
        String port = "http://" + stack.child(Child.HISTORY).address();
        for (String path : List.of("/api/v2/events", "/api/v2/alarms/statistics", "/api/v2/units/x/runs", "/")) {
            expect(401, Rest.given(port).get(path));
            expect(401, Rest.given(port).header("Authorization", "Bearer wrong").get(path));
        }
        expect(401, Rest.given(port).post("/api/v2/units/x/membrane/reset"));
        String query = Json.tree(new HistoryQuery.Membrane("x")).toString();
        expect(401, Rest.given(port).body(query).post(HistoryQuery.PATH));
        expect(200, Rest.given(port).get("/q/health/live"));
        assertThat(text(Rest.given(port).get("/q/metrics")))
                .contains("permeate_lag", "permeate_history_scans_stored_total");
    }

    private static List<Object> awkwardCells() {
        List<Object> cells = new ArrayList<>(List.of(
                0L,
                -1L,
                65535L,
                Long.MAX_VALUE,
                Long.MIN_VALUE,
                new BigInteger("18446744073709551615"),
                0.0,
                -0.0,
                7.0,
                -12.5,
                0.1 + 0.2,
                (double) -0.1f,
                (double) Float.MIN_VALUE,
                Double.MIN_VALUE,
                -Double.MAX_VALUE,
                1e-7,
                true,
                false,
                "",
                "°F \uD83D\uDCA7 \\0 '",
                "a\0b\u0010\u0001"));
        cells.addAll(EnumSet.complementOf(EnumSet.of(Status.GOOD)));
        Random random = new Random(5);
        random.longs(60)
                .mapToDouble(Double::longBitsToDouble)
                .filter(Double::isFinite)
                .forEach(cells::add);
        random.longs(60)
                .mapToDouble(bits -> BigDecimal.valueOf(bits >> (bits & 63), (int) (bits & 7))
                        .doubleValue())
                .forEach(cells::add);
        return cells;
    }

    private static void checkRow(Map<String, Object> row, Object cell) {
        BigDecimal value = (BigDecimal) row.get("value");
        assertThat(row.get("text")).isEqualTo(cell instanceof String text ? text.replace('\0', '\uFFFD') : null);
        if (cell instanceof Double number) {
            assertThat(Double.parseDouble(value.toString())).isEqualTo(number.doubleValue());
        } else if (cell instanceof Number whole) {
            assertThat(value).isEqualByComparingTo(whole.toString());
        } else {
            assertThat(value).isEqualTo(cell instanceof Boolean on ? BigDecimal.valueOf(on ? 1 : 0) : null);
        }
    }
}
