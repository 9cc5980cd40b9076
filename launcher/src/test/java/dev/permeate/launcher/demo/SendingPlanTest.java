package dev.permeate.launcher.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SendingPlanTest {
    private final SendingPlan plan = new SendingPlan();

    private List<String> round(Map<String, Double> levels, long now) {
        List<String> due = plan.due(levels, now);
        for (String unit : due) {
            plan.sending(unit, levels.get(unit));
            plan.sent(unit, levels.get(unit), now);
            plan.seen(unit, levels.get(unit), now);
        }
        return due;
    }

    @Test
    void aFillingTankIsSentEachRoundAndAnIdleOneSeldom() {
        assertThat(round(Map.of("filling", 55.0, "idle", 55.0), 0)).hasSize(2);
        assertThat(round(Map.of("filling", 55.1, "idle", 54.9), 1000)).containsExactly("filling");
        assertThat(round(Map.of("idle", 54.7), SendingPlan.REPEAT.toMillis())).containsExactly("idle");
    }

    @Test
    void aUnitWhoseLevelAClientSendsIsLeftToIt() {
        round(Map.of("taken", 55.0, "other", 55.0), 0);
        Map<String, Double> rising = Map.of("taken", 60.0, "other", 60.0);

        plan.seen("taken", 55.0, 1000);

        assertThat(round(rising, 2000)).containsExactly("other");
        assertThat(round(rising, SendingPlan.STAND_BACK.toMillis())).containsExactly("other");
        assertThat(round(rising, SendingPlan.STAND_BACK.toMillis() + 1000)).containsExactly("taken");
    }

    @Test
    void noLevelOfTheLargestDemoGoesStaleThoughHalfOfItsTanksAreFilling() {
        Map<String, Long> lastSent = new HashMap<>();
        Map<String, Double> levels = new HashMap<>();
        for (int second = 0; second < 300; second++) {
            for (int unit = 0; unit < 5000; unit++) {
                levels.put("wm-" + unit, unit % 2 == 0 ? 40 + second / 10.0 : 40);
            }
            long now = second * 1000L;
            List<String> sent = round(levels, now);
            assertThat(sent).hasSizeLessThanOrEqualTo(SendingPlan.MOST_A_ROUND);
            sent.forEach(unit -> lastSent.put(unit, now));
            assertThat(Collections.min(lastSent.values())).isGreaterThan(now - 110_000);
        }
        assertThat(lastSent).hasSize(5000);
    }
}
