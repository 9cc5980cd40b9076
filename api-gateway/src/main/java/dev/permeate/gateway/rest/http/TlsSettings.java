package dev.permeate.gateway.rest.http;

import io.smallrye.config.ConfigSourceContext;
import io.smallrye.config.ConfigSourceFactory;
import io.smallrye.config.ConfigValue;
import io.smallrye.config.PropertiesConfigSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.config.spi.ConfigSource;

/** Given a certificate and its key, has the gateway speak TLS on its usual port, and plain HTTP on none. */
public final class TlsSettings implements ConfigSourceFactory {
    /** Above application.properties, and below the environment. */
    private static final int ORDINAL = 275;

    @Override
    public Iterable<ConfigSource> getConfigSources(ConfigSourceContext context) {
        Optional<String> certificate = setting(context, "permeate.tls.cert");
        Optional<String> key = setting(context, "permeate.tls.key");
        if (certificate.isEmpty() && key.isEmpty()) {
            return List.of();
        }
        if (certificate.isEmpty() || key.isEmpty()) {
            throw new IllegalStateException("TLS needs both PERMEATE_TLS_CERT and PERMEATE_TLS_KEY");
        }
        return List.of(new PropertiesConfigSource(
                Map.of(
                        "quarkus.http.ssl.certificate.files", certificate.get(),
                        "quarkus.http.ssl.certificate.key-files", key.get(),
                        "quarkus.http.ssl.certificate.reload-period", "1h",
                        "quarkus.http.ssl-port", "${quarkus.http.port}",
                        "quarkus.http.insecure-requests", "disabled"),
                "permeate-tls",
                ORDINAL));
    }

    private static Optional<String> setting(ConfigSourceContext context, String name) {
        return Optional.ofNullable(context.getValue(name))
                .map(ConfigValue::getValue)
                .filter(value -> !value.isBlank());
    }
}
