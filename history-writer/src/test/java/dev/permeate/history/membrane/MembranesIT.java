package dev.permeate.history.membrane;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.history.EventPage.JournalEntry;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.MembraneHealth;
import dev.permeate.contracts.history.MembraneHealth.State;
import dev.permeate.history.fixture.HistoryFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class MembranesIT extends HistoryFixture {
    @Test
    void aFallInFlowAdvisesCleaningUntilTheBaselineIsReset() {
        assertThat(membrane().status()).isEqualTo(State.NO_DATA);
        makeWater(START, 2.0, 2.0, 1.7);
        MembraneHealth fouled = membrane();
        assertThat(fouled.status()).isEqualTo(State.CLEAN);
        assertThat(fouled.baseline()).isEqualTo(0.01);
        assertThat(fouled.changePercent()).isEqualTo(-15);

        Instant lastRun = Instant.ofEpochMilli(START + 2 * DAY);
        assertThat(reset(lastRun, "Renée").status()).isEqualTo(State.LEARNING);
        assertThat(membrane().reset()).isEqualTo(new MembraneHealth.Reset(lastRun, "Renée"));
        assertThat(reset(null, "mate").status()).isEqualTo(State.NO_DATA);
        assertThat(membrane().reset()).isEqualTo(new MembraneHealth.Reset(clock.instant(), "mate"));
        assertThat(events())
                .filteredOn(event -> event.kind().equals("command"))
                .map(JournalEntry::user)
                .containsExactly("Renée", "mate");
    }

    @Test
    void aProfileWithItsOwnThresholdsGetsOtherAdvice() throws IOException {
        makeWater(START, 2.0, 1.96);
        assertThat(membrane().status()).isEqualTo(State.GOOD);

        useProfile("strict-membrane");
        makeWater(START, 2.0, 1.96);
        assertThat(membrane().advice()).isEqualTo("Flow per PSI is 2.0% below the baseline. Clean the membrane.");
    }

    @Test
    void oldRunsArePurgedButNotThoseThatTheAdviceRestsOn() {
        makeWater(NOW - 90 * DAY, 2.0, 1.92, 1.76, 1.82);
        makeWater(START, 1.84);
        summarise();
        assertThat(runs()).hasSize(5);
        finish(purge.run());

        assertThat(runs())
                .map(run -> (NOW - run.started().toEpochMilli()) / DAY)
                .containsExactly(90L, 88L, 3L);
        assertThat(membrane().advice()).contains("8.0% below", "Clean the membrane");
    }

    /** One run a day, each with its own flow once production is steady. */
    private void makeWater(long from, double... flows) {
        for (int day = 0; day < flows.length; day++) {
            long start = from + day * DAY;
            double flow = flows[day];
            journal(unit.run("r" + start, start, 150));
            live(unit.scans(start, 170, n -> Map.of("corrected_flow", n < 130 ? 0.5 : flow, "high_pressure_1", 200)));
        }
    }

    private MembraneHealth reset(Instant from, String user) {
        return ask(new HistoryQuery.ResetMembrane(unit.id(), from, user), MembraneHealth.class);
    }
}
