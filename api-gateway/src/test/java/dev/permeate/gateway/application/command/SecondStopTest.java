package dev.permeate.gateway.application.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandReply.Refusal;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class SecondStopTest {
    private static final Instant ASKED = Instant.parse("2026-03-01T12:00:00Z");
    private static final Instant AHEAD = ASKED.plusSeconds(600);
    private static final Duration SOON = Duration.ofSeconds(2);

    @Test
    void aStopThatOnlyLookedLateGoesAgainWithTheTimeThatItHadLeft() {
        assertThat(SecondStop.after(command("stop"), refusal(Refusal.EXPIRED, AHEAD), SOON))
                .contains(new Command(
                        1, SecondStop.id("first"), "aurora", AHEAD, AHEAD.plusSeconds(28), "mate", "stop", null, true));
        assertThat(SecondStop.id("first")).isNotIn("first", SecondStop.id("other"));
    }

    @Test
    void aStopThatReallyWasLateDoesNot() {
        assertThat(SecondStop.after(
                        command("stop"), refusal(Refusal.EXPIRED, ASKED.plusSeconds(31)), Duration.ofSeconds(30)))
                .isEmpty();
    }

    @Test
    void anOldRefusalThatIsRepeatedForTheSameKeyStands() {
        assertThat(SecondStop.after(command("stop"), refusal(Refusal.EXPIRED, ASKED), SOON))
                .isEmpty();
    }

    @Test
    void noOtherCommandOrRefusalIsSentAgain() {
        assertThat(SecondStop.after(command("start"), refusal(Refusal.EXPIRED, AHEAD), SOON))
                .isEmpty();
        assertThat(SecondStop.after(command("stop"), refusal(Refusal.WRONG_STATE, AHEAD), SOON))
                .isEmpty();
    }

    private static Command command(String name) {
        return new Command(1, "first", "aurora", ASKED, ASKED.plus(Command.patience(name)), "mate", name, null, true);
    }

    private static CommandReply refusal(Refusal refusal, Instant time) {
        return new CommandReply(1, "first", "aurora", time, refusal, "why", null, null, null);
    }
}
