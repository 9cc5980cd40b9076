package dev.permeate.launcher.postgres;

import dev.permeate.contracts.database.DatabaseUrl;
import dev.permeate.launcher.process.CommandException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;

/**
 * Where history-writer finds PostgreSQL.
 *
 * @param url {@code postgresql://host:port/database?options}, with no credentials in it
 */
public record DatabaseLogin(String url, String user, String password) {
    public static final String URL = "PERMEATE_DATABASE_URL";
    public static final String USER = "PERMEATE_DATABASE_USER";
    public static final String PASSWORD = "PERMEATE_DATABASE_PASSWORD";

    static final String DEFAULT_NAME = "permeate";

    /** The SQL states of a refused login, of a missing password and of an unknown database. */
    private static final Pattern MISTAKE = Pattern.compile("28...|08004|3D000");

    /** Reads {@code --database} as psql or JDBC would write it. Credentials that it lacks come from the environment. */
    public static DatabaseLogin parse(String given, Map<String, String> environment) {
        try {
            DatabaseUrl read = DatabaseUrl.parse(
                    given, environment.getOrDefault(USER, DEFAULT_NAME), environment.getOrDefault(PASSWORD, ""));
            return new DatabaseLogin(read.withoutLogin(), read.user(), read.password());
        } catch (IllegalArgumentException e) {
            throw new CommandException("--database " + e.getMessage() + ".");
        }
    }

    /** A sentence for each option that does less than it seems to. */
    public List<String> warnings() {
        return DatabaseUrl.parse(url, user, password).warnings();
    }

    /**
     * Logs in once, so that a wrong address or password is told now and not in a log. A wrong user, password or name is
     * refused; a server that is away must not keep control from starting.
     *
     * @return why the server cannot be used at present
     */
    public Optional<String> tryLogin() {
        try {
            connect().close();
            return Optional.empty();
        } catch (SQLException e) {
            String reason = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            String sentence = "Cannot use the database at " + this + " as " + user + ": " + reason;
            if (MISTAKE.matcher(String.valueOf(e.getSQLState())).matches()) {
                throw new CommandException(sentence);
            }
            return Optional.of(sentence);
        }
    }

    public Connection connect() throws SQLException {
        DatabaseUrl read = DatabaseUrl.parse(url, user, password);
        Properties login = read.jdbcProperties();
        login.setProperty("loginTimeout", "15");
        return DriverManager.getConnection(read.jdbcUrl(), login);
    }

    public Map<String, String> environment() {
        return Map.of(URL, url, USER, user, PASSWORD, password);
    }

    /** Without the password, or the options, which can hold one. */
    @Override
    public String toString() {
        return url.replaceFirst("\\?.*", "");
    }
}
