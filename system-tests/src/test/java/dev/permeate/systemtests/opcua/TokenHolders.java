package dev.permeate.systemtests.opcua;

import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.Role;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Stack;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives a stack a token for each role, and one that is an admin of one unit only. Loopback stays an admin. */
record TokenHolders(Stack stack, Asyncua peer) {
    static final String LIMITED = "limited";

    static TokenHolders admit(Stack stack, Asyncua peer, String ownUnit) {
        use(
                stack,
                Stack.TRUSTING_LOOPBACK,
                Stream.of(Role.values())
                                .map(role -> token(role.text(), "roles: [" + role.text() + "]"))
                                .collect(Collectors.joining())
                        + token(LIMITED, "roles: [admin], units: [" + ownUnit + "]"));
        return new TokenHolders(stack, peer);
    }

    /** Returns once the gateway has read the file, which a token of its own shows. */
    static void use(Stack stack, String sections, String tokens) {
        String marker = UUID.randomUUID().toString();
        stack.replaceAccess(sections + "tokens:\n" + tokens + token(marker, "roles: []"));
        Rest.await(
                () -> stack.given()
                        .header("Authorization", "Bearer " + secret(marker))
                        .get("/api/v2/session"),
                session -> true);
    }

    static String token(String name, String grant) {
        return "  - {name: \"%s\", sha256: \"%s\", %s}\n".formatted(name, Access.digest(secret(name)), grant);
    }

    static String secret(String name) {
        return "secret-" + name;
    }

    ClientSession as(String name) {
        return peer.connect(stack, "user", name, "password", secret(name));
    }
}
