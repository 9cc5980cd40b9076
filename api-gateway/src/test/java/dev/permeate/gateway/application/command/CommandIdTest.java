package dev.permeate.gateway.application.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class CommandIdTest {
    /** Replicas of different releases must agree on it, so it is pinned. */
    @Test
    void aKeyAlwaysGivesTheSameId() {
        assertThat(Commands.id("aurora", "skipper", key("k1"))).isEqualTo("96cee58a-6279-3ca3-a8e0-2eb55b3a2445");
    }

    @Test
    void noOtherUnitUserOrKeySharesIt() {
        assertThat(List.of(
                        Commands.id("aurora", "skipper", key("k1")),
                        Commands.id("boreas", "skipper", key("k1")),
                        Commands.id("aurora", "mate", key("k1")),
                        Commands.id("aurora", "skipperk", key("1")),
                        Commands.id("aurora", "skipper", null),
                        Commands.id("aurora", "skipper", null)))
                .doesNotHaveDuplicates();
    }

    @Test
    void aBlankOrHugeKeyIsRefused() {
        assertThatThrownBy(() -> Commands.id("aurora", "skipper", key(" "))).hasMessageContaining("1 to 255");
        assertThatThrownBy(() -> Commands.id("aurora", "skipper", key("k".repeat(256))))
                .hasMessageContaining("1 to 255");
    }

    private static CommandInput.Key key(String value) {
        return new CommandInput.Key("Idempotency-Key", value);
    }
}
