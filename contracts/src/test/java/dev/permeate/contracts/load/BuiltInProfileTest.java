package dev.permeate.contracts.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.permeate.contracts.expression.Derivation;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.AlarmRule;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.register.ReadPlan;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BuiltInProfileTest {
    private final Profile profile = ProfileLoader.builtIn("dts-watermaker");

    @Test
    void readsItsThirtyEightTagsInSixRequests() {
        assertThat(profile.scanned()).hasSize(38);
        assertThat(ReadPlan.of(profile.scanned(), profile.maxRead(), profile.maxGap()))
                .map(block -> block.table().text() + " " + block.address() + "+" + block.count())
                .containsExactly(
                        "input 1000+37",
                        "input 1120+6",
                        "holding 16+1",
                        "holding 128+12",
                        "holding 513+7",
                        "holding 5014+22");
    }

    @Test
    void hasItsCommandsAndTheStandardAlarms() {
        assertThat(profile.commands()).containsExactly("start", "stop", "skip");
        assertThat(profile.alarms()).map(AlarmRule::id).hasSize(14).contains("link_lost", "command_failed", "disk_low");
        assertThat(profile.runs().step(5).orElseThrow().timer()).isEqualTo("priming_timer");
    }

    @Test
    void correctsFlowForTemperature() {
        Map.of(50.0, 0.584, 68.0, 0.841, 77.0, 1.0, 86.0, 1.157).forEach((fahrenheit, factor) -> {
            Map<String, Object> values =
                    new HashMap<>(Map.of("water_temperature", fahrenheit, "product_flow_1", 2.0, "brine_flow", 4.0));
            Derivation.apply(profile, profile.parameters(), values, new HashMap<>());
            assertThat((Double) values.get("corrected_flow")).isCloseTo(2 / factor, within(0.004));
            assertThat(values).containsEntry("recovery", 33.33);
        });
    }

    @Test
    void hasNoRecoveryWithoutFlow() {
        Map<String, Status> bad = new HashMap<>();
        Derivation.apply(
                profile,
                profile.parameters(),
                new HashMap<>(Map.of("water_temperature", 70.0, "product_flow_1", 0.0, "brine_flow", 0.0)),
                bad);
        assertThat(bad).isEqualTo(Map.of("recovery", Status.BAD_NO_DATA));
    }
}
