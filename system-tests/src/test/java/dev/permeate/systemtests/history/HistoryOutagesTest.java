package dev.permeate.systemtests.history;

import static dev.permeate.systemtests.history.Past.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.PanelButton;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.FakeTime;
import dev.permeate.systemtests.harness.OwnStack;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** The records through a power cut, an outage of Kafka and a wrong clock. Each test leaves the clock further out. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@OwnStack
class HistoryOutagesTest {
    private static FakeTime clock;
    private static Stack stack;

    @BeforeAll
    static void start() {
        clock = FakeTime.create();
        stack = clock.applyTo(Stack.builder().only(Child.POLLER, Child.ORCHESTRATOR, Child.HISTORY, Child.GATEWAY))
                .start();
    }

    @AfterAll
    static void stop() {
        if (stack != null) {
            stack.close();
            clock.close();
        }
    }

    @Test
    @Order(1)
    void aPowerCutEndsARunAtItsLastScanAndARunInBackfillIsLogged() {
        assumeTrue(stack.has(Child.POLLER) && stack.has(Child.ORCHESTRATOR));
        Watermaker machine = stack.add(UnitSpec.watermaker(30).prepare(Watermaker::produceNow));
        Past past = new Past(stack, machine.id());
        past.await(
                past.path("runs"),
                page -> page.at("/runs/0/source").asText().equals("live")
                        && page.at("/runs/0/gallons").asDouble() > 0);

        machine.powerOff();
        Waiting.sleep(Duration.ofSeconds(8));
        machine.powerOn();
        JsonNode cut = past.await(
                        past.path("runs?order=asc"),
                        page -> page.at("/runs/0/ended").isTextual())
                .at("/runs/0");
        assertThat(cut.get("end_reason").asText()).isEqualTo("its end was not seen");
        assertThat(cut.get("stopped_by").isNull()).isTrue();
        List<JsonNode> producing = past.points("system_mode", "from=-1h").stream()
                .filter(point -> point.get("value").asInt() == 7)
                .toList();
        assertThat(cut.get("ended"))
                .isEqualTo(producing.get(producing.size() - 1).get("time"));

        Child kafka = stack.child(Child.KAFKA).hold().kill();
        double before = machine.state().totalGallons();
        machine.produceNow();
        Waiting.sleep(Duration.ofSeconds(3));
        machine.press(PanelButton.STOP);
        Waiting.until("standby", () -> machine.mode() == 2);
        Waiting.sleep(Duration.ofSeconds(2));
        // This makes the spooled scans old enough for backfill.
        clock.setOffset(Duration.ofMinutes(5));
        kafka.release().awaitReady();

        JsonNode rebuilt = past.await(
                        past.path("runs"),
                        page -> page.at("/runs/0/source").asText().equals("scans")
                                && page.at("/runs/0/end_reason").asText().equals("stopped at the panel"))
                .at("/runs/0");
        assertThat(rebuilt.get("steps").findValuesAsText("name")).containsExactly("production", "flush");
        assertThat(rebuilt.get("gallons").asDouble()).isCloseTo(machine.state().totalGallons() - before, within(0.01));
        assertThat(stack.topics().tap(Topic.BACKFILL, machine.id()).all()).isNotEmpty();
        stack.remove(machine.id());
    }

    @Test
    @Order(2)
    void aClockSetYearsAheadDeletesNothingAndTheWriterGoesOnWhenItIsSetBack() {
        Past past = Past.watermaker(stack);
        past.backfill(past.scansOfRun(START, 100, 0));
        past.awaitScans(130);
        past.awaitSummaries();
        long writer = stack.child(Child.HISTORY).pid();

        clock.setOffset(Duration.ofDays(3 * 365));
        Instant leapt = awaitRetention(clock.now());
        awaitRetention(leapt);
        assertThat(past.storedScans()).isEqualTo(130);
        assertThat(past.points("dts_total", Past.range(START, START + Past.HOUR) + "&interval=1h&aggregate=count"))
                .map(point -> point.get("value").asInt())
                .containsExactly(130);

        clock.setOffset(Duration.ofMinutes(-10));
        // Longer than a frozen consumer keeps its place in the group.
        for (int second = 0; second < 8; second++) {
            past.send(List.of(past.snapshot(clock.now().toEpochMilli(), Map.of("feed_pressure", 31L))));
            Waiting.sleep(Duration.ofSeconds(1));
        }
        past.journal(past.run("r1", START, 100));
        past.awaitScans(138);
        past.awaitLog(List.of("id", "gallons"), "r1 100.0");
        assertThat(stack.child(Child.HISTORY).awaitReady().pid()).isEqualTo(writer);
    }

    /** Returns once retention has begun a round after that time, with the time of that round. */
    private static Instant awaitRetention(Instant after) {
        String query = "select (extract(epoch from clock_seen) * 1000)::bigint from horizon";
        Waiting.until("a round of retention", () -> stack.sql().number(query) > after.toEpochMilli());
        return Instant.ofEpochMilli(stack.sql().number(query));
    }
}
