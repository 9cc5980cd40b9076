package dev.permeate.poller;

import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.security.Security;
import java.time.Duration;

/** Starts the poller. */
@QuarkusMain
public final class PollerMain {
    private static final Duration RELEASE_PATIENCE = Duration.ofSeconds(2);

    private PollerMain() {}

    public static void main(String[] arguments) throws InterruptedException {
        // A PLC may come back at another address. Java would remember the old one for 30 s, and a failed look-up for
        // 10 s, and reads these settings only once.
        Security.setProperty("networkaddress.cache.ttl", "1");
        Security.setProperty("networkaddress.cache.negative.ttl", "1");
        EarlyRelease.OF_THIS_PROCESS.run(PollerSettings.earlyData(), RELEASE_PATIENCE);
        Quarkus.run(arguments);
    }
}
