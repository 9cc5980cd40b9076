package dev.permeate.launcher.backup;

import dev.permeate.launcher.postgres.DatabaseLogin;
import dev.permeate.launcher.postgres.EmbeddedPostgres;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.regex.Pattern;

/**
 * Copies the embedded PostgreSQL while it runs, by its own low-level backup: the files as they come, and then the log
 * that makes them consistent. The first start of the copy replays that log.
 */
final class DatabaseCopy {
    private static final String WAL = "pg_wal";

    /** What belongs to the running server. */
    private static final Pattern LEFT_OUT = Pattern.compile(
            "postgres/(postmaster\\.\\w+|(pg_wal|pg_replslot|pg_dynshmem|pg_stat_tmp)/.+|.*/(pg_internal\\.init|pgsql_tmp).*)");

    private DatabaseCopy() {}

    static void addTo(BackupArchive archive, Path data, DatabaseLogin login) throws IOException {
        Path folder = data.resolve(EmbeddedPostgres.NAME);
        try (Connection connection = login.connect();
                Statement sql = connection.createStatement()) {
            // The slot keeps the log from being reused until it has been copied, and goes with the connection.
            sql.execute("select pg_create_physical_replication_slot('backup_' || pg_backend_pid(), true, true)");
            String first = one(sql, "select pg_walfile_name(pg_backup_start('permeate', true))");
            archive.addTree(
                    data, folder, name -> !LEFT_OUT.matcher(name.toString()).matches());
            try (ResultSet end =
                    sql.executeQuery("select pg_walfile_name(lsn), labelfile from pg_backup_stop(false)")) {
                end.next();
                String last = end.getString(1);
                archive.addTree(
                        data,
                        folder.resolve(WAL),
                        name -> isNeeded(name.getFileName().toString(), first, last));
                archive.add(
                        EmbeddedPostgres.NAME + "/backup_label",
                        end.getString(2).getBytes(StandardCharsets.UTF_8));
            }
        } catch (SQLException e) {
            throw new IOException(
                    "PostgreSQL: "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                    e);
        }
    }

    private static boolean isNeeded(String name, String first, String last) {
        return !name.matches("\\p{XDigit}{24}.*") || (name.compareTo(first) >= 0 && name.compareTo(last) <= 0);
    }

    private static String one(Statement sql, String query) throws SQLException {
        try (ResultSet row = sql.executeQuery(query)) {
            row.next();
            return row.getString(1);
        }
    }
}
