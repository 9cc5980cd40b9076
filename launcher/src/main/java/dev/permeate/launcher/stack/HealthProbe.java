package dev.permeate.launcher.stack;

import dev.permeate.launcher.http.LocalServer;
import dev.permeate.launcher.process.ChildSpec;
import java.io.IOException;
import java.net.HttpURLConnection;

/** Asks a service's readiness route. */
final class HealthProbe implements ChildSpec.Probe {
    private final LocalServer server;

    HealthProbe(LocalServer server) {
        this.server = server;
    }

    @Override
    public boolean isReady(long pid) {
        try {
            HttpURLConnection connection = server.open("/q/health/ready");
            try {
                return connection.getResponseCode() == HttpURLConnection.HTTP_OK;
            } finally {
                connection.disconnect();
            }
        } catch (IOException notYet) {
            return false;
        }
    }
}
