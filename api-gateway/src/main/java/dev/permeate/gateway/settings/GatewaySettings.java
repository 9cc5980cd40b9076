package dev.permeate.gateway.settings;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import io.smallrye.config.WithName;
import java.net.URI;
import java.util.Optional;

/** The gateway's own settings. Each is also an environment variable, such as {@code PERMEATE_MAX_STREAMS}. */
@ConfigMapping(prefix = "permeate")
public interface GatewaySettings {
    /** The path of the access file. Without one, nobody can log in. */
    Optional<String> access();

    /** Whether anyone on this machine is an admin, as in the demo. It is allowed on loopback only. */
    @WithDefault("false")
    boolean open();

    /** Multiplies every rate limit, by 1 to 1000. */
    @WithName("rate.factor")
    @WithDefault("1")
    int rateFactor();

    /** How many subscriptions this gateway serves. One counts once more for every hundred units that it covers. */
    @WithDefault("2000")
    int maxStreams();

    /** The same for each user. */
    @WithDefault("1000")
    int maxStreamsPerUser();

    /** How many recent errors are kept for each unit. */
    @WithDefault("10")
    int maxErrors();

    /** history-writer's address. Without it, history is unavailable. */
    @WithName("history.url")
    Optional<URI> historyUrl();

    /** The simulator's control port. Only the demo has one. */
    @WithName("simulator.url")
    Optional<URI> simulatorUrl();
}
