package dev.permeate.systemtests.access;

import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.Role;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Cli;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.UUID;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** For tests that meet access control as a client does: the shared stack, with an access file of their own. */
abstract class BehindLogin {
    static Stack stack;
    static Http anonymous;
    private static String entries;
    static String skipperPassword;
    static Watermaker own;
    static Watermaker other;

    @BeforeAll
    static void makeUnitsAndCallers(@TempDir Path folder) throws IOException {
        stack = Stack.shared();
        anonymous = stack.http();
        UUID run = UUID.randomUUID();
        own = stack.add(UnitSpec.watermaker(1).id("own-" + run));
        other = stack.add(UnitSpec.watermaker(1).id("other-" + run));
        Path file = folder.resolve("access.yaml");
        String added = Cli.run(
                        stack.folder(),
                        "user",
                        "add",
                        "skipper",
                        "--roles",
                        "read,operate",
                        "--units",
                        own.id(),
                        "--access",
                        file.toString())
                .out()
                .strip();
        skipperPassword = added.substring(added.lastIndexOf(' ') + 1);
        entries = Files.readString(file) + "tokens:\n"
                + Arrays.stream(Role.values())
                        .map(role -> token(role.text(), "roles: [" + role.text() + "]"))
                        .collect(Collectors.joining())
                + token("none", "roles: []") + token("limited", "roles: [admin], units: [" + own.id() + "]");
    }

    @BeforeEach
    void trustNobody() {
        use("");
    }

    @AfterAll
    static void openTheDoor() {
        stack.replaceAccess(Stack.TRUSTING_LOOPBACK);
        anonymous.await(
                "/api/v2/session", session -> session.path("roles").toString().contains("admin"));
    }

    static String token(String name, String grant) {
        return "  - {name: \"%s\", sha256: \"%s\", %s}\n".formatted(name, Access.digest("secret-" + name), grant);
    }

    static Http as(String name) {
        return anonymous.bearer("secret-" + name);
    }

    /** Returns once the gateway has read the file, which a token of its own shows. */
    static void use(String more) {
        String marker = UUID.randomUUID().toString();
        stack.replaceAccess(entries + token(marker, "roles: []") + more);
        as(marker).await("/api/v2/session", session -> true);
    }

    /** The status line for a request that Java's own client would tidy up or refuse to send. */
    static String raw(String path, String host) {
        URI url = URI.create(stack.url());
        try (Socket socket = new Socket(url.getHost(), url.getPort())) {
            socket.getOutputStream()
                    .write("GET %s HTTP/1.1\r\nHost: %s\r\nConnection: close\r\n\r\n"
                            .formatted(path, host)
                            .getBytes(StandardCharsets.US_ASCII));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .findFirst()
                    .orElseThrow();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
