package dev.permeate.systemtests.alarms;

import static dev.permeate.systemtests.harness.Rest.expect;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.RegisterBank;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.OwnStack;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.subethamail.smtp.server.SMTPServer;

/** One story on a stack of its own, since starting one is slow: the service is killed twice, and then the poller. */
@OwnStack
class AlarmSurvivalTest {
    private static final Duration DELAY = Duration.ofSeconds(20);
    private static final String TANK = """
            id: tank
            tags:
              - {name: level, table: holding, address: 0, type: int16}
              - {name: leak, table: holding, address: 1, type: int16}
            alarms:
              - {id: acked, when: "level > 80", severity: 800}
              - {id: shelved, when: "level > 80"}
              - {id: delayed, when: "level > 80", on_delay: 20s}
              - {id: leak, when: "leak > 0"}
            """;

    private final List<String> mails = new CopyOnWriteArrayList<>();
    private final SMTPServer mailServer = SMTPServer.port(0)
            .bindAddress(InetAddress.getLoopbackAddress())
            .hostName("mail.example")
            .messageHandler((context, from, to, data) -> mails.add(new String(data, StandardCharsets.UTF_8)))
            .build();
    private Stack stack;

    @BeforeEach
    void start() {
        mailServer.start();
        stack = Stack.builder()
                .only(Child.POLLER, Child.ALARMS, Child.GATEWAY)
                .env("QUARKUS_MAILER_HOST", "127.0.0.1")
                .env("QUARKUS_MAILER_PORT", String.valueOf(mailServer.getPortAllocated()))
                .env("QUARKUS_MAILER_FROM", "permeate@fleet.example")
                .start();
    }

    @AfterEach
    void stop() {
        mailServer.stop();
        if (stack != null) {
            stack.close();
        }
    }

    @Test
    void nothingIsLostOrRaisedTwiceWhateverDies() throws IOException {
        try (Hook hook = new Hook().answering(500)) {
            RegisterBank tank = stack.add(UnitSpec.bank(TANK)
                    .with("timeout", "9s")
                    .notifying(Map.of("webhook", hook.url(), "min_severity", 800))
                    .notifying(Map.of("email", "crew@aurora.example")));
            AlarmPanel panel = new AlarmPanel(stack, tank);
            tank.set(Area.HOLDING, 0, 91);
            JsonNode raised = panel.await("acked", "active", true);
            String eventId = raised.path("event_id").asText();
            JsonNode acked = expect(200, panel.act("acked", "acknowledge"));
            JsonNode shelved = expect(200, panel.act("shelved", "shelve", Map.of("duration", "1h")));
            hook.await(eventId, 500);

            killWhileTheTankLeaks(tank, panel);
            moveToAnotherReplica(hook);

            hook.await(eventId, 200);
            Instant due = activeSince(raised).plus(DELAY);
            assertThat(activeSince(panel.await("delayed", "active", true))).isBetween(due, due.plusSeconds(5));
            assertThat(panel.act("acked", "acknowledge").statusCode())
                    .as("the successor's own answer")
                    .isEqualTo(409);
            assertThat(panel.await("acked", "quality", "Good")).isEqualTo(acked);
            assertThat(panel.await("shelved", "quality", "Good")).isEqualTo(shelved);

            stack.child(Child.POLLER).hold().kill();
            String lost =
                    panel.await("link_lost", "active", true).path("event_id").asText();
            Waiting.until("mail of the lost link", () -> mails.stream().anyMatch(mail -> mail.contains(lost)));
            assertThat(panel.state("acked").path("quality").asText()).isEqualTo("UncertainLastUsableValue");
            assertThat(panel.journal())
                    .containsExactlyInAnyOrder(
                            "acked activated",
                            "acked acknowledged",
                            "shelved activated",
                            "shelved shelved",
                            "leak activated",
                            "leak cleared",
                            "delayed activated",
                            "link_lost activated");
        }
    }

    private void killWhileTheTankLeaks(RegisterBank tank, AlarmPanel panel) {
        Child service = stack.child(Child.ALARMS).hold().kill();
        var snapshots = stack.topics().tap(Topic.SNAPSHOTS, tank.id());
        tank.set(Area.HOLDING, 1, 1);
        snapshots.await(snapshot -> Objects.equals(snapshot.values().get("leak"), 1L));
        tank.set(Area.HOLDING, 1, 0);
        service.release().awaitReady();

        panel.await("leak", "retain", true);
        panel.await("leak", "active", false);
        Waiting.until(
                "the metrics", () -> service.metric("permeate_alarms_standing").orElse(0.0) >= 2);
    }

    private void moveToAnotherReplica(Hook hook) {
        stack.addReplica(Child.ALARMS, Map.of());
        stack.child(Child.ALARMS).hold().kill();
        hook.answering(200);
    }

    private static Instant activeSince(JsonNode state) {
        return Instant.parse(state.path("active_since").asText());
    }
}
