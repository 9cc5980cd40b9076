package dev.permeate.poller.opcua;

import dev.permeate.contracts.fleet.OpcUaServer;
import dev.permeate.poller.driver.DriverSurroundings;
import dev.permeate.poller.plan.FailureCause;
import dev.permeate.poller.typed.PlcSession;
import dev.permeate.poller.typed.RequestFailure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The session to a server that may have several endpoints. They are tried in order, and the first that lets the poller in
 * is used until it fails. Nothing is ever sent again here: a request that was under way fails with its endpoint.
 */
final class FailoverSession implements PlcSession {
    private final OpcUaServer server;
    private final DriverSurroundings surroundings;
    private volatile @Nullable EndpointSession current;
    private @Nullable String lastFailed;

    FailoverSession(OpcUaServer server, DriverSurroundings surroundings) {
        this.server = server;
        this.surroundings = surroundings;
    }

    /** The endpoint that has just failed comes last, so that no timeout is spent on it while another would answer. */
    @Override
    public void open(Duration timeout) throws RequestFailure {
        ClientLogin login = new ClientLogin(server, surroundings);
        List<String> order = server.endpoints().stream()
                .sorted(Comparator.comparing(url -> url.equals(lastFailed)))
                .toList();
        lastFailed = null;
        List<String> failures = new ArrayList<>();
        for (String url : order) {
            try {
                current = EndpointSession.open(url, login, timeout);
                return;
            } catch (RequestFailure e) {
                failures.add(order.size() == 1 ? e.reason() : url + ": " + e.reason());
            }
        }
        throw RequestFailure.of(FailureCause.UNREACHABLE, String.join("; ", failures));
    }

    EndpointSession current() throws RequestFailure {
        EndpointSession open = current;
        if (open == null) {
            throw RequestFailure.dropped();
        }
        return open;
    }

    @Override
    public boolean checkOpen() {
        EndpointSession open = current;
        if (open != null && !open.isConnected()) {
            abort();
        } else if (open != null && open.isIdle()) {
            close();
        }
        return current != null;
    }

    @Override
    public @Nullable String endpoint() {
        EndpointSession open = current;
        return open == null ? null : open.url;
    }

    @Override
    public void abort() {
        EndpointSession open = current;
        current = null;
        if (open != null) {
            lastFailed = open.url;
            open.abort();
        }
    }

    @Override
    public void close() {
        EndpointSession open = current;
        current = null;
        if (open != null) {
            open.close();
        }
    }
}
