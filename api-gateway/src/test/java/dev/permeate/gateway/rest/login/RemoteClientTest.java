package dev.permeate.gateway.rest.login;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.access.Network;
import dev.permeate.gateway.application.access.RequestSource;
import java.net.InetAddress;
import java.util.List;
import org.junit.jupiter.api.Test;

class RemoteClientTest {
    private static final InetAddress HERE = address("192.0.2.1");

    @Test
    void onlyTheHopsThatTrustedProxiesAddedAreBelieved() {
        List<Network> proxies = List.of(Network.parse("192.0.2.0/24"));

        assertThat(RemoteClient.client(HERE, List.of("127.0.0.1, 203.0.113.7:4711", "192.0.2.9"), proxies))
                .isEqualTo(address("203.0.113.7"));
        assertThat(RemoteClient.client(HERE, List.of("127.0.0.1, unknown"), proxies))
                .isEqualTo(RequestSource.UNKNOWN_ADDRESS);
        assertThat(RemoteClient.client(address("203.0.113.7"), List.of("127.0.0.1"), proxies))
                .isEqualTo(address("203.0.113.7"));
    }

    private static InetAddress address(String text) {
        return Network.address(text).orElseThrow();
    }
}
