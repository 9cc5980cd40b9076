package dev.permeate.systemtests.console;

import static dev.permeate.systemtests.console.Tab.expect;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Download;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Request;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.assertions.LocatorAssertions;
import com.microsoft.playwright.options.BoundingBox;
import dev.permeate.simulator.ProcessFault;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Everything but commands. */
class PagesTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)><b>bold</b>";
    private static final String PASSWORD = "fair winds";
    private static final String PASSWORD_HASH = "$2b$04$LVIC.j5UkGXHG09QXb/ssuF0ffSpeioGKM6cmWca4YwF7k3YgQOaS";

    private static final double LONGER_THAN_A_CHARTS_REFRESH_MS = 2500;

    /** The line is blue; the grid and the labels are grey. */
    private static final String COUNT_BLUE_STRETCHES = """
            canvas => {
              const {data, width} = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
              const columns = new Set();
              for (let at = 0; at < data.length; at += 4) {
                if (data[at + 3] > 100 && data[at + 2] - data[at] > 60) columns.add(at / 4 % width);
              }
              return [...columns].filter(column => !columns.has(column - 1)).length;
            }""";

    @RegisterExtension
    static final Chromium CHROMIUM = new Chromium();

    private final Stack stack = Stack.shared();

    @Test
    void theFirstLoadIsUnder200KilobytesAndThePageItselfIsNotCached() {
        Tab tab = CHROMIUM.desktop(stack.url()).go("");
        expect(tab.find(".connection")).hasText("Live");

        List<Request> files = Stream.of("/", ".js", ".css")
                .flatMap(ending -> tab.requests(ending).stream())
                .toList();

        assertThat(files)
                .hasSize(3)
                .allSatisfy(file -> assertThat(file.response().headerValue("content-encoding"))
                        .as(file.url())
                        .isNotNull());
        assertThat(files.stream()
                        .mapToInt(file -> file.sizes().responseBodySize)
                        .sum())
                .isBetween(20_000, 200_000);
        assertThat(files.get(0).response().headerValue("cache-control")).isEqualTo("no-cache");
        assertThat(files.get(0).response().headerValue("content-security-policy"))
                .contains("default-src 'none'");
    }

    @Test
    void theFleetIsSearchedAndShownInEitherUnits() {
        Watermaker making = stack.add(
                UnitSpec.watermaker(1).with("name", "Sirène " + MARKUP).prepare(Watermaker::produceNow));
        Tab tab = CHROMIUM.desktop(stack.url()).go("");
        expect(tab.find(".connection")).hasText("Live");
        stack.add(UnitSpec.watermaker(1).with("name", "Latecomer"));
        expect(tab.find(".unit-card:has-text('Latecomer')")).containsText("Standby");

        tab.field("Search units").fill("SIRENE");

        Locator card = tab.find(".unit-card");
        expect(card).hasCount(1);
        expect(card).containsText(MARKUP);
        expect(card).containsText("Producing");
        expect(card).containsText(Pattern.compile("(19|20)\\d PSI"));

        tab.button("Settings").click();
        tab.button("Metric").click();
        tab.page().reload();
        tab.find(".unit-card[href$='/" + making.id() + "']").click();
        expect(tab.gauge("high_pressure_1")).hasText(Pattern.compile("1[34]\\.\\dbar"));
    }

    @Test
    void anAlarmIsAcknowledgedAndShelvedAndItsCommentStaysText() {
        Watermaker unit = stack.add(UnitSpec.watermaker(1));
        Watermaker other = stack.add(UnitSpec.watermaker(1));
        String path = "/api/v2/units/" + unit.id() + "/alarms/pressure_high_1";
        Tab tab = CHROMIUM.desktop(stack.url()).go("units/" + other.id());
        expect(tab.state()).hasText("Standby");

        unit.inject(ProcessFault.HIGH_PRESSURE_1);
        expect(tab.find(".alarm-banner.unacknowledged")).containsText("High pressure 1");
        tab.find(".alarm-banner").click();
        tab.field("Search alarms").fill("high pressure 1");
        expect(tab.find(".alarm")).containsText("Check that the brine discharge is open");
        String raised = stack.http().get(path).expect(200).path("event_id").asText();

        tab.button("Acknowledge").click();
        expect(tab.find(".alarm-facts")).containsText("Acknowledged");
        assertThat(tab.requests("/acknowledge"))
                .singleElement()
                .extracting(Request::postData)
                .asString()
                .contains(raised);

        tab.button("Shelve").click();
        tab.field("Shelve for").selectOption("1h");
        tab.field("Reason").fill(MARKUP);
        tab.button("Shelve alarm").click();
        expect(tab.find(".alarm")).hasCount(0);
        tab.button("Shelved").click();
        expect(tab.find(".alarm blockquote")).hasText(MARKUP);

        JsonNode alarm = stack.http().get(path).expect(200);
        assertThat(alarm.path("acked").asBoolean()).isTrue();
        assertThat(alarm.path("shelving").asText()).isEqualTo("timed");
        expect(tab.go("units/" + unit.id() + "/journal").find(".journal")).containsText(MARKUP);
        expect(tab.find("main img, main b")).hasCount(0);
    }

    @Test
    void trendsFollowLiveZoomAndDownload() throws IOException {
        Watermaker unit = stack.add(UnitSpec.watermaker(1).prepare(Watermaker::produceNow));
        Tab tab = CHROMIUM.desktop(stack.url()).go("units/" + unit.id() + "/trends?tags=product_tds_1");
        tab.field("Add a tag").selectOption("feed_pressure");
        expect(tab.find("pm-chart canvas")).hasCount(2);

        unit.inject(ProcessFault.CLOGGED_FILTER);
        expect(tab.find(".legend-entry:has-text('Feed Pressure') strong")).hasText(Pattern.compile("^[123]$"));
        Download download =
                tab.page().waitForDownload(() -> tab.find("a[download]").click());
        List<String> lines = Files.readAllLines(download.path());
        assertThat(String.join("\n", lines)).contains("product_tds_1", "feed_pressure");
        assertThat(lines).hasSizeGreaterThan(2);

        BoundingBox plot = tab.find(".u-over").first().boundingBox();
        tab.page().mouse().move(plot.x + plot.width * 0.25, plot.y + 20);
        tab.page().mouse().down();
        tab.page().mouse().move(plot.x + plot.width * 0.5, plot.y + 20);
        tab.page().mouse().up();
        expect(tab.button("Follow live")).hasAttribute("aria-pressed", "false");
        expect(tab.find(".trends")).containsText("Nothing was recorded in this range");

        tab.button("1 h").click();
        expect(tab.find(".trends footer")).containsText("one point for each");
    }

    @Test
    void aTimeWithNoScansAndATimeWithBadOnesAreGaps() {
        Watermaker unit = stack.add(UnitSpec.watermaker(1));
        Instant start = Instant.parse("2020-03-01T12:00:00Z");
        String points = IntStream.range(0, 100)
                .filter(second -> second / 20 != 1)
                .mapToObj(second -> "{\"time\": \"%s\", \"value\": %s}"
                        .formatted(start.plusSeconds(second), second / 20 == 3 ? null : 38))
                .collect(Collectors.joining(","));
        Tab tab = CHROMIUM.desktop(stack.url());
        tab.page()
                .route(
                        Pattern.compile("/history"),
                        route -> route.fulfill(new Route.FulfillOptions()
                                .setBody("{\"series\": {\"feed_pressure\": [" + points + "]}, \"next\": null}")));

        tab.go("units/" + unit.id() + "/trends?tags=feed_pressure&span=100000&end="
                + start.plusSeconds(100).toEpochMilli());
        expect(tab.find(".legend-entry")).containsText("38");

        assertThat(tab.find("canvas").evaluate(COUNT_BLUE_STRETCHES)).isEqualTo(3);
    }

    @Test
    void theRunLogTellsWhoStoppedARunAndWhatWasNotSeen() {
        Watermaker unit = stack.add(UnitSpec.watermaker(1));
        Tab tab = CHROMIUM.phone(stack.url());
        String hour = """
                "user": "system", "initiated_by": "external", "steps": [], "gallons": 150, "tds": null,
                "started": "2026-03-01T08:00:00Z", "ended": "2026-03-01T09:00:00Z\"""";
        answer(tab, "**/runs?*", """
                {"next": null, "runs": [
                  {%1$s, "source": "live", "seconds": 3600, "end_reason": "stopped by command", "stopped_by": "<b>mate"},
                  {%1$s, "source": "scans", "seconds": 3600, "end_reason": "its end was not seen", "stopped_by": null},
                  {%1$s, "source": "counter", "seconds": null, "end_reason": null, "stopped_by": null}]}""".formatted(hour));
        answer(tab, "**/membrane", """
                {"status": "no_flow", "advice": "Check the flow meter.", "baseline": 0.003, "current": 0, "runs": [],
                 "change_percent": null, "baseline_runs": 2, "reset": {"time": "2026-03-01T07:00:00Z", "user": "mate"}}""");

        Locator rows = tab.go("units/" + unit.id() + "/runs").find("pm-runs-page tbody tr");
        expect(rows)
                .containsText(new String[] {"Stopped by <b>mate", "Its end was not seen", "Made while out of contact"});
        expect(rows.nth(1)).containsText("Rebuilt from recorded readings");
        expect(rows.nth(2)).not().containsText("Panel");

        tab.go("units/" + unit.id() + "/membrane");
        expect(tab.find(".verdict.warning")).containsText("The latest run had no flow");
        expect(tab.find(".baseline")).containsText("The mean of 2 runs since the reset");
    }

    @Test
    void everyPageFitsAPhoneWithStopInView() {
        Watermaker unit =
                stack.add(UnitSpec.watermaker(1).with("name", "W".repeat(60)).prepare(Watermaker::produceNow));
        unit.inject(ProcessFault.HIGH_PRESSURE_2);
        Tab tab = CHROMIUM.phone(stack.url());
        String home = "units/" + unit.id();
        Map<String, String> contents = Map.ofEntries(
                Map.entry("fleet", ".unit-card"),
                Map.entry("alarms", "h1 + pm-alarms-page .alarm"),
                Map.entry("journal", "h1 + pm-journal-page td"),
                Map.entry("system", "td:has-text('plc-poller')"),
                Map.entry(home, ".diagram"),
                Map.entry(home + "/alarms", "pm-unit-page .alarm"),
                Map.entry(home + "/trends", "canvas"),
                Map.entry(home + "/runs", "pm-runs-page td"),
                Map.entry(home + "/membrane", ".baseline"),
                Map.entry(home + "/maintenance", ".upkeep-item"),
                Map.entry(home + "/journal", "pm-unit-page .journal td"),
                Map.entry(home + "/tags", ".tag-row"));

        contents.forEach((route, content) -> {
            expect(tab.go(route).find(content).first()).isVisible();
            assertThat(tab.page().evaluate("document.documentElement.scrollWidth"))
                    .as(route)
                    .isEqualTo(375);
            if (route.startsWith(home)) {
                expect(tab.button("Stop")).isInViewport(new LocatorAssertions.IsInViewportOptions().setRatio(1));
            }
        });
    }

    @Test
    void aLoginIsAskedForAndRolesDisableControls() {
        Watermaker own = stack.add(UnitSpec.watermaker(1));
        Watermaker other = stack.add(UnitSpec.watermaker(1));
        replaceAccess("""
                users:
                  - {name: guest, password_hash: "%1$s", roles: [read]}
                  - {name: skipper, password_hash: "%1$s", roles: [read, operate], units: [%2$s]}
                """.formatted(PASSWORD_HASH, own.id()), 401);
        try {
            Tab tab = CHROMIUM.desktop(stack.url()).go("units/" + own.id());
            tab.logIn("guest", "foul winds");
            expect(tab.find("[role=alert]")).containsText("The name or the password is wrong");

            tab.logIn("guest", PASSWORD);
            expect(tab.state()).hasText("Standby");
            expect(tab.button("Stop")).isDisabled();
            expect(tab.button("Start")).isDisabled();
            expect(tab.button("Start")).containsText("Needs the operate role");

            expect(tab.go("units/" + own.id() + "/trends").find("canvas").first())
                    .isVisible();
            tab.button("Settings").click();
            tab.button("Log out").click();
            expect(tab.button("Log in")).isVisible();
            int requestsSoFar = tab.requests("").size();
            tab.page().waitForTimeout(LONGER_THAN_A_CHARTS_REFRESH_MS);
            assertThat(tab.requests("")).as("requests after logging out").hasSize(requestsSoFar);

            tab.logIn("skipper", PASSWORD);
            expect(tab.button("Start")).isEnabled();
            expect(tab.go("units/" + other.id()).find("main")).containsText("There is no unit");

            replaceAccess("users: [{name: guest, password_hash: '%s', roles: [read]}]".formatted(PASSWORD_HASH), 401);
            expect(tab.button("Log in")).isVisible();
        } finally {
            replaceAccess(Stack.TRUSTING_LOOPBACK, 200);
        }
    }

    private void replaceAccess(String yaml, int statusWithoutLogin) {
        stack.replaceAccess(yaml);
        Waiting.until(
                "the new access file", () -> stack.http().get("/api/v2/session").status() == statusWithoutLogin);
    }

    private static void answer(Tab tab, String address, String json) {
        tab.page()
                .route(
                        address,
                        route -> route.fulfill(new Route.FulfillOptions()
                                .setContentType("application/json")
                                .setBody(json)));
    }
}
