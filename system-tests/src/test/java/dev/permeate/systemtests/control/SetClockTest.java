package dev.permeate.systemtests.control;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.simulator.PanelButton;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.FakeTime;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.OwnStack;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The clock of a computer that runs the whole stack, Kafka and PostgreSQL included, is set while a unit produces. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@OwnStack
class SetClockTest {
    private static FakeTime time;
    private static Stack stack;

    @BeforeAll
    static void start() {
        time = FakeTime.create();
        stack = time.applyTo(Stack.builder()).start();
    }

    @AfterAll
    static void stop() {
        if (stack != null) {
            stack.close();
        }
        if (time != null) {
            time.close();
        }
    }

    @Order(1)
    @ParameterizedTest
    @ValueSource(ints = {-10, 10})
    void aStopStillStopsAndTheRunIsFollowedAsOne(int minutes) {
        Controls<Watermaker> unit = Controls.of(stack, UnitSpec.watermaker(1).prepare(Watermaker::produceNow));
        Http http = unit.http();
        http.await(unit.v2("/runs"), log -> log.path("runs").size() == 1);

        time.setOffset(Duration.ofMinutes(minutes));
        unit.expectDone(unit.send("stop"));

        assertThat(unit.writes()).containsExactly("71=513", "71=0", "1000=8");
        http.await(
                unit.v2(""),
                status -> Duration.between(Instant.parse(status.path("time").asText()), time.now())
                                .abs()
                                .toSeconds()
                        < 5);
        unit.plc().press(PanelButton.STOP);
        JsonNode log = http.await(
                unit.v2("/runs"), runs -> runs.findValuesAsText("end_reason").contains("stopped by command"));
        assertThat(log.path("runs"))
                .filteredOn(run -> run.path("source").asText().equals("live"))
                .singleElement()
                .satisfies(run -> assertThat(run.path("seconds").asLong(-1)).isNotNegative());
        http.await("/api/v2/system", system -> system.path("status").asText().equals("healthy"));
    }

    @Order(2)
    @Test
    void aDateThatCannotBeRightIsReportedAndControlGoesOn() {
        Controls<Watermaker> unit = Controls.of(stack, UnitSpec.watermaker(1).prepare(Watermaker::produceNow));

        time.setOffset(Duration.ofDays(-20 * 365));

        unit.http().await("/api/v2/system", system -> system.toString().contains("The clock is wrong"));
        unit.expectDone(unit.send("stop"));
        assertThat(unit.plc().mode()).isEqualTo(8);
    }
}
