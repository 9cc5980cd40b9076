package dev.permeate.history.database;

import dev.permeate.contracts.database.DatabaseUrl;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.smallrye.config.ConfigMapping;
import jakarta.inject.Singleton;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.Config;
import org.jboss.logging.Logger;

/** Reads the database's URL and login in the same way for both drivers. Quarkus's own settings for them outrank ours. */
@Singleton
final class DatabaseSettings {
    private static final Logger LOG = Logger.getLogger(DatabaseSettings.class);

    /** How the two URLs in application.properties end. */
    private static final String PLACEHOLDER = ":1/unused";

    private final DatabaseUrl forPool;
    private final DatabaseUrl forMigrations;

    @ConfigMapping(prefix = "permeate.database")
    interface Given {
        /** {@code postgresql://host:port/name}, with any options. */
        Optional<String> url();

        /** The database's owner, {@code permeate} by default. A login in the URL outranks it. */
        Optional<String> user();

        /** That user's password. */
        Optional<String> password();
    }

    DatabaseSettings(Given given, Config config) {
        forPool = read(given, config, "quarkus.datasource.reactive.url");
        forMigrations = read(given, config, "quarkus.datasource.jdbc.url");
        Stream.concat(forPool.warnings().stream(), forMigrations.warnings().stream())
                .distinct()
                .forEach(LOG::warn);
    }

    DatabaseUrl forPool() {
        return forPool;
    }

    DatabaseUrl forMigrations() {
        return forMigrations;
    }

    private static DatabaseUrl read(Given given, Config config, String driversOwn) {
        String user = config.getOptionalValue("quarkus.datasource.username", String.class)
                .or(given::user)
                .orElse("permeate");
        String password = config.getOptionalValue("quarkus.datasource.password", String.class)
                .or(given::password)
                .orElse("");
        String own = config.getOptionalValue(driversOwn, String.class).orElse(PLACEHOLDER);
        boolean shared = own.endsWith(PLACEHOLDER);
        String url = shared ? given.url().orElse("") : own.replaceFirst("^vertx-reactive:", "");
        try {
            return DatabaseUrl.parse(url, user, password);
        } catch (IllegalArgumentException e) {
            String variable = shared
                    ? "PERMEATE_DATABASE_URL"
                    : driversOwn.toUpperCase(Locale.ROOT).replace('.', '_');
            throw new ConfigurationException(variable + " " + e.getMessage());
        }
    }
}
