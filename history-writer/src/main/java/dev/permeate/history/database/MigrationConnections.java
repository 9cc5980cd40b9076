package dev.permeate.history.database;

import dev.permeate.contracts.database.DatabaseUrl;
import io.quarkus.flyway.FlywayConfigurationCustomizer;
import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.postgresql.Driver;
import org.postgresql.ds.PGSimpleDataSource;

/** Makes Flyway connect with the same server, login and options as the reactive pool. */
@Singleton
final class MigrationConnections implements FlywayConfigurationCustomizer {
    private final DatabaseUrl url;

    MigrationConnections(DatabaseSettings settings) {
        this.url = settings.forMigrations();
    }

    @Override
    public void customize(FluentConfiguration flyway) {
        flyway.dataSource(new PGSimpleDataSource() {
            private static final long serialVersionUID = 1;

            /** The stock method would write every option, a key's password too, into a URL that errors quote. */
            @Override
            public Connection getConnection() throws SQLException {
                return Objects.requireNonNull(new Driver().connect(url.jdbcUrl(), url.jdbcProperties()));
            }
        });
    }
}
