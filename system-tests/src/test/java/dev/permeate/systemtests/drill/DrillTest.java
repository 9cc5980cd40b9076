package dev.permeate.systemtests.drill;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.systemtests.drill.Schedule.Card;
import dev.permeate.systemtests.drill.Schedule.Harm;
import dev.permeate.systemtests.drill.judge.Limits;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.OwnStack;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/**
 * Both drills in short, on one stack. Limits that only measure the machine's speed are wide here, and
 * {@code ./permeate drill} holds the product to the real ones.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@OwnStack
class DrillTest {
    private static final Limits PATIENT =
            new Limits(Duration.ofSeconds(3), Duration.ofSeconds(30), Duration.ofSeconds(60));
    private static final long SEED = 1;

    private Rig rig;

    @BeforeAll
    void start() {
        rig = new Rig();
    }

    @AfterAll
    void stop() {
        rig.close();
    }

    /** First, because it needs a stack with one poller. */
    @Test
    @Order(1)
    void everyScanOutlivesAnOutageOfKafkaAndThePollersDeath() {
        OutageDrill.Allowance allowance = new OutageDrill.Allowance(Duration.ofSeconds(3), Duration.ofSeconds(30));

        Findings findings = new OutageDrill(rig, System.out::println).run(Duration.ofSeconds(62), allowance);

        assertThat(findings.passed()).as(findings.text()).isTrue();
    }

    @Test
    @Order(2)
    void noWriteIsRepeatedLateOrStuckUnderFaults() {
        List<Card> cards = List.of(
                new Card(Child.POLLER, Harm.KILL),
                new Card(Child.KAFKA, Harm.SHORT_FREEZE),
                new Card(Child.ORCHESTRATOR, Harm.KILL),
                new Card(Child.POLLER, Harm.LONG_FREEZE));

        Report report =
                new FaultDrill(rig, System.out::println).run(Schedule.of(cards, 8, new Random(SEED)), SEED, PATIENT);

        assertThat(report.violations()).as(report.text()).isEmpty();
        assertThat(report.blows()).hasSize(12).anyMatch(Blow::midPulse);
        assertThat(report.verdict().takeovers()).hasSize(1);
        assertThat(report.verdict().automatic()).as(report.text()).anyMatch(order -> order.isStop());
    }
}
