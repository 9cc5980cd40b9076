package dev.permeate.gateway.rest.v1;

import static dev.permeate.gateway.application.live.TestFleet.AURORA;
import static dev.permeate.gateway.application.live.TestFleet.rendered;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.gateway.application.live.StepView;
import dev.permeate.gateway.application.live.TestFleet;
import dev.permeate.gateway.application.live.UnitActivity;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepliesTest {
    private final TestFleet test = new TestFleet();

    private final AllCache cache = new AllCache();

    @Test
    void sensorsKeepTheirRawAndScaledForms() throws IOException {
        test.scan(AURORA, Map.of("water_temperature", 71.5, "system_mode", 7L, "system_status", 99L));
        JsonNode sensors = all().get("sensors");
        assertThat(sensors.get("1017")).isEqualTo(Json.MAPPER.readTree("""
                {"name": "Water Temperature", "raw_value": 715, "scaled_value": 71.5, "descriptive_value": 71.5,
                 "unit": "°F", "scale": "÷10", "category": "temperature"}"""));
        assertThat(sensors.at("/1000/descriptive_value").asText()).isEqualTo("DTS Running");
        assertThat(sensors.at("/1036/descriptive_value").asText()).isEqualTo("Unknown (99)");
    }

    @ParameterizedTest
    @CsvSource({"2.675, 2.67", "0.125, 0.12", "0.375, 0.38", "0.005, 0.0", "1.145, 1.14", "0.035, 0.04"})
    void floatsAreRoundedFromTheirBinaryValueWithTiesToEven(double scanned, double shown) throws IOException {
        int bits = Float.floatToIntBits((float) scanned);
        test.scan(AURORA, Map.of("dts_total", scanned), Map.of("dts_total", List.of(bits >>> 16, bits & 0xFFFF)));
        assertThat(all().at("/water_counters/5032/value").asDouble()).isEqualTo(shown);
    }

    @Test
    void aTimerThatIsNotRunningIsNotActive() {
        test.scan(AURORA, Map.of("priming_timer", 1234L, "init_timer", 65535L, "flush_timer", 0L));
        JsonNode reply = rendered(new DataReplies(test.aurora().reading(), null).timers("dts_timer"));
        assertThat(reply.get("active_timers").toString()).isEqualTo("[\"128\"]");
        assertThat(reply.at("/dts_timers/129/scaled_value").asDouble()).isEqualTo(6553.5);
    }

    @Test
    void aStepsTimerCountsInTheUnitThatItsProfileGives(@TempDir Path folder) throws IOException {
        try (InputStream builtIn = Profile.class.getResourceAsStream("/profiles/dts-watermaker.yaml")) {
            Files.writeString(
                    folder.resolve("slow.yaml"),
                    new String(builtIn.readAllBytes(), StandardCharsets.UTF_8)
                            .replace("id: dts-watermaker", "id: slow")
                            .replace("timer_unit: 100ms", "timer_unit: 2s"));
        }
        String fleet = "profiles: [slow.yaml]\nunits: [{id: aurora, host: aurora.example, profile: slow}]";
        test.fleet().configure(FleetLoader.load(Files.writeString(folder.resolve("fleet.yaml"), fleet)));
        test.scan(AURORA, Map.of("priming_timer", 30L));

        JsonNode timer = all().at("/timers/128");
        assertThat(timer.get("raw_value").asInt()).isEqualTo(30);
        assertThat(timer.get("scaled_value").asDouble()).isEqualTo(60);
        assertThat(StepView.of(test.aurora().reading(), test.running("priming", 5))
                        .secondsLeft())
                .isEqualTo(60);
    }

    @Test
    void allSixteenOutputsAreShown() throws IOException {
        test.scan(AURORA, Map.of("low_pressure_pump", false), Map.of("low_pressure_pump", List.of(0x8002)));
        JsonNode register = all().at("/outputs/40017");
        assertThat(register.get("binary").asText()).isEqualTo("1000000000000010");
        assertThat(register.at("/bits/1/name").asText()).isEqualTo("High Pressure Pump");
        assertThat(register.at("/bits/15/name").asText()).isEqualTo("Output 272");
        assertThat(all().at("/summary/active_output_count").asInt()).isEqualTo(2);
    }

    @Test
    void theCachedReplyServesOneScanAndDoesNotOutliveIt() throws IOException {
        test.scan(AURORA, Map.of("feed_pressure", 31L));
        String scanned = Envelopes.time(test.instant());
        assertThat(cache.bytes(test.aurora())).isSameAs(cache.bytes(test.aurora()));

        test.pass(Duration.ofSeconds(7));

        JsonNode all = all();
        assertThat(all.get("sensors")).isEmpty();
        assertThat(all.at("/status/connection_status").asText()).isEqualTo("connection_failed");
        assertThat(all.at("/status/last_update").asText()).isEqualTo(scanned);
        assertThat(all.at("/summary/error_count").asInt()).isEqualTo(1);
    }

    @Test
    void anOutageIsListedOnceAndOnlyTheLastTenAreShown() {
        for (int outage = 1; outage <= 15; outage++) {
            test.scan(AURORA, Map.of());
            test.failScan(AURORA, "outage " + outage);
            test.failScan(AURORA, "outage " + outage);
        }
        assertThat(test.aurora().errorCount()).isEqualTo(12);
        assertThat(ErrorList.of(test.aurora()).errors())
                .extracting(ErrorList.Entry::error)
                .hasSize(10)
                .startsWith("outage 6")
                .endsWith("outage 15");
    }

    @Test
    void aPlcThatNeverAnsweredStillHasItsCauseListed() {
        test.failScan(AURORA, "connection refused");
        assertThat(test.aurora().errorCount()).isZero();
        assertThat(ErrorList.of(test.aurora()).errors())
                .extracting(ErrorList.Entry::error)
                .containsExactly("connection refused");
    }

    @Test
    void aChangeAtThePanelIsWordedAsInV1AndListedOnce() {
        EventDetails.ModeChange skip = new EventDetails.ModeChange(test.instant(), 5, 7, "Step_Skip", true);
        test.fleet().accept(test.running("production", 7, skip));
        test.scan(AURORA, Map.of("system_mode", 7L));
        test.fleet().accept(test.running("production", 7, skip));

        String text = "R1000 External Change: 5 → 7 (Step_Skip: DTS_Priming → DTS_Production)";
        JsonNode monitor = rendered(new DtsReplies(test.aurora()).monitor("now"));
        assertThat(ErrorList.of(test.aurora()).errors())
                .extracting(ErrorList.Entry::error)
                .containsExactly(text);
        assertThat(monitor.at("/recent_changes/0/error").asText()).isEqualTo(text);
        assertThat(monitor.at("/r1000_monitor/current_value").asInt()).isEqualTo(7);
    }

    @Test
    void errorsAreNotListedAgainWhenASetClockMovesTheirTimes() {
        test.fleet().accept(failedAmidChanges(2));
        test.step(Duration.ofMinutes(-10));
        test.fleet().accept(failedAmidChanges(2));
        assertThat(test.aurora().errorCount()).isEqualTo(3);

        test.step(Duration.ofMinutes(20));
        test.fleet().accept(failedAmidChanges(3));
        assertThat(test.aurora().errorCount()).isEqualTo(4);
    }

    @Test
    void theMonitorListsTheRunningTasksAndCountsOnlyTheirTotal() {
        assertThat(rendered(new DtsReplies(test.aurora()).monitor("now")).get("running_tasks"))
                .hasToString("{\"total\":0,\"api_initiated\":[],\"externally_initiated\":[]}");

        test.fleet().accept(test.running("priming", 5));
        JsonNode tasks = rendered(new DtsReplies(test.aurora()).monitor("now")).get("running_tasks");

        assertThat(tasks.get("total").asInt()).isEqualTo(1);
        assertThat(tasks.get("externally_initiated")).hasToString("[]");
        assertThat(tasks.get("api_initiated")).hasSize(1);
        JsonNode task = tasks.at("/api_initiated/0");
        assertThat(Stream.of("task_id", "status", "current_step", "external_origin", "external_changes")
                        .map(key -> task.path(key).toString()))
                .containsExactly("\"c1\"", "\"running\"", "\"dts_priming_active\"", "false", "[]");
    }

    @Test
    void theOperationFollowsTheModeAndOutlastsAnotherScreen() {
        test.fleet().accept(test.running("priming", 5));
        test.scan(AURORA, Map.of("system_mode", 5L, "priming_timer", 1234L));
        JsonNode task = rendered(new DtsReplies(test.aurora()).status("now")).get("operation");
        assertThat(task.get("operation_type").asText()).isEqualTo("dts_start");
        assertThat(task.get("current_step").asText()).isEqualTo("dts_priming_active");
        assertThat(task.get("progress_percent").asInt()).isEqualTo(31);
        assertThat(task.get("is_running").asBoolean()).isTrue();
        assertThat(task.at("/timer_info/timer_address").asInt()).isEqualTo(128);

        test.scan(AURORA, Map.of("system_mode", 9L));
        assertThat(DtsReplies.conflict(UnitActivity.of(test.aurora())).currentStep())
                .isEqualTo("dts_priming_active");
    }

    @Test
    void aRunningOperationIsNeverAtItsCompleteStep() {
        test.fleet().accept(test.running("flush", 8));
        test.scan(AURORA, Map.of("system_mode", 2L));
        assertThat(DtsReplies.conflict(UnitActivity.of(test.aurora())).currentStep())
                .isEqualTo("dts_flush_active");
    }

    private Operation failedAmidChanges(int count) {
        Instant now = test.instant();
        CommandState failed = new CommandState("c1", "start", CommandState.Progress.FAILED, "why", "mate", now, now);
        List<EventDetails.ModeChange> changes = IntStream.range(0, count)
                .mapToObj(i -> new EventDetails.ModeChange(now.minusSeconds(60 - i), 5 + i, 6 + i, "Step_Skip", true))
                .toList();
        return new Operation(1, AURORA, now, 7, now, null, null, List.of(failed), changes, false, true, null);
    }

    private JsonNode all() throws IOException {
        return Json.MAPPER.readTree(cache.bytes(test.aurora()).getBytes());
    }
}
