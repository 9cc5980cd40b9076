package dev.permeate.systemtests.opcua;

import static dev.permeate.systemtests.opcua.ClientSession.DENIED;
import static dev.permeate.systemtests.opcua.ClientSession.GOOD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Cli;
import dev.permeate.systemtests.harness.OwnStack;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Two gateways as a hot pair. The second also offers the policy None. */
@OwnStack
class OpcUaPairTest {
    @RegisterExtension
    static final Asyncua PEER = new Asyncua();

    private static final String LEVEL = "ua:Server_ServiceLevel";
    private static final String SERVER_URI_ARRAY = "ua:11314";

    private static Stack stack;
    private static String secondUrl;
    private static String mode;

    @BeforeAll
    static void startPair() {
        stack = Stack.builder().only(Child.GATEWAY, Child.POLLER).withOpcUa().start();
        mode = stack.add(UnitSpec.watermaker(1)).id() + "/system_mode";
        int port = Cli.freePort();
        secondUrl = "opc.tcp://127.0.0.1:" + port + "/permeate";
        stack.addReplica(
                Child.GATEWAY,
                Map.of("PERMEATE_OPCUA_PORT", String.valueOf(port), "PERMEATE_OPCUA_ALLOW_NONE", "true"));
    }

    @AfterAll
    static void stop() {
        if (stack != null) {
            stack.close();
        }
    }

    @Test
    void eachNamesBothAndKeepsItsOwnUriThroughARestart() {
        List<ClientSession> pair =
                List.of(PEER.connect(stack), PEER.connectAs(secondUrl, Asyncua.TRUSTED, "Basic256Sha256"));
        List<String> uris = pair.stream()
                .map(session -> session.value("ua:Server_ServerArray").get(0).asText())
                .toList();

        assertThat(uris).doesNotHaveDuplicates();
        for (ClientSession session : pair) {
            session.awaitValue("ua:Server_ServerRedundancy_RedundancySupport", 3);
            assertThat(session.value(SERVER_URI_ARRAY)).map(JsonNode::asText).containsExactlyInAnyOrderElementsOf(uris);
            assertThat(session.browse("ua:Server_ServerRedundancy"))
                    .contains("ua:Server_ServerRedundancy_RedundancySupport")
                    .hasSizeGreaterThan(1);
        }
        assertThat(PEER.ask(null, "servers", "url", stack.opcUaUrl()).findValues("DiscoveryUrls"))
                .map(urls -> urls.get(0).asText())
                .containsExactly(stack.opcUaUrl(), secondUrl);

        stack.child(Child.GATEWAY).kill();
        assertThat(pair.get(1).status(mode)).isEqualTo(GOOD);
        stack.child(Child.GATEWAY).awaitReady();
        assertThat(PEER.connect(stack).value("ua:Server_ServerArray").get(0).asText())
                .isEqualTo(uris.get(0));
    }

    @Test
    void theServiceLevelFallsWithoutKafkaAndNoValueStaysGood() {
        ClientSession session = PEER.connect(stack);
        session.awaitValue(LEVEL, 255);
        ClientSession.Watch level = session.watch(LEVEL);
        ClientSession.Watch value = session.watch(mode);
        value.await("status", GOOD);

        stack.child(Child.KAFKA).pause();
        try {
            level.await("value", 1);
            value.await("status", "UncertainLastUsableValue");
        } finally {
            stack.child(Child.KAFKA).resume();
        }

        session.awaitValue(LEVEL, 255);
        Waiting.until("a Good value again", () -> session.status(mode).equals(GOOD));
    }

    @Test
    void theServiceLevelIsLowerWhileTheGatewayWorksThroughABacklog() {
        ClientSession session = PEER.connect(stack);
        session.awaitValue(LEVEL, 255);
        ClientSession.Watch level = session.watch(LEVEL);
        Snapshot ofNoUnit = new Snapshot(1, "nobody", Instant.now(), Link.UP, Map.of(), Map.of(), Map.of(), null);

        Waiting.until("the gateway to be seen catching up", () -> {
            stack.child(Child.GATEWAY).pause();
            try {
                stack.topics().sendAll(Topic.SNAPSHOTS, Collections.nCopies(100_000, ofNoUnit));
            } finally {
                stack.child(Child.GATEWAY).resume();
            }
            Waiting.sleep(Duration.ofSeconds(1));
            return level.all("value").contains("100");
        });

        session.awaitValue(LEVEL, 255);
    }

    @Test
    void withoutEncryptionAPasswordIsStillEncryptedAndAPlainOneIsRefused() {
        TokenHolders.use(stack, Stack.TRUSTING_LOOPBACK, TokenHolders.token("tune", "roles: [tune]"));
        Object[] login = {"user", "tune", "password", TokenHolders.secret("tune")};
        ClientSession session = Waiting.value(() -> "the second gateway to know the token", Waiting.LIMIT, () -> {
            try {
                return Optional.of(PEER.connectAs(secondUrl, "unknown", "None", login));
            } catch (Asyncua.Refused e) {
                return Optional.empty();
            }
        });

        assertThat(session.status(mode)).isEqualTo(DENIED);
        assertThatThrownBy(() -> PEER.connectAs(
                        secondUrl, "unknown", "None", "clear", true, login[0], login[1], login[2], login[3]))
                .hasMessage("BadIdentityTokenInvalid");
    }

    @Test
    void aGatewayWhosePortIsTakenSaysSoAndStillServesHttp() {
        String taken = String.valueOf(URI.create(secondUrl).getPort());

        Child third = stack.addReplica(Child.GATEWAY, Map.of("PERMEATE_OPCUA_PORT", taken));

        third.http()
                .await(
                        "/api/v2/system",
                        system -> system.get("problems").toString().contains("cannot listen on port " + taken));
        assertThat(third.http().get("/api/v2/opcua").expect(200).get("server").isNull())
                .isTrue();
        third.hold().terminate();
    }
}
