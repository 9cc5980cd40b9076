package dev.permeate.bus.service;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.Optional;

/** The settings that every service has. Each is also a variable, such as {@code PERMEATE_FLEET}. */
@ConfigMapping(prefix = "permeate")
public interface ServiceSettings {
    String NO_FLEET_FILE = "none";

    /** The path of the fleet file. It is {@link #NO_FLEET_FILE} for a service that follows the revisions alone. */
    @WithDefault(NO_FLEET_FILE)
    String fleet();

    /** The service's own folder, in which it keeps the latest revision. */
    Optional<String> data();

    /** Whether it publishes revisions, as only the gateway does. */
    @WithDefault("false")
    boolean publishes();

    /** The replica's name in health. By default it is the host's name and the process id. */
    Optional<String> instance();

    /** How many partitions the topics get, if none of them exists yet. */
    @WithDefault("12")
    int partitions();

    /** How many copies a new topic gets. By default there is one on each broker, up to three. */
    Optional<Short> replication();

    /** Whether to load the notification targets. Only the alarm service does, so no other needs their secrets. */
    @WithDefault("false")
    boolean notifies();
}
