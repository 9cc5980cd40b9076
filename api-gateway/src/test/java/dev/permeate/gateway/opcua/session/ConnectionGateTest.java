package dev.permeate.gateway.opcua.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectionGateTest {
    private final EmbeddedChannel channel = new EmbeddedChannel(new ConnectionGate());

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aConnectionHasHalfAMinuteToLogIn(boolean logsIn) {
        if (logsIn) {
            ConnectionGate.loggedIn(channel);
        }

        channel.advanceTimeBy(31, TimeUnit.SECONDS);
        channel.runPendingTasks();

        assertThat(channel.isOpen()).isEqualTo(logsIn);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onlyAConnectionThatHasLoggedInMaySendMuch(boolean logsIn) {
        channel.writeInbound(Unpooled.wrappedBuffer(new byte[100_000]));
        assertThat(channel.isOpen()).isTrue();
        if (logsIn) {
            ConnectionGate.loggedIn(channel);
        }

        channel.writeInbound(Unpooled.wrappedBuffer(new byte[100_000]));

        assertThat(channel.isOpen()).isEqualTo(logsIn);
    }

    @Test
    void aClientThatAsksForMoreWhileItReadsNothingIsClosed() {
        ConnectionGate.loggedIn(channel);
        channel.write(Unpooled.wrappedBuffer(new byte[5 * OpcUaLimits.MESSAGE_BYTES]));

        channel.pipeline().fireChannelRead(Unpooled.wrappedBuffer(new byte[1]));

        assertThat(channel.isOpen()).isFalse();
    }
}
