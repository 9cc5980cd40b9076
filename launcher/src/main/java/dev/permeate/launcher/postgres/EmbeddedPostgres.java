package dev.permeate.launcher.postgres;

import dev.permeate.launcher.folder.DataFolder;
import dev.permeate.launcher.folder.FileTrees;
import dev.permeate.launcher.process.ChildSpec;
import dev.permeate.launcher.process.CommandException;
import dev.permeate.launcher.process.Ports;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** PostgreSQL as a child, with its files in {@code DIR/postgres}, fsync on, and a password of its own. */
public final class EmbeddedPostgres {
    public static final String NAME = "postgres";

    private static final String PASSWORD = "postgres-password";

    /** The line of {@code postmaster.pid}, counted from 0, that holds the server's state. */
    private static final int STATE_LINE = 7;

    private final DataFolder folder;
    private final Path data;
    private final Path passwordFile;
    private final int port;
    private final Map<String, String> environment = new HashMap<>();

    public EmbeddedPostgres(DataFolder folder, int port, Map<String, String> inherited) throws IOException {
        this.folder = folder;
        this.data = folder.path().resolve(NAME);
        this.passwordFile = folder.secretFile(PASSWORD);
        this.port = port;
        // The user's PGDATA, PGPORT or locale are meant for some other server.
        environment.put("PATH", inherited.getOrDefault("PATH", "/usr/bin:/bin"));
        environment.put("LC_ALL", "C");
        environment.put("TZ", "UTC");
    }

    public DatabaseLogin database() throws IOException {
        return loginAt(folder.path(), Ports.LOOPBACK + ":" + port);
    }

    /** @param address as {@code host:port} */
    public static DatabaseLogin loginAt(Path data, String address) throws IOException {
        return new DatabaseLogin(
                "postgresql://" + address + "/" + DatabaseLogin.DEFAULT_NAME + "?sslmode=disable",
                DatabaseLogin.DEFAULT_NAME,
                Files.readString(data.resolve("secrets").resolve(PASSWORD)).strip());
    }

    /** Unpacks the programs and creates the database if need be, which takes some seconds. */
    public ChildSpec prepare(int units) throws IOException, InterruptedException {
        Path bin = Binaries.unpack(folder.cache());
        Account account = Account.choose(folder.run().write("postgres.port", port + "\n"), bin.resolve(NAME));
        if (!Files.exists(data)) {
            create(bin, account);
        }
        account.own(data);
        disownStaleLock();
        List<String> command = new ArrayList<>(account.command(bin.resolve(NAME).toString(), "-D", data.toString()));
        for (String setting : List.of(
                "listen_addresses=" + Ports.LOOPBACK,
                "port=" + port,
                "unix_socket_directories=",
                "fsync=on",
                "shared_buffers=" + (32 + units / 10) + "MB",
                "jit=off",
                "log_checkpoints=off")) {
            command.addAll(List.of("-c", setting));
        }
        return new ChildSpec(
                NAME,
                ChildSpec.Role.DATABASE,
                command,
                environment,
                folder.path(),
                Ports.LOOPBACK + ":" + port,
                this::isReady);
    }

    /** What its owner can do for a server that ends with those words. */
    public static String remedy(Path dataFolder, String cause) {
        if (cause.contains("No space left")) {
            return "Make room on the disk, and history follows.";
        }
        return "Nothing has been deleted. To mend it, stop Permeate and restore a backup, or move "
                + dataFolder.resolve(NAME)
                + " away to begin an empty history. 'When history cannot start' in docs/running.md says how to save"
                + " what it holds.";
    }

    /** Made under another name, so that an interrupted first start leaves no half of a database. */
    private void create(Path bin, Account account) throws IOException, InterruptedException {
        Path draft = folder.path().resolve(NAME + ".new");
        FileTrees.delete(draft);
        Files.createDirectory(
                draft, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        account.own(draft);
        execute(
                account.command(
                        bin.resolve("initdb").toString(),
                        "--pgdata=" + draft,
                        "--username=" + DatabaseLogin.DEFAULT_NAME,
                        "--pwfile=" + passwordFile,
                        "--auth=scram-sha-256",
                        "--encoding=UTF8",
                        "--no-locale",
                        "--no-instructions"),
                "");
        execute(
                account.command(
                        bin.resolve(NAME).toString(),
                        "--single",
                        "-D",
                        draft.toString(),
                        "-c",
                        "exit_on_error=on",
                        "postgres"),
                "CREATE DATABASE " + DatabaseLogin.DEFAULT_NAME + "\n");
        Files.move(draft, data, StandardCopyOption.ATOMIC_MOVE);
    }

    private void execute(List<String> command, String input) throws IOException, InterruptedException {
        Path log = folder.logs().resolve("initdb.log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.path().toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().clear();
        builder.environment().putAll(environment);
        Process process = builder.start();
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(StandardCharsets.UTF_8));
        }
        if (exitStatus(process) != 0) {
            String reason = Files.readAllLines(log, StandardCharsets.ISO_8859_1).stream()
                    .filter(line -> line.contains("error") || line.contains("FATAL"))
                    .findFirst()
                    .orElse("status " + process.exitValue());
            throw new CommandException("postgres cannot create its database: " + reason + " (more in " + log + ").");
        }
    }

    private static int exitStatus(Process process) throws InterruptedException {
        try {
            return process.waitFor();
        } finally {
            process.destroy();
        }
    }

    /**
     * After a power cut, the id in PostgreSQL's lock file may be some other program's, and it would never start. It
     * takes its parent's id for stale, and still checks the rest of the file for old workers.
     */
    private void disownStaleLock() throws IOException {
        List<String> lines = new ArrayList<>(lockFile());
        if (lines.isEmpty()) {
            Files.deleteIfExists(data.resolve("postmaster.pid"));
        } else if (!lines.get(0).matches("\\d{1,10}") || !isPostgres(Long.parseLong(lines.get(0)))) {
            lines.set(0, String.valueOf(ProcessHandle.current().pid()));
            Files.write(data.resolve("postmaster.pid"), lines, StandardCharsets.ISO_8859_1);
        }
    }

    private static boolean isPostgres(long pid) {
        return ProcessHandle.of(pid)
                .flatMap(process -> process.info().command())
                .filter(command -> command.endsWith("/" + NAME))
                .isPresent();
    }

    private boolean isReady(long pid) {
        try {
            List<String> lines = lockFile();
            return lines.size() > STATE_LINE
                    && lines.get(0).equals(String.valueOf(pid))
                    && lines.get(STATE_LINE).startsWith("ready");
        } catch (IOException justRemoved) {
            return false;
        }
    }

    private List<String> lockFile() throws IOException {
        Path file = data.resolve("postmaster.pid");
        return Files.exists(file) ? Files.readAllLines(file, StandardCharsets.ISO_8859_1) : List.of();
    }
}
