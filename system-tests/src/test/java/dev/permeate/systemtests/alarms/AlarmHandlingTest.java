package dev.permeate.systemtests.alarms;

import static dev.permeate.systemtests.harness.Rest.expect;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.RegisterBank;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import io.restassured.response.Response;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** What operators do with alarms over HTTP, and who is told. */
@Execution(ExecutionMode.CONCURRENT)
class AlarmHandlingTest {
    private static final String TANK = """
            id: alarmed-tank
            tags: [{name: level, table: holding, address: 0, type: int16}]
            alarms:
              - {id: high, when: "level > 80", severity: 700, max_shelve: 1h, message: "Level is {level}"}
            """;

    private final Stack stack = Stack.shared();

    @Test
    void anAlarmIsAcknowledgedAndConfirmedInThatOrderAndOnlyOnce() {
        RegisterBank tank = stack.add(UnitSpec.bank(TANK));
        AlarmPanel panel = new AlarmPanel(stack, tank);
        String earlier = raise(tank);
        clear(tank);
        String latest = raise(tank);

        assertRefused(panel.act("high", "confirm"), "Bad_InvalidState");
        assertRefused(panel.act("high", "acknowledge", Map.of("event_id", earlier)), "Bad_EventIdUnknown");
        JsonNode acked =
                expect(200, panel.act("high", "acknowledge", Map.of("event_id", latest, "comment", "On my way")));
        assertThat(acked.path("comment").asText()).isEqualTo("On my way");
        assertRefused(panel.act("high", "acknowledge"), "Bad_ConditionBranchAlreadyAcked");
        expect(200, panel.act("high", "confirm"));
        assertRefused(panel.act("high", "confirm"), "Bad_ConditionBranchAlreadyConfirmed");
        expect(400, panel.act("high", "comment", Map.of("comment", " ")));
        expect(404, panel.act("low", "acknowledge"));

        String retained = "/api/v2/alarms?unit=" + tank.id();
        assertThat(expect(200, stack.given().get(retained)).findValuesAsText("message"))
                .containsExactly("Level is 91");
        clear(tank);
        assertThat(expect(200, stack.given().get(retained)).path("alarms")).isEmpty();
    }

    @Test
    void anAlarmIsShelvedDisabledAndEnabled() {
        RegisterBank tank = stack.add(UnitSpec.bank(TANK));
        AlarmPanel panel = new AlarmPanel(stack, tank);
        raise(tank);

        assertRefused(panel.act("high", "unshelve"), "Bad_ConditionNotShelved");
        assertRefused(panel.act("high", "shelve", Map.of("duration", "2h")), "Bad_ShelvingTimeOutOfRange");
        assertThat(expect(200, panel.act("high", "shelve")).path("shelving").asText())
                .isEqualTo("one_shot");
        assertRefused(panel.act("high", "shelve"), "Bad_ConditionAlreadyShelved");
        expect(200, panel.act("high", "shelve", Map.of("duration", "500ms")));
        panel.await("high", "shelving", "unshelved");

        assertRefused(panel.act("high", "enable"), "Bad_ConditionAlreadyEnabled");
        assertThat(expect(200, panel.act("high", "disable")).path("retain").asBoolean())
                .isFalse();
        assertRefused(panel.act("high", "disable"), "Bad_ConditionAlreadyDisabled");
        assertRefused(panel.act("high", "acknowledge"), "Bad_ConditionDisabled");
        assertThat(expect(200, panel.act("high", "enable")).path("retain").asBoolean())
                .isTrue();
    }

    @Test
    void aWebhookIsRetriedWhileAMuteOneHoldsUpNobodyAndANewOneHearsNothingOld() throws IOException {
        try (Hook first = new Hook().answering(503);
                Hook later = new Hook();
                ServerSocket mute = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            RegisterBank tank = stack.add(UnitSpec.bank(TANK)
                    .notifying(Map.of("webhook", "http://127.0.0.1:" + mute.getLocalPort() + "/"))
                    .notifying(Map.of("webhook", first.url(), "secret", "shared secret")));
            String old = raise(tank);
            first.await(old, 503);
            Hook.Post post = first.answering(200).await(old, 200);
            assertThat(post.body().path("message").asText()).isEqualTo("Level is 91");
            assertThat(post.headers().getFirst("X-Permeate-Signature")).matches("sha256=\\p{XDigit}{64}");

            stack.editFleet(fleet -> fleet.withArray("notifications")
                    .add(Json.tree(Map.of("webhook", later.url(), "units", List.of(tank.id())))));
            clear(tank);
            String fresh = raise(tank);
            later.await(fresh, 200);

            assertThat(later.eventIds()).containsExactly(fresh);
            assertThat(stack.child(Child.ALARMS).log())
                    .contains("it answered 503")
                    .doesNotContain("hook-password", "shared secret");
        }
    }

    @Test
    void aShelvedAlarmNotifiesOnlyOnceItIsUnshelved() throws IOException {
        try (Hook hook = new Hook()) {
            RegisterBank tank = stack.add(UnitSpec.bank(TANK).notifying(Map.of("webhook", hook.url())));
            AlarmPanel panel = new AlarmPanel(stack, tank);
            panel.await("high", "quality", "Good");
            expect(200, panel.act("high", "shelve"));
            raise(tank);

            String unshelved =
                    expect(200, panel.act("high", "unshelve")).path("event_id").asText();
            hook.await(unshelved, 200);

            assertThat(hook.eventIds()).containsExactly(unshelved);
        }
    }

    @Test
    void anAlarmInBackfillIsJournalledAndChangesNoCondition() {
        RegisterBank tank = stack.add(UnitSpec.bank(TANK));
        Instant then = Instant.now().minusSeconds(600);
        stack.topics()
                .send(
                        Topic.BACKFILL,
                        new Snapshot(1, tank.id(), then, Link.UP, Map.of("level", 99L), Map.of(), Map.of(), null));

        Event event = stack.topics().tap(Topic.EVENTS, tank.id()).await(each -> each.kind() == Event.Kind.ALARM);

        assertThat(event.time()).isEqualTo(then);
        assertThat(event.details().path("historical").asBoolean()).isTrue();
        assertThat(new AlarmPanel(stack, tank)
                        .await("high", "quality", "Good")
                        .path("retain")
                        .asBoolean())
                .isFalse();
    }

    private String raise(RegisterBank tank) {
        tank.set(Area.HOLDING, 0, 91);
        return new AlarmPanel(stack, tank)
                .await("high", "active", true)
                .path("event_id")
                .asText();
    }

    private void clear(RegisterBank tank) {
        tank.set(Area.HOLDING, 0, 10);
        new AlarmPanel(stack, tank).await("high", "active", false);
    }

    private static void assertRefused(Response reply, String code) {
        assertThat(expect(409, reply).path("code").asText()).isEqualTo(code);
    }
}
