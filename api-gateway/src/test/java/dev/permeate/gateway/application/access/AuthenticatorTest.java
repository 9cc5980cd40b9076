package dev.permeate.gateway.application.access;

import static dev.permeate.gateway.application.access.TestLogins.HERE;
import static dev.permeate.gateway.application.access.TestLogins.address;
import static dev.permeate.gateway.application.access.TestLogins.password;
import static dev.permeate.gateway.application.access.TestLogins.user;
import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.access.Role;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AuthenticatorTest {
    private static final String SKIPPER = user("skipper", "fair winds", "roles: [read, operate], units: [aurora]");

    private final TestLogins door = new TestLogins();

    @BeforeEach
    void listTheSkipper() {
        door.file(SKIPPER);
    }

    @Test
    void aPasswordIsCheckedOnceAndGivesOnlyItsRolesOnItsUnits() {
        Caller caller = door.admit(password("skipper", "fair winds"));
        door.admit(password("skipper", "fair winds"));

        assertThat(door.logins).hasValue(1);
        assertThat(caller.has(Role.OPERATE, "aurora")).isTrue();
        assertThat(caller.has(Role.OPERATE, "borealis")).isFalse();
        assertThat(caller.has(Role.CONFIGURE)).isFalse();
        assertThat(caller.units()).contains(Set.of("aurora"));
    }

    @Test
    void wrongEmptyAndBorrowedPasswordsAreRefused() {
        assertThat(List.of(
                        password("skipper", "foul winds"),
                        password("skipper", ""),
                        password("skipper", "x".repeat(500)),
                        password("stowaway", "fair winds"),
                        password("", "")))
                .extracting(door::status)
                .containsOnly(401);
    }

    @Test
    void aRememberedPasswordEndsWithItsUserOrItsHash() {
        door.admit(password("skipper", "fair winds"));

        door.file(user("skipper", "new moon tide", "roles: [read]"));
        assertThat(door.status(password("skipper", "fair winds"))).isEqualTo(401);

        door.file(user("mate", "fair winds", "roles: [read]"));
        assertThat(door.status(password("skipper", "fair winds"))).isEqualTo(401);
    }

    @Test
    void aRememberedPasswordDoesNotOutliveItsUserWhenAnotherHasTheSameHash() {
        door.admit(password("skipper", "fair winds"));

        door.file(SKIPPER.replace("skipper", "mate"));

        assertThat(door.status(password("skipper", "fair winds"))).isEqualTo(401);
    }

    @Test
    void guessingIsThrottledEvenWhenTheGuessIsRightAndRecoversWithTime() {
        assertThat(guess("skipper", 12, false)).startsWith(401).endsWith(429);
        assertThat(door.status(password("skipper", "fair winds"))).isEqualTo(429);
        assertThat(door.status(new Credential.Password("skipper", "fair winds", address("192.0.2.2"), false)))
                .isEqualTo(200);

        door.pass(Duration.ofSeconds(10));

        assertThat(door.status(password("skipper", "fair winds"))).isEqualTo(200);
    }

    @Test
    void aFloodOfFailuresFromTheSameAddressNeverKeepsTheSkipperFromStopping() {
        guess("skipper", 50, false);
        IntStream.range(0, 100).forEach(n -> guess("name" + n, 1, true));

        assertThat(guess("someone", 1, true)).containsExactly(429);
        assertThat(door.status(new Credential.Password("skipper", "fair winds", HERE, true)))
                .isEqualTo(200);

        assertThat(guess("skipper", 20, true)).endsWith(429);
        assertThat(door.status(new Credential.Password("skipper", "fair winds", HERE, true)))
                .isEqualTo(200);
    }

    private List<Integer> guess(String name, int times, boolean urgent) {
        return IntStream.range(0, times)
                .mapToObj(n -> door.status(new Credential.Password(name, "guess " + n, HERE, urgent)))
                .toList();
    }

    @Test
    void aCookieHoldsOnEveryReplicaUntilItExpires() {
        Credential.SessionToken cookie = logIn();

        assertThat(door.replica("key").check(cookie, () -> {}).join().name()).isEqualTo("skipper");
        assertThat(door.replica("another key").check(cookie, () -> {})).isCompletedExceptionally();
        assertThat(door.status(new Credential.SessionToken(cookie.value(), "other.example")))
                .isEqualTo(401);

        door.pass(Sessions.LIFE);
        assertThat(door.status(cookie)).isEqualTo(401);
    }

    @Test
    void settingTheClockNeitherEndsNorProlongsASession() {
        Credential.SessionToken cookie = logIn();

        door.step(Duration.ofDays(400));
        assertThat(door.status(cookie)).isEqualTo(200);
        door.step(Duration.ofDays(-800));
        assertThat(door.status(cookie)).isEqualTo(200);

        door.pass(Sessions.LIFE);
        assertThat(door.status(cookie)).isEqualTo(401);
    }

    @Test
    void anotherReplicaTakesACookieFromALittleAheadButNotFromFarAhead() {
        Credential.SessionToken cookie = logIn();

        door.step(Duration.ofMinutes(-10));
        assertThat(door.replica("key").check(cookie, () -> {})).isCompleted();
        door.step(Duration.ofDays(-400));
        assertThat(door.replica("key").check(cookie, () -> {})).isCompletedExceptionally();
    }

    @Test
    void aCookieEndsWithALogoutOrANewPassword() {
        Credential.SessionToken first = logIn();
        Credential.SessionToken second = logIn();

        door.authenticator.endSession(first);
        assertThat(List.of(first, second)).extracting(door::status).containsExactly(401, 200);

        door.file(user("skipper", "new moon tide", "roles: [read]"));
        assertThat(door.status(second)).isEqualTo(401);
    }

    @Test
    void aCookieChangedAnywhereIsWorthless() {
        String value = logIn().value();

        for (int i = 0; i < value.length(); i++) {
            String changed = value.substring(0, i) + (value.charAt(i) == 'A' ? 'B' : 'A') + value.substring(i + 1);
            assertThat(door.status(new Credential.SessionToken(changed, "boat.example")))
                    .as("at %d", i)
                    .isEqualTo(401);
        }
    }

    private Credential.SessionToken logIn() {
        return new Credential.SessionToken(
                door.authenticator.beginSession(door.admit(password("skipper", "fair winds")), "boat.example"),
                "boat.example");
    }

    @Test
    void aTrustedNetworkCountsOnlyUnderTheGatewaysOwnNames() {
        door.file("trusted_networks: [{cidr: 192.0.2.0/24, roles: [read]}]\nallowed_hosts: [boat.example]");

        assertThat(List.of(
                        "192.0.2.10",
                        "[2001:db8::1]",
                        "localhost",
                        "boat.example",
                        "other.example",
                        "192.0.2.10.other.example"))
                .extracting(host -> door.status(new Credential.Address(HERE, host)))
                .containsExactly(200, 200, 200, 200, 403, 403);
        assertThat(door.status(new Credential.Address(address("203.0.113.1"), "localhost")))
                .isEqualTo(401);
    }
}
