package dev.permeate.systemtests.access;

import static dev.permeate.systemtests.harness.Rest.expect;
import static dev.permeate.systemtests.harness.Rest.stream;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.EventStream;
import dev.permeate.systemtests.harness.Slapd;
import dev.permeate.systemtests.harness.Waiting;
import dev.permeate.systemtests.opcua.Asyncua;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Logins against a real slapd. */
class OpenLdapTest extends BehindLogin {
    /** Each attribute, with a value that closes an account. The users are named after them. */
    private static final Map<String, String> CLOSING = Map.of(
            "userAccountControl", "514",
            "accountExpires", "132223104000000000",
            "nsAccountLock", "TRUE",
            "pwdAccountLockedTime", "000001010000Z",
            "pwdEndTime", "20200101000000Z");

    private static Slapd directory;

    @BeforeAll
    static void startDirectory(@TempDir Path folder) throws IOException {
        directory = new Slapd(folder);
    }

    @AfterAll
    static void stopDirectory() {
        if (directory != null) {
            directory.close();
        }
    }

    private static void useDirectory(String moreGroups) {
        use(directory.accessFile() + """
                  bind_password: '%s'
                  groups:
                    - {group: "%s", roles: [read, operate]}
                """.formatted(Slapd.SEARCH_PASSWORD, Slapd.CREW) + moreGroups);
    }

    private static Response logIn(String name, String password) {
        return stack.given().body(Map.of("name", name, "password", password)).post("/api/v2/login");
    }

    /** Logs in, and gives requests with the cookie. */
    private static Supplier<RequestSpecification> console(String name) {
        Response login = logIn(name, Slapd.password(name));
        expect(200, login);
        return () -> stack.given().header("Cookie", login.header("Set-Cookie").split(";")[0]);
    }

    @Nested
    class OverOpcUa {
        @RegisterExtension
        static final Asyncua PEER = new Asyncua();

        @Test
        void aUserOfTheDirectoryLogsInByNameAndPassword() {
            useDirectory("");
            directory.addUser("pilot");

            assertThat(PEER.connect(stack, "user", "pilot", "password", Slapd.password("pilot"))
                            .value(own.id() + "/system_mode")
                            .asInt())
                    .isEqualTo(own.mode());
            assertThatThrownBy(() -> PEER.connect(stack, "user", "pilot", "password", "a guess"))
                    .hasMessage("BadUserAccessDenied");
        }
    }

    @Test
    void aClosedAccountCannotLogIn() {
        useDirectory("");
        CLOSING.forEach((attribute, value) -> {
            String name = "never-" + attribute;
            directory.addUser(name);
            directory.set(name, attribute, value);

            assertThat(logIn(name, Slapd.password(name)).statusCode())
                    .as(attribute)
                    .isEqualTo(401);
        });
    }

    /** One test for all the attributes, since it waits half a minute for the refresh. */
    @Test
    void closingAnAccountEndsItsLoginAndItsStreamAtTheNextRefresh() {
        useDirectory("");
        directory.addUser("mate");
        directory.set("mate", "userAccountControl", "66048");
        directory.set("mate", "accountExpires", String.valueOf(Long.MAX_VALUE));
        directory.set("mate", "nsAccountLock", "false");
        Supplier<RequestSpecification> mate = console("mate");
        Map<String, Supplier<RequestSpecification>> consoles = new HashMap<>();
        Map<String, EventStream> streams = new HashMap<>();
        try {
            CLOSING.forEach((attribute, value) -> {
                directory.addUser(attribute);
                consoles.put(attribute, console(attribute));
                streams.put(attribute, stream(consoles.get(attribute).get(), "/api/v2/stream?units=" + own.id()));
                assertThat(streams.get(attribute).status()).isEqualTo(200);
                directory.set(attribute, attribute, value);
            });

            streams.forEach((name, stream) -> Waiting.until("the stream of " + name + " to end", stream::hasEnded));
        } finally {
            streams.values().forEach(EventStream::close);
        }

        String commands = "/api/v2/units/" + own.id() + "/commands";
        consoles.forEach((name, console) -> {
            RequestSpecification script = stack.given().auth().preemptive().basic(name, Slapd.password(name));
            assertThat(console.get()
                            .body(Map.of("name", "start"))
                            .post(commands)
                            .statusCode())
                    .as(name)
                    .isEqualTo(401);
            assertThat(script.body(Map.of("name", "start")).post(commands).statusCode())
                    .as(name)
                    .isEqualTo(401);
        });
        assertThat(own.writes()).isEmpty();
        expect(200, mate.get().get("/api/v2/units"));
    }

    /** The directory leaves the attribute of a lock-out in place until the next right password. */
    @Test
    void aLockOutThatHasRunOutKeepsNobodyOut() {
        useDirectory("");
        directory.addUser("cook");
        for (int guess = 0; guess < Slapd.FAILURES_TO_LOCK; guess++) {
            expect(401, logIn("cook", "wrong " + guess));
        }
        expect(401, logIn("cook", Slapd.password("cook")));

        directory.set("cook", "pwdAccountLockedTime", "20200101000000Z");

        expect(200, console("cook").get().get("/api/v2/units"));
    }

    @Test
    void aGroupBehindAReferralGivesNothingAndTheOtherServerIsNeverCalled() throws IOException {
        try (ServerSocket elsewhere = new ServerSocket(0, 10, InetAddress.getLoopbackAddress())) {
            String branch = "ou=shore," + Slapd.SUFFIX;
            directory.apply("""
                    dn: %1$s
                    objectClass: referral
                    objectClass: extensibleObject
                    ref: ldap://127.0.0.1:%2$d/%1$s
                    """.formatted(branch, elsewhere.getLocalPort()));
            directory.addUser("bosun");
            useDirectory("    - {group: \"cn=office," + branch + "\", roles: [admin]}\n");

            assertThat(expect(200, logIn("bosun", Slapd.password("bosun"))).get("roles"))
                    .hasToString("[\"read\",\"operate\"]");
            expect(401, logIn("stranger", "of the other server"));

            Waiting.until(
                    "the log to name the group",
                    () -> stack.child(Child.GATEWAY).log().contains("cn=office," + branch));
            assertThat(stack.child(Child.GATEWAY).log()).doesNotContain(Slapd.SEARCH_PASSWORD, Slapd.password("bosun"));
            elsewhere.setSoTimeout(1);
            assertThatThrownBy(elsewhere::accept).isInstanceOf(SocketTimeoutException.class);
        }
    }
}
