package dev.permeate.systemtests.access;

import static dev.permeate.systemtests.harness.Rest.await;

import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.Role;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Cli;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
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

    private static String entries;
    static String skipperPassword;
    static Watermaker own;
    static Watermaker other;

    @BeforeAll
    static void makeUnitsAndCallers(@TempDir Path folder) throws IOException {
        stack = Stack.shared();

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
        await(
                () -> stack.given().get("/api/v2/session"),
                session -> session.path("roles").toString().contains("admin"));
    }

    private static String token(String name, String grant) {
        return "  - {name: \"%s\", sha256: \"%s\", %s}\n".formatted(name, Access.digest("secret-" + name), grant);
    }

    static RequestSpecification as(String name) {
        return stack.given().header("Authorization", "Bearer secret-" + name);
    }

    /** Returns once the gateway has read the file, which a token of its own shows. */
    static void use(String more) {
        String marker = UUID.randomUUID().toString();
        stack.replaceAccess(entries + token(marker, "roles: []") + more);
        await(() -> as(marker).get("/api/v2/session"), session -> true);
    }
}
