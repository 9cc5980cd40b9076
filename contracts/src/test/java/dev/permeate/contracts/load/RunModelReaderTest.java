package dev.permeate.contracts.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.permeate.contracts.sequence.MembraneThresholds;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.contracts.sequence.RunStep;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunModelReaderTest {
    /** What is appended to it begins on line 17. */
    private static final String WATERMAKER = """
            id: own
            tags:
              - {name: mode, table: holding, address: 0}
              - {name: n, table: holding, address: 1}
              - {name: pump, table: coil, address: 0}
            runs:
              mode: mode
              mode_register: mode
              idle: [0]
              requested: 1
              pump: pump
              log: {step: make, gallons: n, tds: n, flow: n, pressure: n}
              steps:
                - {name: make, mode: 2}
                - {name: rinse, mode: 3, timer: n, timer_start: 90, timer_unit: 1s}
                - {name: drain, mode: 4, timer: n, timer_start: 90}
            """;

    private static RunModel runs(String appended) {
        return ProfileLoader.parse(WATERMAKER + "  " + appended).runs();
    }

    private static List<Integer> flushModes(RunModel runs) {
        return IntStream.range(0, 6).filter(runs::isFlush).boxed().toList();
    }

    @Test
    void theLastStepIsTheFlushUnlessTheProfileSaysOtherwise() {
        assertThat(runs("").flush()).map(RunStep::name).contains("drain");
        assertThat(flushModes(runs(""))).containsExactly(4);
    }

    @Test
    void theStepsAfterTheNamedOneAreAPartOfTheFlush() {
        assertThat(runs("flush: rinse").flush()).map(RunStep::name).contains("rinse");
        assertThat(flushModes(runs("flush: rinse"))).containsExactly(3, 4);
    }

    @Test
    void aWatermakerMayHaveNoFlush() {
        assertThat(runs("flush: none").flush()).isEmpty();
        assertThat(flushModes(runs("flush: None"))).isEmpty();
    }

    @Test
    void aTimerCountsTenthsUnlessTheProfileSaysOtherwise() {
        assertThat(runs("").steps().subList(1, 3))
                .map(step -> step.duration(step.timerStart()))
                .containsExactly(Duration.ofSeconds(90), Duration.ofSeconds(9));
    }

    @Test
    void eachMembraneThresholdHasItsOwnDefault() {
        assertThat(runs("").membrane()).isEqualTo(new MembraneThresholds(10, 5, 3, 3));
        assertThat(runs("membrane: {clean_at: 12.5, baseline_runs: 5}").membrane())
                .isEqualTo(new MembraneThresholds(12.5, 5, 3, 5));
    }

    @Test
    void theBuiltInProfileSpellsOutTheDefaults() {
        RunModel runs = ProfileLoader.builtIn("dts-watermaker").runs();
        List<RunStep> steps = runs.steps().stream()
                .map(step -> new RunStep(step.name(), step.label(), step.mode(), step.timer(), step.timerStart()))
                .toList();

        assertThat(runs)
                .isEqualTo(new RunModel(
                        runs.mode(),
                        runs.modeRegister(),
                        runs.idle(),
                        runs.requested(),
                        steps,
                        runs.pump(),
                        runs.changes(),
                        runs.log()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            flush: rinze                                     | did you mean 'rinse'?
            flush: make                                      | must come after 'make'
            flush: [rinse]                                   | expected
            membrane: {clean_at: -10}                        | from 0 to less than 100
            membrane: {clean_at: 1e999}                      | clean_at
            membrane: {clean_at: much}                       | not 'much'
            membrane: {clean_at: 4}                          | less than clean_at (4.0)
            membrane: {baseline_within: 6}                   | at most recovered_within (5.0)
            membrane: {baseline_runs: 0}                     | from 1 to 100
            `  - {name: dry, mode: 5, timer: n, timer_start: 9, timer_unit: 0s}` | 1ms to 1h
            """)
    void namesTheFaultAndItsLine(String appended, String reason) {
        assertThat(catchThrowableOfType(InvalidFileException.class, () -> runs(appended))
                        .faults())
                .singleElement()
                .asString()
                .startsWith("profile:17: ")
                .contains(reason);
    }
}
