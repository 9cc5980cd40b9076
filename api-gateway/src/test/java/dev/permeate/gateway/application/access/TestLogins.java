package dev.permeate.gateway.application.access;

import at.favre.lib.crypto.bcrypt.BCrypt;
import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.AccessLoader;
import dev.permeate.contracts.access.Network;
import dev.permeate.contracts.load.YamlFile;
import dev.permeate.gateway.rest.http.HttpError;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** An authenticator over an access file and a clock that the test changes at will. */
final class TestLogins extends Clock {
    static final InetAddress HERE = address("192.0.2.1");
    private static final RequestSource SOURCE = new Source(HERE, "test", "");

    private record Source(InetAddress address, String action, String target) implements RequestSource {}

    private final AtomicLong nanos = new AtomicLong();
    private volatile Instant began = Instant.now();
    private volatile Access access = Access.NOBODY;
    final AtomicInteger logins = new AtomicInteger();
    private final Duration directoryPatience;
    final Authenticator authenticator;

    /** It waits for a directory's answer, however slow the machine is. */
    TestLogins() {
        this(Duration.ofMinutes(1));
    }

    TestLogins(Duration directoryPatience) {
        this.directoryPatience = directoryPatience;
        authenticator = replica("key");
    }

    static InetAddress address(String text) {
        return Network.address(text).orElseThrow();
    }

    static String user(String name, String password, String more) {
        return "users: [{name: %s, password_hash: \"%s\", %s}]\n"
                .formatted(name, BCrypt.withDefaults().hashToString(4, password.toCharArray()), more);
    }

    static Credential.Password password(String name, String password) {
        return new Credential.Password(name, password, HERE, false);
    }

    Authenticator replica(String key) {
        return new Authenticator(() -> access, false, key, this, nanos::get, directoryPatience);
    }

    void file(String yaml) {
        access = AccessLoader.load(YamlFile.parse("access.yaml", yaml), Path.of("access.yaml"));
    }

    void pass(Duration time) {
        nanos.addAndGet(time.toNanos());
    }

    /** The clock is set, with no time passing. */
    void step(Duration step) {
        Instant before = began;
        began = before.plus(step);
    }

    Caller admit(Credential credential) {
        return new Caller(
                authenticator.check(credential, logins::incrementAndGet).join(), SOURCE);
    }

    int status(Credential credential) {
        return authenticator
                .check(credential, logins::incrementAndGet)
                .handle((caller, failure) -> failure == null
                        ? 200
                        : HttpError.of(LoginRefusals.of(failure)).status())
                .join();
    }

    @Override
    public Instant instant() {
        return began.plusNanos(nanos.get());
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        return this;
    }
}
