package dev.permeate.poller.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.InputValue;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class InputForwarderTest extends InputFixture {
    private final List<InputValue> sent = new ArrayList<>();
    private CompletableFuture<?> answer = CompletableFuture.completedFuture(null);
    private final InputForwarder forwarder = new InputForwarder(
            latest,
            value -> {
                sent.add(value);
                return answer;
            },
            () -> now.toEpochMilli() * 1_000_000);

    @BeforeEach
    void followTheDayTank() {
        unit = unit(SOURCE);
        latest.hold(List.of(unit));
        forwarder.follow(List.of(unit));
    }

    private void scan(Map<String, Object> values) {
        pass(1);
        forwarder.scanned(new Snapshot(1, "day-tank", now, Link.UP, values, Map.of(), Map.of(), null));
    }

    @Test
    void aChangeIsSentAtOnceAndTheSameValueEveryTenSeconds() {
        scan(Map.of("Level", 50L));
        for (int i = 0; i < 11; i++) {
            scan(Map.of("Level", 51L));
        }

        assertThat(sent).map(InputValue::value).containsExactly(50.0, 51.0, 51.0);
        assertThat(sent.get(2))
                .isEqualTo(new InputValue(1, "wm", "tank_level", now, 51.0, "unit:day-tank/Level", null));
    }

    @Test
    void withoutKafkaTheValueIsHandedOverAndNothingPilesUp() {
        answer = new CompletableFuture<>();

        scan(Map.of("Level", 50L));
        scan(Map.of("Level", 51.5));

        assertThat(level()).isEqualTo(51.5);
        assertThat(sent).hasSize(1);
    }

    @Test
    void aSourceThatCannotBeReadLetsTheInputGoStale() {
        scan(Map.of("Level", 50L));

        pass(120);
        scan(Map.of());

        assertThat(level()).isEqualTo(Status.UNCERTAIN_LAST_USABLE_VALUE);
    }
}
