package dev.permeate.poller.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.bus.clock.SharedClock;
import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Status;
import dev.permeate.poller.Rig;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A unit with one input, on a clock that passes and steps as the test says. */
abstract class InputFixture {
    static final Input.Source SOURCE = new Input.Source("day-tank", "Level");

    Instant now = Instant.parse("2026-03-01T12:00:00Z");
    private long steppedMillis;
    final LatestInputs latest = new LatestInputs(() -> new SharedClock.Reading(now, "test", steppedMillis));
    Unit unit = unit(null);

    static Unit unit(Input.@Nullable Source from) {
        Duration second = Duration.ofSeconds(1);
        return new Unit("wm", "wm", "wm.example", 502, 1, Rig.PROFILE, "default", second, second, Map.of())
                .withInputs(Map.of("tank_level", new Input("tank_level", "%", Duration.ofMinutes(2), from)));
    }

    void pass(long seconds) {
        now = now.plusSeconds(seconds);
    }

    void step(long seconds) {
        pass(seconds);
        steppedMillis += seconds * 1000;
    }

    /** The level's value, or else its status. */
    Object level() {
        Map<String, Object> values = new HashMap<>();
        Map<String, Status> bad = new HashMap<>();
        latest.fill(unit, values, bad);
        assertThat(values.size() + bad.size()).isOne();
        return values.isEmpty() ? bad.get("tank_level") : values.get("tank_level");
    }
}
