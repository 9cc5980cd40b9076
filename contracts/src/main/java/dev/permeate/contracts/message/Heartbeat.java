package dev.permeate.contracts.message;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one replica of a service says of itself, every {@link #PERIOD}.
 *
 * @param state {@code stopped} is its last word when it shuts down in good order
 * @param figures such as {@code lag} (records), {@code units} and {@code spool_bytes}
 * @param problems one sentence each; any makes the system degraded
 * @param opcua null unless it is a gateway that serves OPC UA
 */
public record Heartbeat(
        int v,
        String service,
        String instance,
        Instant time,
        State state,
        Map<String, Long> figures,
        List<String> problems,
        @Nullable OpcUaEndpoint opcua)
        implements Message {
    public static final Duration PERIOD = Duration.ofSeconds(2);

    /**
     * An OPC UA server.
     *
     * @param thumbprint the SHA-1 of its certificate, in hex
     */
    public record OpcUaEndpoint(String applicationUri, String url, String thumbprint) {}

    public Heartbeat(
            int v,
            String service,
            String instance,
            Instant time,
            State state,
            Map<String, Long> figures,
            List<String> problems) {
        this(v, service, instance, time, state, figures, problems, null);
    }

    public enum State implements Named {
        READY,
        UNREADY,
        STOPPED
    }

    @Override
    public String key() {
        return service + "/" + instance;
    }
}
