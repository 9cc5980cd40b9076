package dev.permeate.systemtests.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.RegisterBank;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Cli;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.Sql;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.Waiting;
import dev.permeate.systemtests.structure.PublicSignatures;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Records a release's frozen files from the real product. It runs only by name: see system-tests/releases/README.md. */
class FreezeRelease {
    private static final String FLEET = """
            profiles: [tank.yaml]
            default_unit: borealis
            units:
              - {id: aurora, name: MY Aurora, host: plc.aurora.example, port: 5020, unit_id: 2, profile: dts-watermaker,
                 site: aurora, scan: 500ms, timeout: 2s, parameters: {tds_high: 450}}
              - {id: borealis, host: plc.borealis.example}
              - {id: tank, host: plc.tank.example, profile: tank}
            notifications:
              - {webhook: "https://hooks.example/abc", min_severity: 500}
              - {email: engineer@fleet.example, units: [aurora]}
            """;

    private final Release release = new Release(Release.ALL.resolve(System.getProperty("permeate.release")));
    private final String url = System.getProperty("permeate.database");
    private final String password = System.getenv().getOrDefault("PGPASSWORD", "");

    @Test
    void freeze() throws IOException, ClassNotFoundException {
        Files.createDirectory(release.folder());
        Files.write(
                PublicSignatures.RELEASED.resolve(release.folder().getFileName() + ".txt"),
                PublicSignatures.ofLibraries());
        writeFiles();
        try (Stack stack = Release.VOYAGE
                .addUnits(Stack.builder())
                .access(release.text("files/access.yaml"))
                .arguments("--database=" + url)
                .env("PERMEATE_DATABASE_PASSWORD", password)
                .env("PERMEATE_INSTANCE", "first")
                .start()) {
            Release.VOYAGE.sail(stack, stack.http());
            Http http = stack.http().basic(Voyage.USER, Voyage.PASSWORD);
            freezeDatabase(stack, http);
            freezeTopics(stack);
            freezePollerFolder(stack, http);
        }
    }

    private void writeFiles() throws IOException {
        write("files/fleet.yaml", FLEET);
        write("files/tank.yaml", Voyage.TANK_PROFILE);
        write(
                "files/dts-watermaker.yaml",
                DeployFiles.text(DeployFiles.path("contracts/src/main/resources/profiles/dts-watermaker.yaml")));
        write(
                "migrations.sha256",
                lines(DeployFiles.under(Release.MIGRATIONS).stream().map(Release::checksum)));
        run("/bin/sh", "-ec", """
                echo "$2" | "$0" user add "$1" --roles admin --ask-password --data files
                "$0" token add reports --roles read --units aurora --data files
                rm files/.access.yaml.lock
                """, DeployFiles.path("permeate").toString(), Voyage.USER, Voyage.PASSWORD);
    }

    private void freezeDatabase(Stack stack, Http http) throws IOException {
        Instant end = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        // Only an hour that is over gets summaries, so the day's scans are sent again as those of two days ago.
        Duration shift = Duration.ofDays(2);
        stack.topics()
                .sendAll(
                        Topic.BACKFILL,
                        stack.topics().tap(Topic.SNAPSHOTS, "tank").all().stream()
                                .map(scan -> new Snapshot(
                                        scan.v(),
                                        scan.unit(),
                                        scan.time().minus(shift),
                                        scan.link(),
                                        scan.values(),
                                        scan.bad(),
                                        scan.raw(),
                                        scan.error()))
                                .toList());
        URI uri = URI.create(url);
        Sql sql = new Sql(url.replace(uri.getUserInfo() + "@", ""), uri.getUserInfo(), password);
        Waiting.until("summaries", () -> sql.number("select count(*) from summary") > 0);
        Waiting.sleep(Duration.ofSeconds(5));

        Instant hour = end.minus(shift).truncatedTo(ChronoUnit.HOURS);
        String today = "from=" + end.minus(Duration.ofHours(1)) + "&to=" + end;
        Map<String, JsonNode> answers = new LinkedHashMap<>();
        Stream.of(
                        "/units/aurora/history?tags=high_pressure_1,high_pressure_pump,product_flow_1&" + today,
                        "/units/tank/history?tags=level,litres&interval=1h&from=" + hour.minus(Duration.ofHours(1))
                                + "&to=" + hour.plus(Duration.ofHours(1)),
                        "/units/aurora/runs?" + today,
                        "/events?" + today)
                .forEach(path ->
                        answers.put("/api/v2" + path, http.get("/api/v2" + path).expect(200)));
        write("answers.json", Json.tree(answers) + "\n");
        // The lines that begin with a backslash are for psql alone.
        write(
                "database.sql",
                run("pg_dump", "--no-owner", "--no-privileges", "--inserts", url)
                        .replaceAll("(?m)^(\\\\|--).*\n", "")
                        .replaceAll("\n{3,}", "\n\n"));
    }

    /** Backfill is what has waited for over a minute, so Kafka has to be away for that long. */
    private void freezeTopics(Stack stack) throws IOException {
        stack.child(Child.KAFKA).hold().terminate();
        Waiting.sleep(Duration.ofSeconds(65));
        stack.child(Child.KAFKA).release().awaitReady();
        stack.topics().tap(Topic.BACKFILL, "borealis").await(any -> true);
        Waiting.sleep(Duration.ofSeconds(10));
        for (Topic<?> topic : Topic.ALL) {
            Map<String, TopicRecord> latest = new LinkedHashMap<>();
            for (TopicRecord record : Voyage.records(stack, topic)) {
                latest.put(topic.retention() == null ? record.key() : shape(record.tree()), record);
            }
            write(
                    "topics/" + topic.name() + ".jsonl",
                    lines(latest.values().stream().map(Json::tree)));
        }
    }

    private void freezePollerFolder(Stack stack, Http http) throws IOException {
        RegisterBank tank = (RegisterBank) stack.simulator().unit("tank").orElseThrow();
        http.post("/api/v2/units/tank/commands", Map.of("name", "fill")).expect(202);
        Waiting.until("the pulse", () -> tank.get(Area.HOLDING, Voyage.FILL) == 1);
        stack.child(Child.KAFKA).hold().kill();
        Instant from = Instant.now();
        Waiting.sleep(Duration.ofSeconds(3));
        stack.child(Child.POLLER).hold().kill();
        Instant to = Instant.now();

        Path folder = stack.data().resolve(Child.POLLER);
        for (Path file : DeployFiles.under(folder)) {
            if (file.toString().matches(".*\\.(json|spool)")) {
                Path copy = release.file("poller").resolve(folder.relativize(file));
                Files.createDirectories(copy.getParent());
                Files.copy(file, copy);
            }
        }
        stack.child(Child.KAFKA).release().awaitReady();
        stack.child(Child.POLLER).release().awaitReady();
        stack.topics().tap(Topic.SNAPSHOTS).await(scan -> scan.time().isAfter(to));
        // After a slow restart the spool goes to backfill, which follows the live scans.
        Waiting.sleep(Duration.ofSeconds(5));
        write(
                "spooled.jsonl",
                lines(Stream.of(Topic.SNAPSHOTS, Topic.BACKFILL)
                        .flatMap(topic -> Voyage.records(stack, topic).stream())
                        .filter(record -> {
                            Instant time =
                                    Instant.parse(record.tree().get("time").asText());
                            return time.isAfter(from) && time.isBefore(to);
                        })
                        .map(Json::tree)));
    }

    /** Two messages have the same shape if they have the same fields and are of the same sort. */
    private static String shape(JsonNode message) {
        return message.propertyStream()
                .filter(field -> !Set.of("values", "bad", "raw", "operation").contains(field.getKey()))
                .map(field -> field.getKey()
                        + (field.getKey().matches("kind|type|link|change|outcome|action|phase|service")
                                ? field.getValue().asText()
                                : "")
                        + shape(field.getValue()))
                .collect(Collectors.joining(",", "{", "}"));
    }

    private String run(String... command) {
        try (Cli cli = new Cli(List.of(command), Map.of(), release.folder())) {
            assertThat(cli.awaitExit().status()).as(cli.err()).isZero();
            return cli.out();
        }
    }

    private static String lines(Stream<?> items) {
        return items.map(item -> item + "\n").collect(Collectors.joining());
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(release.file(name).getParent());
        Files.writeString(release.file(name), text);
    }
}
