package dev.permeate.systemtests.alarms;

import static dev.permeate.systemtests.harness.Rest.expect;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.access.Digests;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.RunChange;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.RegisterBank;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Cli;
import dev.permeate.systemtests.harness.OwnStack;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import jakarta.mail.internet.MimeUtility;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Notifications that need a stack of their own: for its environment, or because the alarm service is killed. */
@OwnStack
class NotificationsTest {
    private static final int MAIL_PORT = Cli.freePort();
    private static final int HEAT = 0;
    private static final int LEAK = 1;
    private static final String TANK = """
            id: notifying-tank
            tags:
              - {name: heat, table: holding, address: 0, type: int16}
              - {name: leak, table: holding, address: 1, type: int16}
            alarms:
              - {id: water_hot, when: "heat > 110", severity: 900, message: "Feed water is at {heat} °F"}
              - {id: leak, when: "leak > 0", message: Forbidden words}
            """;

    private static Stack stack;

    @BeforeAll
    static void start() {
        stack = Stack.builder()
                .only(Child.POLLER, Child.ALARMS, Child.GATEWAY)
                .env("QUARKUS_MAILER_HOST", "127.0.0.1")
                .env("QUARKUS_MAILER_PORT", String.valueOf(MAIL_PORT))
                .env("QUARKUS_MAILER_FROM", "permeate@fleet.example")
                .env("QUARKUS_MAILER_USERNAME", Postfix.USER)
                .env("QUARKUS_MAILER_PASSWORD", Postfix.PASSWORD)
                .env("HOOK_KEY", "from the environment")
                .start();
    }

    @AfterEach
    void emptyTheFleet() {
        stack.editFleet(ObjectNode::removeAll);
    }

    @AfterAll
    static void stop() {
        if (stack != null) {
            stack.close();
        }
    }

    @Test
    void aStrictMailServerTakesASubjectThatIsNotAsciiAndWhatItRefusesIsDropped() throws IOException {
        try (Postfix postfix = new Postfix(MAIL_PORT)) {
            RegisterBank tank =
                    stack.add(UnitSpec.bank(TANK).with("name", "Åsa").notifying(Map.of("email", "crew@asa.example")));
            raise(tank, HEAT, "water_hot");
            Waiting.until(postfix::log, Waiting.LIMIT, () -> postfix.log().contains("disconnect from"));

            assertThat(postfix.log()).contains("sasl_method=PLAIN", "auth=1 mail=1 rcpt=1 data=1 ");
            assertThat(postfix.wire()).doesNotContain("XOAUTH2");
            assertThat(postfix.wire().split("\r\n", -1))
                    .allSatisfy(line -> assertThat(line).matches("[\\x20-\\x7e]{0,998}"));
            assertThat(MimeUtility.decodeText(MimeUtility.unfold(postfix.wire())))
                    .contains("Subject: [Permeate] Åsa: Feed water is at 120 °F (water_hot, severity 900)\r\n");

            stack.editFleet(fleet -> ((ObjectNode) fleet.at("/units/0")).put("name", "Aurora"));
            String refused = raise(tank, LEAK, "leak");

            JsonNode dropped = stack.topics()
                    .tap(Topic.EVENTS, tank.id())
                    .await(event -> event.kind() == Event.Kind.NOTIFICATION)
                    .details();
            assertThat(dropped.path("notification_id").asText()).isEqualTo(refused);
            assertThat(dropped.at("/targets/0/status").asInt()).isEqualTo(550);
            Rest.await(
                    () -> stack.given().get("/api/v2/system"),
                    system -> system.get("problems").toString().contains("not this one"));
            assertThat(expect(200, stack.given().get("/api/health"))
                            .path("status")
                            .asText())
                    .isEqualTo("degraded");
        }
    }

    @Test
    void whatIsOwedToEachTargetSurvivesAKill() throws IOException {
        try (Hook crew = new Hook();
                Hook captain = new Hook();
                Hook upgraded = new Hook();
                Admin admin = stack.topics().admin()) {
            RegisterBank tank = stack.add(UnitSpec.bank(TANK)
                    .notifying(Map.of("webhook", crew.url(), "repeat", "1s", "on_clear", true, "runs", true))
                    .notifying(Map.of(
                            "webhook",
                            captain.url(),
                            "after",
                            "8s",
                            "min_severity",
                            900,
                            "headers_env",
                            Map.of("X-Api-Key", "HOOK_KEY"))));
            String hot = raise(tank, HEAT, "water_hot");
            String leak = raise(tank, LEAK, "leak");
            backfillTwoAlarms(tank);
            crew.await("id", leak + ":repeat:1");
            awaitNote(admin, captain);

            Child service = stack.child(Child.ALARMS).hold().kill();
            tank.set(Area.HOLDING, LEAK, 0);
            RunChange ended = new RunChange("r1", RunChange.Phase.ENDED, null, Operation.Origin.API, "completed");
            stack.topics()
                    .send(Event.of("r1:ended", tank.id(), Instant.now(), Event.SYSTEM, "The run is over.", ended));
            leaveAsTheFirstReleaseDid(admin, upgraded, leak);
            int reminders = (int) crew.ids().stream()
                    .filter(id -> id.startsWith(hot + ":repeat:"))
                    .count();
            service.release().awaitReady();

            crew.await("id", hot + ":repeat:" + (reminders + 1));
            assertThat(crew.await("type", "clear").body().path("alarm").asText())
                    .isEqualTo("leak");
            crew.await("id", "r1:ended");
            Hook.Post late = captain.await("id", hot);
            assertThat(late.time())
                    .isAfter(Instant.parse(late.body().path("time").asText()).plusSeconds(7));
            assertThat(late.headers().getFirst("X-Api-Key")).isEqualTo("from the environment");
            assertThat(crew.await("type", "away").body().get("alarms").findValuesAsText("message"))
                    .containsExactly("Feed water is at 130 °F", "Feed water is at 132 °F");
            assertThat(crew.ids()).containsOnlyOnce(hot, leak);
            upgraded.await("id", leak);
            assertThat(upgraded.ids()).doesNotContain(hot);
        }
    }

    private static String raise(RegisterBank tank, int register, String alarm) {
        tank.set(Area.HOLDING, register, 120);
        return new AlarmPanel(stack, tank)
                .await(alarm, "active", true)
                .path("event_id")
                .asText();
    }

    private static void backfillTwoAlarms(RegisterBank tank) {
        Instant then = Instant.now().minusSeconds(600);
        List<Snapshot> scans = IntStream.range(0, 4)
                .mapToObj(i -> new Snapshot(
                        1,
                        tank.id(),
                        then.plusMillis(100L * i),
                        Link.UP,
                        Map.of("heat", i % 2 == 0 ? 130L + i : 60L, "leak", 0L),
                        Map.of(),
                        Map.of(),
                        null))
                .toList();
        stack.topics().sendAll(Topic.BACKFILL, scans);
    }

    private static void awaitNote(Admin admin, Hook hook) {
        Waiting.until(
                "the alarm to be followed",
                () -> Waiting.unchecked(() -> admin.listConsumerGroupOffsets(group(hook))
                                .partitionsToOffsetAndMetadata()
                                .get())
                        .values()
                        .stream()
                        .anyMatch(place -> !place.metadata().isEmpty()));
    }

    /** Adds a target for which release 0.1.0 had delivered everything before that event. */
    private static void leaveAsTheFirstReleaseDid(Admin admin, Hook hook, String eventId) {
        ConsumerRecord<String, byte[]> waiting = stack.topics()
                .tapRaw(Topic.EVENTS.name())
                .await(record -> new String(record.value(), StandardCharsets.UTF_8).contains(eventId));
        Map<TopicPartition, OffsetAndMetadata> place = Map.of(
                new TopicPartition(waiting.topic(), waiting.partition()), new OffsetAndMetadata(waiting.offset()));
        Waiting.unchecked(
                () -> admin.alterConsumerGroupOffsets(group(hook), place).all().get());
        stack.editFleet(fleet -> fleet.withArray("notifications").add(Json.tree(Map.of("webhook", hook.url()))));
    }

    private static String group(Hook hook) {
        return "permeate.notify."
                + HexFormat.of().formatHex(Digests.sha256(hook.url().getBytes(StandardCharsets.UTF_8)), 0, 8);
    }
}
