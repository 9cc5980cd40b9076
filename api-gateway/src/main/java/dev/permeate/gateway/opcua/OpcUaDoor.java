package dev.permeate.gateway.opcua;

import dev.permeate.gateway.settings.OpcUaSettings;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import org.eclipse.microprofile.config.Config;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Starts the OPC UA server if it has a port. If it cannot start, health says why, and HTTP goes on without it. */
@Singleton
final class OpcUaDoor {
    private static final Logger LOG = Logger.getLogger(OpcUaDoor.class);

    private @Nullable RunningServer server;

    void start(@Observes StartupEvent event, OpcUaSettings settings, ApplicationLayer layer, Config config) {
        if (settings.port().isEmpty()) {
            return;
        }
        try {
            server = RunningServer.start(
                    layer,
                    settings,
                    config.getValue("quarkus.http.host", String.class),
                    config.getOptionalValue("permeate.instance", String.class).orElse("gateway"),
                    config.getOptionalValue("quarkus.application.version", String.class)
                            .orElse(""));
            layer.redundancy().announce(server.endpoint());
            LOG.infof(
                    "OPC UA is at %s, with the certificate %s",
                    server.endpoint().url(), server.endpoint().thumbprint());
        } catch (IOException e) {
            // The message of a failure of the file system is only the file's name.
            String problem = "The OPC UA server is not running: "
                    + (e.getClass() == IOException.class ? e.getMessage() : e.toString());
            LOG.error(problem);
            layer.redundancy().announceFailure(problem);
        }
    }

    void stop(@Observes ShutdownEvent event) {
        if (server != null) {
            server.close();
        }
    }
}
