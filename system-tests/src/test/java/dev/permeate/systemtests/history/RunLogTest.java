package dev.permeate.systemtests.history;

import static dev.permeate.systemtests.harness.Rest.expect;
import static dev.permeate.systemtests.harness.Rest.text;
import static dev.permeate.systemtests.history.Past.HOUR;
import static dev.permeate.systemtests.history.Past.SECOND;
import static dev.permeate.systemtests.history.Past.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.simulator.PanelButton;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Scans that show a mode go to backfill, or the real orchestrator would report runs of its own. */
@Execution(ExecutionMode.CONCURRENT)
class RunLogTest {
    private final Stack stack = Stack.shared();

    @Test
    void aRunIsPiecedTogetherFromEventsAndSamplesInAnyOrder() {
        Past past = Past.watermaker(stack);
        long from = START + HOUR - 50 * SECOND;
        List<Event> events = new ArrayList<>(past.run("r1", from, 100));
        Collections.reverse(events);
        past.journal(events.subList(0, 2));
        past.await(past.path("runs"), page -> page.get("runs").size() == 1);
        past.journal(events);

        JsonNode bare = past.await(
                        past.path("runs"),
                        page -> page.at("/runs/0/user").asText().equals("skipper"))
                .at("/runs/0");
        assertThat(bare.get("steps").findValuesAsText("name")).containsExactly("priming", "production", "flush");
        assertThat(bare.findValuesAsText("seconds")).containsExactly("120.0", "10.0", "100.0", "10.0");
        assertThat(bare.get("end_reason").asText()).isEqualTo("stopped");
        assertThat(bare.get("gallons").isNull()).isTrue();

        past.backfill(past.scans(
                from,
                130,
                n -> Map.of(
                        "dts_total",
                        (1001 + n) / 10.0,
                        "product_tds_1",
                        n < 10 || n >= 110 ? 900L : n < 35 ? 300L : 100L)));
        past.awaitScans(130);
        JsonNode run = expect(200, past.given().get(past.path("runs"))).at("/runs/0");
        assertThat(run.get("gallons").asDouble()).isEqualTo(12);
        assertThat(run.get("tds").toString()).isEqualTo("{\"min\":100.0,\"max\":300.0,\"mean\":150.0}");
        assertThat(text(past.given().get(past.path("runs?format=csv"))))
                .contains(",skipper,api,stopped,12.0,100.0,300.0,150.0,");
        assertThat(text(past.given().get(past.path("runs?format=csv&measures=metric&separator=semicolon"))))
                .contains(";litres;tds_min_ppm;tds_max_ppm;tds_mean_ppm;l_per_min_per_bar;", ";45,424941;100,0;");
    }

    @Test
    void aRunUnderWayShowsItsFiguresSoFarThroughAResetOfTheCounter() {
        Past past = Past.watermaker(stack);
        long from = System.currentTimeMillis() - 60 * SECOND;
        past.journal(past.run("r1", START, 5));
        past.journal(past.run("r2", from, 100).subList(0, 3));
        past.send(past.scans(from, 10, n -> Map.of("dts_total", n < 5 ? 500L + n : n - 5L)));

        JsonNode run = past.await(
                        past.path("runs"), page -> page.at("/runs/0/gallons").asInt() == 8)
                .at("/runs/0");
        assertThat(run.get("ended").isNull()).isTrue();
        assertThat(past.pages(past.path("runs?limit=1"), "/runs"))
                .map(entry -> entry.get("id").asText())
                .containsExactly("r2", "r1");
    }

    @Test
    void aStopByCommandNamesItsUserAndLeavesStandingWaterOutOfTheTds() {
        Past past = Past.watermaker(stack);
        List<Snapshot> scans = new ArrayList<>(past.scansOfRun(START, 100, 40_000));
        scans.set(0, past.snapshot(START, Past.state(5, false, 0)));
        scans.set(109, past.snapshot(START + 109 * SECOND, Past.state(7, false, 40_099)));
        past.backfill(scans);
        past.journal(past.run("r1", START, 100).subList(0, 4));
        past.journal(List.of(past.ended("r1", START + 120 * SECOND, "stopped by command", "mate")));

        past.awaitLog(List.of("end_reason", "stopped_by", "gallons", "tds/max"), "stopped by command mate 100.0 34.0");
        assertThat(text(past.given().get(past.path("runs?format=csv")))).contains(",r1,mate,live,,command");
    }

    @Test
    void aFallInFlowAdvisesCleaningUntilTheBaselineIsReset() {
        Past past = Past.watermaker(stack);
        assertThat(expect(200, past.given().get(past.path("membrane")))
                        .get("status")
                        .asText())
                .isEqualTo("no_data");
        double[] flows = {2.0, 2.0, 1.7};
        for (int run = 0; run < flows.length; run++) {
            double flow = flows[run];
            past.journal(past.run("r" + run, START + run * HOUR, 150));
            past.send(past.scans(
                    START + run * HOUR,
                    170,
                    n -> Map.of("corrected_flow", n < 130 ? 0.5 : flow, "high_pressure_1", 200L)));
        }
        JsonNode fouled =
                past.await(past.path("membrane"), health -> health.get("runs").size() == 3);
        assertThat(fouled.get("status").asText()).isEqualTo("clean");
        assertThat(fouled.get("baseline").asDouble()).isEqualTo(0.01);
        assertThat(fouled.get("change_percent").asDouble()).isEqualTo(-15);
        assertThat(fouled.get("estimate").asBoolean()).isTrue();

        String dated = past.path("membrane/reset?from=" + Instant.ofEpochMilli(START + 2 * HOUR));
        JsonNode reset = expect(200, past.as("Renée").post(dated));
        assertThat(reset.get("status").asText()).isEqualTo("learning");
        assertThat(reset.at("/reset/user").asText()).isEqualTo("Renée");
        assertThat(expect(200, past.given().body("{}").post(past.path("membrane/reset")))
                        .get("status")
                        .asText())
                .isEqualTo("no_data");
        assertThat(expect(200, past.given().get("/api/v2/events?kind=command&unit=" + past.unit()))
                        .findValuesAsText("user"))
                .hasSize(2)
                .contains("Renée");
    }

    @Test
    void aTankHasNoMembrane() {
        Past past = Past.tank(stack);
        assertThat(expect(404, past.given().get(past.path("membrane")))
                        .get("code")
                        .asText())
                .isEqualTo("no_membrane");
    }

    @Test
    void aRealRunIsLogged() {
        assumeTrue(stack.has(Child.POLLER) && stack.has(Child.ORCHESTRATOR) && stack.has(Child.GATEWAY));
        Watermaker machine = stack.add(UnitSpec.watermaker(30).prepare(Watermaker::produceNow));
        String runs = "/api/v2/units/" + machine.id() + "/runs";
        Rest.await(
                () -> stack.given().get(runs),
                page -> page.at("/runs/0/gallons").asDouble() > 0);
        machine.press(PanelButton.STOP);

        JsonNode run = Rest.await(
                        () -> stack.given().get(runs),
                        page -> page.at("/runs/0/ended").isTextual())
                .at("/runs/0");
        assertThat(run.get("initiated_by").asText()).isEqualTo("external");
        assertThat(run.get("steps").findValuesAsText("name")).startsWith("production");
        assertThat(run.at("/tds/mean").asDouble())
                .isPositive()
                .isBetween(run.at("/tds/min").asDouble(), run.at("/tds/max").asDouble());
    }
}
