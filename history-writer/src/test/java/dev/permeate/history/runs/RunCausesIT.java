package dev.permeate.history.runs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.permeate.contracts.history.LoggedRun;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.RunChange;
import dev.permeate.contracts.message.EventDetails.RunChange.Phase;
import dev.permeate.contracts.message.Operation;
import dev.permeate.history.fixture.HistoryFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import org.junit.jupiter.api.Test;

@QuarkusTest
class RunCausesIT extends HistoryFixture {
    @Test
    void theCauseShowsFromTheFlushOnAndSurvivesAnEndThatWasNotSeen() {
        journal(List.of(change(Phase.STARTED, 0, null, null, null)));
        assertThat(runs())
                .map(LoggedRun::startCause, LoggedRun::stopCause)
                .containsExactly(tuple("schedule:dawn", null));

        journal(List.of(change(Phase.STEP, 110, "flush", null, "target:litres")));
        assertThat(runs()).map(LoggedRun::ended, LoggedRun::stopCause).containsExactly(tuple(null, "target:litres"));

        journal(List.of(change(Phase.ENDED, 115, null, "its end was not seen", "unknown")));
        backfill(unit.scansOfRun(START, 100, 0));
        assertThat(runs())
                .map(LoggedRun::startCause, LoggedRun::stopCause)
                .containsExactly(tuple("schedule:dawn", "target:litres"));
        assertThat(sql("select stop_cause from runs")).containsExactly("target:litres");
    }

    @Test
    void theLastEventsCauseCountsInWhateverOrderTheyCome() {
        journal(List.of(change(Phase.ENDED, 120, null, "stopped by command", "max_run")));
        journal(List.of(change(Phase.STEP, 110, "flush", null, "command")));

        assertThat(runs()).map(LoggedRun::stopCause).containsExactly("max_run");
    }

    @Test
    void aRunWithNoReportedCauseGetsWhatItsEndShows() {
        journal(List.of(
                unit.ended("a", START, "stopped by command", null),
                unit.ended("b", START + HOUR, "stopped at the panel", null),
                unit.ended("c", START + 2 * HOUR, "completed", null),
                unit.ended("d", START + 3 * HOUR, "its end was not seen", null),
                unit.ended("e", START + 4 * HOUR, "its end was not seen", "mate")));
        backfill(unit.scansOfRun(START + 5 * HOUR, 100, 0));

        assertThat(runs())
                .map(LoggedRun::stopCause)
                .containsExactly("command", "panel", "completed", "unknown", "command", "panel");
    }

    private Event change(Phase phase, int second, String step, String reason, String stopCause) {
        return unit.event(
                "r-" + second,
                START + second * SECOND,
                Event.SYSTEM,
                new RunChange(
                        "r",
                        phase,
                        step,
                        Operation.Origin.API,
                        reason,
                        reason == null ? null : Event.SYSTEM,
                        "schedule:dawn",
                        stopCause));
    }
}
