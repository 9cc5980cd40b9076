package dev.permeate.systemtests.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.simulator.Simulator;
import dev.permeate.simulator.WatermakerOptions;
import dev.permeate.systemtests.SelfSigned;
import dev.permeate.systemtests.harness.Cli;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Sql;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.Waiting;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A first {@code run} with TLS at the gateway, an outside Kafka behind SASL and TLS, and PostgreSQL behind TLS. */
class EncryptedStackTest {
    private static final String KAFKA_PASSWORD = "kafka-secret-4711";

    @TempDir
    Path folder;

    @Test
    void everyConnectionCanBeEncryptedAndTheFirstAdminGetsIn() throws Exception {
        makeCertificate();
        Sql server = encrypt(Stack.shared().sql());
        int kafkaPort = Cli.freePort();
        Map<String, String> settings = settings(server);
        String database = server.url()
                        .replaceFirst("/[^/]*$", "/encrypted")
                        .replaceFirst("//([^@/]*@)?", "//" + server.user() + "@")
                + "?sslmode=verify-full&sslrootcert=" + folder.resolve("cert.pem");
        try (Simulator simulator = Simulator.start();
                Cli broker = startBroker(kafkaPort)) {
            Waiting.until(
                    () -> "the broker to start:\n" + broker.err(),
                    Waiting.LIMIT,
                    () -> broker.err().contains("Kafka Server started"));
            int plc =
                    simulator.addWatermaker("plc", WatermakerOptions.defaults()).port();
            try (Cli run = Cli.start(
                    folder,
                    settings,
                    "run",
                    "--plc-ip",
                    "127.0.0.1",
                    "--plc-port",
                    String.valueOf(plc),
                    "--port",
                    String.valueOf(Cli.freePort()),
                    "--kafka",
                    "127.0.0.1:" + kafkaPort,
                    "--database",
                    database)) {
                String url = run.awaitReady();
                Matcher shown = Pattern.compile("\\b[A-Za-z2-9]{20}\\b").matcher(run.out());
                assertThat(shown.find()).as(run.out()).isTrue();
                String password = shown.group();

                assertThat(url).startsWith("https://");
                assertThat(client(url).get("/api/status").statusCode()).isEqualTo(401);
                assertThatThrownBy(
                                () -> Rest.given(url.replace("https", "http")).get("/api/health"))
                        .isInstanceOf(IOException.class);
                Waiting.until(
                        "a scan to come back from the database",
                        () -> client(url)
                                .auth()
                                .preemptive()
                                .basic("admin", password)
                                .get("/api/v2/units/watermaker/history?tags=system_mode&from=-1h")
                                .asString()
                                .contains("Good"));
                assertThat(client(url)
                                .body(Map.of("name", "admin", "password", password))
                                .post("/api/v2/login")
                                .header("Set-Cookie"))
                        .contains("Secure");
                assertThat(
                                server.query(
                                        "select ssl from pg_stat_ssl join pg_stat_activity using (pid) where datname = 'encrypted' and backend_type = 'client backend'"))
                        .isNotEmpty()
                        .allSatisfy(row -> assertThat(row).containsEntry("ssl", true));
                try (Stream<Path> logs = Files.list(folder.resolve("data/logs"))) {
                    assertThat(logs)
                            .isNotEmpty()
                            .allSatisfy(log -> assertThat(log)
                                    .content()
                                    .doesNotContain(password, KAFKA_PASSWORD, server.password()));
                }
            }
        }
    }

    private Map<String, String> settings(Sql server) {
        return Map.of(
                "PERMEATE_TLS_CERT",
                folder.resolve("cert.pem").toString(),
                "PERMEATE_TLS_KEY",
                folder.resolve("key.pem").toString(),
                "KAFKA_SECURITY_PROTOCOL",
                "SASL_SSL",
                "KAFKA_SASL_MECHANISM",
                "PLAIN",
                "KAFKA_SASL_JAAS_CONFIG",
                "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"permeate\" password=\""
                        + KAFKA_PASSWORD + "\";",
                "KAFKA_SSL_TRUSTSTORE_TYPE",
                "PEM",
                "KAFKA_SSL_TRUSTSTORE_LOCATION",
                folder.resolve("cert.pem").toString(),
                "PERMEATE_DATABASE_PASSWORD",
                server.password());
    }

    private RequestSpecification client(String url) {
        return Rest.given(url).trustStore(folder.resolve("keys.p12").toFile(), SelfSigned.STORE_PASSWORD);
    }

    private void makeCertificate() throws IOException {
        SelfSigned tls = SelfSigned.make(folder.resolve("keys.p12"));
        Files.writeString(folder.resolve("cert.pem"), tls.certificate());
        Files.writeString(folder.resolve("key.pem"), tls.key());
    }

    /** The server writes the files itself, so that they are its own wherever it runs. */
    private Sql encrypt(Sql server) throws IOException {
        for (Map.Entry<String, String> file :
                Map.of("cert.pem", "server.crt", "key.pem", "server.key").entrySet()) {
            String lines = Files.readAllLines(folder.resolve(file.getKey())).stream()
                    .map(line -> "('" + line + "')")
                    .collect(Collectors.joining(","));
            server.query("copy (values " + lines + ") to program 'umask 077; cat > " + file.getValue() + "'");
        }
        server.query("alter system set ssl = on");
        server.query("select pg_reload_conf()");
        server.query("create database encrypted");
        return server;
    }

    private Cli startBroker(int port) throws IOException {
        Files.writeString(folder.resolve("broker.properties"), """
                process.roles=broker,controller
                node.id=1
                log.dirs=kafka
                listeners=SASL_SSL://127.0.0.1:%1$d,CONTROLLER://127.0.0.1:%2$d
                controller.quorum.voters=1@127.0.0.1:%2$d
                controller.listener.names=CONTROLLER
                listener.security.protocol.map=SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT
                inter.broker.listener.name=SASL_SSL
                sasl.enabled.mechanisms=PLAIN
                sasl.mechanism.inter.broker.protocol=PLAIN
                listener.name.sasl_ssl.plain.sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required username="permeate" password="%3$s" user_permeate="%3$s";
                ssl.keystore.location=keys.p12
                ssl.keystore.type=PKCS12
                ssl.truststore.location=cert.pem
                ssl.truststore.type=PEM
                ssl.keystore.password=%4$s
                offsets.topic.replication.factor=1
                offsets.topic.num.partitions=1
                group.initial.rebalance.delay.ms=0
                log.cleaner.dedupe.buffer.size=2097152
                """.formatted(
                        port, Cli.freePort(), KAFKA_PASSWORD, SelfSigned.STORE_PASSWORD));
        Path built = Path.of("../launcher/target").toAbsolutePath();
        return new Cli(
                List.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:TieredStopAtLevel=1",
                        "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                        "-Dorg.slf4j.simpleLogger.log.kafka.server.KafkaRaftServer=info",
                        "-cp",
                        built.resolve("classes") + ":" + built.resolve("lib") + "/*",
                        "dev.permeate.launcher.kafka.Broker",
                        "broker.properties"),
                Map.of(),
                folder);
    }
}
