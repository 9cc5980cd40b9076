package dev.permeate.systemtests.poller;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.RegisterBank;
import dev.permeate.simulator.SimulatedUnit;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.FakeTime;
import dev.permeate.systemtests.harness.OwnStack;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.Tap;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A stack with one more poller: a second of the same site, or a boat's, whose clock alone is set. */
@OwnStack
class ReplicaTest {
    private static final int PARTITIONS = 12;
    private static final Duration STEP = Duration.ofMinutes(10);

    private static Stack stack;

    @BeforeAll
    static void start() {
        stack = Stack.builder()
                .only(Child.POLLER, Child.ORCHESTRATOR, Child.GATEWAY)
                .start();
    }

    @AfterAll
    static void stop() {
        stack.close();
    }

    @Test
    void stopsAreCarriedOutWholeAndScansStayInThePresentWhenAPollersClockIsSet() {
        try (FakeTime time = FakeTime.create()) {
            Map<String, String> environment = new HashMap<>(time.environment());
            environment.put("PERMEATE_SITE", "boat");
            Child poller = stack.addReplica(Child.POLLER, environment);
            try {
                for (Duration offset : List.of(STEP.negated(), STEP)) {
                    Watermaker plc = stack.add(
                            UnitSpec.watermaker(1).with("site", "boat").prepare(Watermaker::produceNow));
                    Tap<Snapshot> snapshots = stack.topics().tap(Topic.SNAPSHOTS, plc.id());

                    time.setOffset(offset);

                    assertStopsWhole(plc);
                    Instant stopped = Instant.now();
                    snapshots.await(snapshot -> snapshot.time().isAfter(stopped));
                    assertThat(snapshots.all())
                            .allSatisfy(snapshot -> assertThat(snapshot.time())
                                    .isBetween(stopped.minus(STEP.dividedBy(2)), stopped.plus(STEP.dividedBy(2))));
                    Waiting.until(
                            "the poller to report its skew",
                            () -> Math.abs(poller.metric("permeate_clock_skew_ms")
                                                    .orElseThrow()
                                            - offset.toMillis())
                                    < 5000);
                }
            } finally {
                poller.hold().terminate();
            }
        }
    }

    private static void assertStopsWhole(Watermaker plc) {
        String commands = "/api/v2/units/" + plc.id() + "/commands";
        String id = stack.http()
                .post(commands, Map.of("name", "stop"))
                .expect(202)
                .path("id")
                .asText();

        JsonNode outcome = stack.http()
                .await(
                        commands + "/" + id,
                        stop -> !stop.path("status").asText().matches("running|waiting"));

        assertThat(outcome.path("status").asText()).as(outcome.toString()).isEqualTo("done");
        assertThat(plc.writes())
                .extracting(write -> write.address() + "=" + write.value())
                .containsExactly("71=513", "71=0", "1000=8");
        assertThat(Duration.between(
                        plc.writes().get(0).at(), plc.writes().get(1).at()))
                .isGreaterThanOrEqualTo(Duration.ofSeconds(1));
    }

    @Test
    void unitsThatComeToShareAPortMoveToOnePoller() {
        Child second = stack.addReplica(Child.POLLER, Map.of());
        List<SimulatedUnit> apart = stack.addAll(IntStream.range(0, PARTITIONS)
                .mapToObj(partition ->
                        UnitSpec.bank().id(idIn(partition, "apart-")).with("scan", "1s"))
                .toList());
        Waiting.until("the second poller to take its half", () -> unitsOf(second) == PARTITIONS / 2);
        RegisterBank gateway = stack.add(UnitSpec.bank().id(idIn(0, "first-")));

        // With the first, these lie in seven partitions: more than either poller holds.
        List<SimulatedUnit> behind = stack.addAll(IntStream.rangeClosed(1, PARTITIONS / 2)
                .mapToObj(n -> UnitSpec.of((simulator, id) -> simulator.addBank(id, gateway.port(), n + 1))
                        .id(idIn(n, "behind-")))
                .toList());

        Waiting.until(
                "one poller to have those seven partitions, and the other the rest",
                () -> List.of(5, 14).contains(unitsOf(second))
                        && unitsOf(second) + unitsOf(stack.child(Child.POLLER)) == 19);
        Waiting.until("one connection", () -> gateway.connections().current() == 1);
        List.of(behind.get(0), behind.get(5), apart.get(0), apart.get(11)).forEach(ReplicaTest::assertWritable);
        assertThat(gateway.connections().current()).isOne();
        second.hold().terminate();
    }

    private static int unitsOf(Child poller) {
        return poller.metric("permeate_units").orElse(0.0).intValue();
    }

    /** A write that meets the hand-over is not sent, and may be asked for again. */
    private static void assertWritable(SimulatedUnit unit) {
        Requester requester = new Requester(stack, unit.id());
        Waiting.until(
                "a write to " + unit.id(),
                () -> requester.ask(new PlcAction.WriteRegister(500, 7)).outcome() == Outcome.DONE);
        assertThat(unit.writes()).hasSize(1);
    }

    private static String idIn(int partition, String prefix) {
        return IntStream.iterate(0, n -> n + 1)
                .mapToObj(n -> prefix + n)
                .filter(id -> Kafka.partitionOf(id, PARTITIONS) == partition)
                .findFirst()
                .orElseThrow();
    }
}
