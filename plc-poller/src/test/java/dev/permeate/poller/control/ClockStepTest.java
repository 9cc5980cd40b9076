package dev.permeate.poller.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.poller.Rig;
import dev.permeate.simulator.LinkFault;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClockStepTest extends ControlScenario {
    private static final Duration BACK = Duration.ofMinutes(-10);

    ClockStepTest() {
        super(ONCE);
    }

    @Test
    void aWriteFromBeforeAStepBackHasExpiredAndAReleaseHasNot() {
        PlcRequest write = rig.request("a", new PlcAction.Write("mode", 8L, null));
        PlcRequest pulse = rig.request("a", new PlcAction.Pulse("command", 513L, 0L, 10, null));
        PlcRequest release = rig.request("a", new PlcAction.Release("left-by-another", "command", 0L));

        rig.clock.move(BACK);

        assertThat(ask(write).outcome()).isEqualTo(Outcome.EXPIRED);
        assertThat(ask(pulse).outcome()).isEqualTo(Outcome.EXPIRED);
        assertThat(ask(release).released()).isTrue();
        assertThat(Rig.written(plc)).containsExactly(0);
    }

    @Test
    void aSendersClockMayBeALittleAhead() {
        PlcRequest write = rig.request("a", new PlcAction.Write("mode", 8L, null));

        rig.clock.move(Duration.ofMillis(-1500));

        assertThat(ask(write).outcome()).isEqualTo(Outcome.DONE);
    }

    @Test
    void aStepBackGivesAWaitingWriteNoMoreTime() {
        plc.inject(LinkFault.delay(Duration.ofMillis(600)).when(guard -> {
            rig.clock.move(BACK);
            return true;
        }));
        Instant now = rig.clock.instant();
        PlcAction write = new PlcAction.Write("setpoint", 1L, "mode == 0");

        PlcReply reply = ask(new PlcRequest(1, "r", "a", now, now.plusMillis(500), "ann", null, write));

        assertThat(reply.outcome()).isEqualTo(Outcome.EXPIRED);
        assertThat(plc.writes()).isEmpty();
    }

    /** The first write gets no reply, so the poller has to work out how much of the hold is left. */
    @ParameterizedTest
    @ValueSource(ints = {-10, 10})
    void aHoldKeepsItsLengthAndItsReplyIsNotDatedInTheFuture(int minutes) {
        plc.inject(LinkFault.dropAfterApplying().writing(Rig.COMMAND, 513).when(press -> {
            rig.clock.move(Duration.ofMinutes(minutes));
            return true;
        }));
        long began = System.nanoTime();

        PlcReply reply = ask(rig.request("a", new PlcAction.Pulse("command", 513L, 0L, 500, null)));

        assertThat(Rig.written(plc)).containsExactly(513, 0);
        assertThat(Duration.ofNanos(System.nanoTime() - began)).isGreaterThanOrEqualTo(Duration.ofMillis(500));
        assertThat(reply.written()).isBefore(rig.clock.instant());
    }
}
