package dev.permeate.systemtests.servers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.Slice;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.message.Event;
import dev.permeate.systemtests.SelfSigned;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Cli;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.Sql;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** History against a PostgreSQL that lets its user in only over TLS, directly and through PgBouncer. */
class OwnDatabaseTest {
    private static final String USER = "crew";
    private static final String SECRET = GuardedKafka.SECRET;

    @TempDir
    static Path folder;

    private static Stack stack;
    private static Sql server;
    private static String address;

    @BeforeAll
    static void start() throws Exception {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        stack = Stack.builder()
                .only(Child.HISTORY, Child.POLLER)
                .env("PERMEATE_PARTITIONS", "1")
                .unit(UnitSpec.watermaker(1).id("aurora"))
                .start();
        // Only its PostgreSQL is wanted.
        stack.child(Child.HISTORY).hold().kill();
        server = stack.sql();
        address = stack.child(Child.POSTGRES).address();
        server.query("create role " + USER + " login password '" + SECRET.replace("'", "''") + "'");
        for (String name : List.of("certified", "plain", "session", "transaction")) {
            server.query("create database " + name + " owner " + USER);
        }
        SelfSigned tls = SelfSigned.make(folder.resolve("server.p12"));
        Files.writeString(folder.resolve("ca.pem"), tls.certificate());
        upload("clients.crt", SelfSigned.make(folder.resolve("client.p12")).certificate());
        upload("pg_hba.conf", """
                host all permeate 127.0.0.1/32 scram-sha-256
                hostssl certified crew 127.0.0.1/32 scram-sha-256 clientcert=verify-ca
                hostssl plain,session,transaction crew 127.0.0.1/32 scram-sha-256
                """);
        server.query("alter system set ssl_ca_file = 'clients.crt'");
        server.query("alter system set ssl = on");
        present(tls);
    }

    @AfterAll
    static void stop() {
        if (stack != null) {
            stack.close();
        }
    }

    @Test
    void bothDriversFollowTheUrl() throws Exception {
        in("certified").query("create schema boats authorization " + USER);
        in("plain").query("create schema ships authorization " + USER);
        // A password in the URL needs escapes only for what would end it.
        String password = SECRET.replace(" ", "%20");
        CompletableFuture<Child> plain =
                history("plain", "postgresql://" + address + "/plain?options=-c%20search_path%3Dships");
        Child certified = history(
                        "certified",
                        "postgresql://" + USER + ":" + password + "@" + address + "/certified?ssl=true&sslrootcert="
                                + folder.resolve("ca.pem") + "&sslkey=" + clientKey() + "&sslpassword=" + password
                                + "&currentSchema=boats&ApplicationName=fleet&socketTimeout=60")
                .join();
        storesAndAnswers(plain.join());
        plain.join().hold().kill();
        storesAndAnswers(certified);

        assertThat(in("certified").number("select count(*) from boats.events")).isPositive();
        assertThat(in("plain").number("select count(*) from ships.events")).isPositive();
        assertThat(server.query("select application_name, client_dn from pg_stat_ssl join pg_stat_activity using (pid)"
                        + " where datname = 'certified' and usename = 'crew'"))
                .isNotEmpty()
                .containsOnly(Map.of("application_name", "fleet", "client_dn", "/CN=127.0.0.1"));
        assertThat(certified.log()).contains("The option socketTimeout").doesNotContain("pa$");

        // Flyway is done, so only the pool can notice that another server answers.
        present(SelfSigned.make(folder.resolve("stranger.p12")));
        Waiting.until("the pool to refuse the stranger", () -> {
            server.query("select pg_terminate_backend(pid) from pg_stat_activity where datname = 'certified'");
            return certified.log().matches("(?s).*History waits for PostgreSQL: [^\n]*(SSL|certif|ignature).*");
        });
        certified.hold().kill();
    }

    @Test
    void pgBouncerServesInSessionAndTransactionModesAndAServerThatTakesNoWritesIsPassedOver() throws IOException {
        String target = "host=127.0.0.1 port=" + address.replaceFirst(".*:", "");
        try (PgBouncer bouncer = new PgBouncer(
                        folder,
                        "session = %1$s pool_mode=session\ntransaction = %1$s pool_mode=transaction".formatted(target),
                        USER,
                        SECRET);
                PgBouncer standby = new PgBouncer(
                        folder,
                        "transaction = " + target + " connect_query='set default_transaction_read_only = on'",
                        USER,
                        SECRET)) {
            String several = "127.0.0.1:" + Cli.freePort() + "," + standby.address() + "," + bouncer.address();
            List<CompletableFuture<Child>> starting = List.of(
                    history("session", "postgresql://" + bouncer.address() + "/session"),
                    history("transaction", "postgresql://" + several + "/transaction"));

            for (Child history : starting.stream().map(CompletableFuture::join).toList()) {
                storesAndAnswers(history);
                assertThat(history.log()).doesNotContain("prepared statement", "read-only", "ERROR");
                history.hold().kill();
            }
            assertThat(bouncer.log()).doesNotContain("unsupported startup parameter");
        }
    }

    private static CompletableFuture<Child> history(String name, String url) {
        return Replicas.start(
                stack,
                Child.HISTORY,
                Map.of(
                        "PERMEATE_DATABASE_URL",
                        url,
                        "PERMEATE_DATABASE_USER",
                        USER,
                        "PERMEATE_DATABASE_PASSWORD",
                        url.contains("@") ? "outranked" : SECRET,
                        "PERMEATE_DATABASE_READER_PASSWORD_FILE",
                        "",
                        "PERMEATE_HISTORY_GROUP",
                        name));
    }

    /** Scans go through the reactive client, and events through Hibernate on top of it. */
    private static void storesAndAnswers(Child history) throws IOException {
        Http http = history.http()
                .bearer(Files.readString(stack.data().resolve("secrets/history-token"))
                        .strip());
        Slice all = new Slice(Span.ALL, false, null, 10);
        HistoryQuery.Units aurora = new HistoryQuery.Units(List.of("aurora"), true);
        await(http, new HistoryQuery.Events(aurora, EnumSet.allOf(Event.Kind.class), "", all), "/events/0");
        await(
                http,
                new HistoryQuery.Values("aurora", List.of("system_mode"), Span.ALL, null, null, 10),
                "/series/system_mode/1");
        http.post(HistoryQuery.PATH, new HistoryQuery.Runs("aurora", all)).expect(200);
    }

    private static void await(Http history, HistoryQuery query, String pointer) {
        Waiting.until(
                query + " to have " + pointer,
                () -> !history.post(HistoryQuery.PATH, query).json().at(pointer).isMissingNode());
    }

    private static Sql in(String database) {
        return new Sql("postgresql://" + address + "/" + database, server.user(), server.password());
    }

    private static Path clientKey() throws IOException, GeneralSecurityException {
        char[] old = SelfSigned.STORE_PASSWORD.toCharArray();
        KeyStore store = KeyStore.getInstance(folder.resolve("client.p12").toFile(), old);
        String alias = store.aliases().nextElement();
        store.setKeyEntry("user", store.getKey(alias, old), SECRET.toCharArray(), store.getCertificateChain(alias));
        store.deleteEntry(alias);
        Path file = folder.resolve("user.p12");
        try (OutputStream out = Files.newOutputStream(file)) {
            store.store(out, SECRET.toCharArray());
        }
        return file;
    }

    private static void present(SelfSigned tls) throws IOException {
        upload("server.crt", tls.certificate());
        upload("server.key", tls.key());
        server.query("select pg_reload_conf()");
    }

    /** The server takes a key only from a file that is its own. */
    private static void upload(String name, String text) throws IOException {
        Path home = stack.data().resolve("postgres");
        Path file = Files.writeString(home.resolve(name), text);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        Files.setOwner(file, Files.getOwner(home));
    }
}
