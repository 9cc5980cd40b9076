package dev.permeate.systemtests.opcua;

import static dev.permeate.systemtests.opcua.ClientSession.DENIED;
import static dev.permeate.systemtests.opcua.ClientSession.GOOD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.certificate.CertificateFiles;
import dev.permeate.contracts.message.Topic;
import dev.permeate.systemtests.harness.Cli;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Certificates, logins and the end of sessions. */
class OpcUaSecurityTest {
    @RegisterExtension
    static final Asyncua PEER = new Asyncua();

    private static final String POLICY = "Basic256Sha256";

    private static Stack stack;
    private static String unit;
    private static String mode;

    private final TokenHolders callers = TokenHolders.admit(stack, PEER, unit);

    @BeforeAll
    static void addUnit() {
        stack = Stack.shared();
        unit = stack.add(UnitSpec.watermaker(1)).id();
        mode = unit + "/system_mode";
    }

    private static Cli.Result permeate(String... arguments) {
        return Cli.run(
                stack.folder(),
                Stream.concat(
                                Stream.of(arguments),
                                Stream.of("--data", stack.data().toString()))
                        .toArray(String[]::new));
    }

    @ParameterizedTest
    @ValueSource(strings = {POLICY, "Aes128Sha256RsaOaep", "Aes256Sha256RsaPss"})
    void eachPolicyCarriesALogin(String policy) {
        PEER.connect(stack);

        assertThat(PEER.connectAs(
                                stack.opcUaUrl(),
                                Asyncua.TRUSTED,
                                policy,
                                "user",
                                "read",
                                "password",
                                TokenHolders.secret("read"))
                        .status(mode))
                .isEqualTo(GOOD);
    }

    @Test
    void nothingLessThanEncryptionIsOfferedOrTaken() {
        PEER.connect(stack);

        assertThat(PEER.ask(null, "endpoints", "url", stack.opcUaUrl()).findValuesAsText("SecurityMode"))
                .hasSize(3)
                .containsOnly("SignAndEncrypt");
        assertThatThrownBy(() -> PEER.connectAs(stack.opcUaUrl(), Asyncua.TRUSTED, "None"))
                .isInstanceOf(Asyncua.Refused.class);
        assertThatThrownBy(() -> PEER.connectAs(stack.opcUaUrl(), Asyncua.TRUSTED, POLICY, "mode", "Sign"))
                .isInstanceOf(Asyncua.Refused.class);
        assertThatThrownBy(() -> PEER.connect(stack, "uri", "urn:someone-else.example"))
                .hasMessage("BadCertificateUriInvalid");
    }

    @Test
    void anUnknownCertificateIsRefusedUntilItIsTrustedAndItsSessionEndsWithTheTrust() throws IOException {
        String thumbprint = CertificateFiles.thumbprint(CertificateFiles.read(PEER.certificate("stranger")));

        assertThatThrownBy(() -> PEER.connectAs(stack.opcUaUrl(), "stranger", POLICY))
                .hasMessage("BadSecurityChecksFailed");
        assertThat(permeate("opcua", "list").out())
                .containsPattern("refused +" + thumbprint + ".*urn:stranger.example");
        assertThat(stack.topics()
                        .tap(Topic.EVENTS, "")
                        .await(event -> event.details().path("reason").asText().contains(thumbprint))
                        .details()
                        .path("address")
                        .asText())
                .isEqualTo("127.0.0.1");
        assertThat(permeate("opcua", "trust", thumbprint.substring(0, 8)).status())
                .isZero();
        ClientSession session = PEER.connectAs(stack.opcUaUrl(), "stranger", POLICY);
        assertThat(session.status(mode)).isEqualTo(GOOD);

        String route = "/api/v2/opcua/trusted/" + thumbprint;
        for (String caller : List.of("read", TokenHolders.LIMITED)) {
            Rest.expect(
                    403,
                    stack.given()
                            .header("Authorization", "Bearer " + TokenHolders.secret(caller))
                            .delete(route));
            Rest.expect(
                    403,
                    stack.given()
                            .header("Authorization", "Bearer " + TokenHolders.secret(caller))
                            .get("/api/v2/opcua"));
        }
        Rest.expect(404, stack.given().put("/api/v2/opcua/trusted/" + "0".repeat(40)));
        Rest.expect(400, stack.given().put("/api/v2/opcua/trusted/nonsense"));
        assertThat(Rest.expect(200, stack.given().delete(route)).get("trusted").asBoolean())
                .isFalse();

        session.awaitEnd();
        assertThatThrownBy(() -> PEER.connectAs(stack.opcUaUrl(), "stranger", POLICY))
                .hasMessage("BadSecurityChecksFailed");
        stack.topics()
                .tap(Topic.EVENTS, "")
                .await(event -> event.message().contains("distrusted the OPC UA certificate " + thumbprint));
    }

    @Test
    void aUserLogsInByPasswordIsThrottledAndLosesTheSessionOnBeingRemoved(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("access.yaml");
        String added = Cli.run(folder, "user", "add", "mate", "--roles", "read", "--access", file.toString())
                .out()
                .strip();
        TokenHolders.use(
                stack, Stack.TRUSTING_LOOPBACK + Files.readString(file), TokenHolders.token("kept", "roles: [read]"));
        ClientSession mate =
                PEER.connect(stack, "user", "mate", "password", added.substring(added.lastIndexOf(' ') + 1));
        ClientSession kept = callers.as("kept");
        assertThat(mate.status(mode)).isEqualTo(GOOD);
        assertThatThrownBy(() -> PEER.connect(stack, "user", "mate", "password", TokenHolders.secret("kept")))
                .hasMessage(DENIED);
        assertThatThrownBy(() -> mate.ask("become", "user", "kept", "password", TokenHolders.secret("kept")))
                .hasMessage("BadIdentityChangeNotSupported");

        Waiting.until("guessing to be throttled", () -> {
            try {
                throw new AssertionError(PEER.connect(stack, "user", "mate", "password", "a guess"));
            } catch (Asyncua.Refused e) {
                return e.getMessage().equals("BadTooManyOperations");
            }
        });
        TokenHolders.use(stack, Stack.TRUSTING_LOOPBACK, TokenHolders.token("kept", "roles: [read]"));

        mate.awaitEnd();
        assertThat(kept.status(mode)).isEqualTo(GOOD);
        stack.topics()
                .tap(Topic.EVENTS, "")
                .await(event -> event.user().equals("mate")
                        && event.details().path("outcome").asText().equals("login"));
    }

    @Test
    void anAnonymousSessionHasTheRolesOfItsNetworkOrNone() {
        try {
            TokenHolders.use(stack, "trusted_networks: [{cidr: 127.0.0.1/32, roles: [read]}]\n", "");
            ClientSession reader = PEER.connect(stack);
            assertThat(reader.status(mode)).isEqualTo(GOOD);
            assertThat(reader.tryCall(unit, unit + "/commands/start")).isEqualTo(DENIED);

            TokenHolders.use(stack, "", "");
            reader.awaitEnd();
            ClientSession nobody = PEER.connect(stack);
            assertThat(nobody.status(mode)).isEqualTo(DENIED);
            assertThat(nobody.browse("ua:ObjectsFolder")).doesNotContain("/Fleet");
            assertThat(nobody.tryCall(unit, unit + "/commands/stop")).isEqualTo(DENIED);
            assertThat(nobody.write(unit + "/mode", "UInt16", 7)).isEqualTo(DENIED);
            assertThat(nobody.history("raw", mode, "start", 1000, "count", 1)
                            .get("status")
                            .asText())
                    .isEqualTo(DENIED);
        } finally {
            TokenHolders.use(stack, Stack.TRUSTING_LOOPBACK, "");
        }
    }

    @Test
    void onlyTheSameUserCanTakeASubscriptionOver() {
        long subscription = callers.as("read").watch(mode).id();

        assertThat(callers.as("operate")
                        .ask("take_over", "subscription", subscription)
                        .asText())
                .isEqualTo(DENIED);
        assertThat(callers.as("read")
                        .ask("take_over", "subscription", subscription)
                        .asText())
                .isEqualTo(GOOD);
    }

    @Test
    void oneUserCannotTakeAllTheSessions() {
        IntStream.range(0, 25).forEach(n -> callers.as("tune"));

        assertThatThrownBy(() -> callers.as("tune")).hasMessage("BadTooManySessions");
        assertThat(callers.as("read").status(mode)).isEqualTo(GOOD);
    }
}
