package dev.permeate.gateway.application.live;

import static dev.permeate.gateway.application.live.TestFleet.AURORA;
import static dev.permeate.gateway.application.live.TestFleet.rendered;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Automation;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.Schedule;
import dev.permeate.contracts.message.ScheduleStatus;
import dev.permeate.contracts.message.TargetStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AutomationViewsTest {
    private static final Instant FINISH = Instant.parse("2026-03-01T13:00:00Z");
    private static final TargetStatus HALF_WAY = new TargetStatus(
            new RunTarget(null, 20.0, 7_200_000L, null), "skipper", null, 50, 10, 90_400, FINISH, null, null);

    private final TestFleet test = new TestFleet();

    @Test
    void aUnitOfWhichNothingIsKnownIsInService() {
        JsonNode view = view();

        assertThat(view.get("service"))
                .hasToString("{\"state\":\"in_service\",\"reason\":null,\"user\":null,\"since\":null}");
        assertThat(view.get("target").isNull()).isTrue();
        assertThat(view.get("protective_alarms")).isEmpty();
    }

    @Test
    void aTargetShowsBothMeasuresAndItsDurationsAsText() {
        test.scan(AURORA, Map.of());
        store(new Automation(HALF_WAY, null, List.of(), List.of(), null, null));

        JsonNode target = view().get("target");
        assertThat(target.get("until")).hasToString("{\"gallons\":20.0,\"duration\":\"2h\"}");
        assertThat(target.get("progress").asInt()).isEqualTo(50);
        assertThat(target.get("litres").asDouble()).isEqualTo(37.85);
        assertThat(target.get("production").asText()).isEqualTo("90s");
        assertThat(Instant.parse(target.get("expected_finish").asText())).isEqualTo(FINISH);
    }

    @Test
    void noFinishIsExpectedWhileTheLinkIsDown() {
        store(new Automation(HALF_WAY, null, List.of(), List.of(), null, null));
        test.failScan(AURORA, "connection refused");

        assertLastKnown(view().get("target"));
    }

    @Test
    void noFinishIsExpectedOnceTheOrchestratorHasFallenSilent() {
        store(new Automation(HALF_WAY, null, List.of(), List.of(), null, null));
        test.pass(Duration.ofMinutes(1));
        test.scan(AURORA, Map.of());

        assertLastKnown(view().get("target"));
    }

    @Test
    void theNextScheduledTimeIsTheEarliestOfAll() {
        List<ScheduleStatus> schedules =
                List.of(flush("never", null), flush("later", FINISH.plusSeconds(1)), flush("sooner", FINISH));
        store(new Automation(null, null, List.of(), schedules, "Locked out", null));

        assertThat(view().get("next_scheduled"))
                .isEqualTo(rendered(new NextScheduled("sooner", "flush", FINISH, "Locked out")));
    }

    private static void assertLastKnown(JsonNode target) {
        assertThat(target.get("live").asBoolean()).isFalse();
        assertThat(target.get("expected_finish").isNull()).isTrue();
        assertThat(target.get("progress").asInt()).isEqualTo(50);
    }

    private static ScheduleStatus flush(String id, Instant next) {
        Schedule schedule = new Schedule(id, "flush", null, null, null, 1000L, null, null);
        return new ScheduleStatus(schedule, "skipper", Instant.EPOCH, next, null, null);
    }

    private void store(Automation automation) {
        test.fleet()
                .accept(new Operation(
                        1,
                        AURORA,
                        test.instant(),
                        7,
                        null,
                        null,
                        null,
                        List.of(),
                        List.of(),
                        false,
                        false,
                        null,
                        automation));
    }

    private JsonNode view() {
        return rendered(OperationView.of(test.aurora().reading(), test.aurora().operation(), List.of()));
    }
}
