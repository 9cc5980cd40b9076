package dev.permeate.gateway.settings;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The OPC UA server's settings. Each is also an environment variable, such as {@code PERMEATE_OPCUA_PORT}. */
@ConfigMapping(prefix = "permeate.opcua")
public interface OpcUaSettings {
    /** Without it, the server is off. */
    Optional<Integer> port();

    /** The host names and addresses that clients call the server by. By default, those that it listens on. */
    Optional<List<String>> names();

    /** Where the server's own certificate and those of its clients are kept. */
    @WithDefault("data/opcua")
    Path folder();

    /** Whether clients may also connect with no certificate and no encryption. */
    @WithDefault("false")
    boolean allowNone();
}
