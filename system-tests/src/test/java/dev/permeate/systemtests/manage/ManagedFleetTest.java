package dev.permeate.systemtests.manage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpServer;
import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.SimulatedUnit;
import dev.permeate.simulator.Watermaker;
import dev.permeate.simulator.WatermakerOptions;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Cli;
import dev.permeate.systemtests.harness.Folders;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.OwnStack;
import dev.permeate.systemtests.harness.Sql;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** A fleet that is changed through the API, on one stack with two gateways. The last test restores its backup. */
@OwnStack
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ManagedFleetTest {
    private static final String FLEET = "/api/v2/fleet";
    private static final String PASSWORD = "the mate's password";
    private static final List<String> HOOK_CALLS = new CopyOnWriteArrayList<>();

    @TempDir
    static Path folder;

    private static Stack stack;
    private static Http second;
    private static HttpServer hook;
    private static int databasePort;

    @BeforeAll
    static void start() throws IOException {
        hook = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        hook.createContext("/", exchange -> {
            HOOK_CALLS.add(exchange.getRequestURI() + " "
                    + exchange.getRequestHeaders().getFirst("X-Permeate-Signature"));
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        hook.start();
        databasePort = Cli.freePort();
        stack = Stack.builder()
                .unit(UnitSpec.watermaker(1)
                        .id("filed")
                        .notifying(Map.of("webhook", hookUrl("private-file"), "secret", "private-signature")))
                .arguments("--database-port=" + databasePort, "--backup-dir=" + folder.resolve("nightly"))
                .start();
        second = stack.addReplica(Child.GATEWAY, Map.of()).http();
    }

    @AfterAll
    static void stop() {
        hook.stop(0);
        stack.close();
    }

    private static String hookUrl(String path) {
        return "http://127.0.0.1:" + hook.getAddress().getPort() + "/" + path;
    }

    private static Watermaker add(String id, Map<String, ?> keys) {
        Watermaker unit = stack.simulator().addWatermaker(id, WatermakerOptions.defaults());
        Map<String, Object> all = new HashMap<>(Map.of("host", "127.0.0.1", "port", unit.port()));
        all.putAll(keys);
        stack.http().put(FLEET + "/units/" + id, all).expect(200);
        awaitEveryService();
        stack.http()
                .await(
                        "/api/v2/units/" + id,
                        state -> state.path("link").asText().equals("up"));
        return unit;
    }

    private static void awaitEveryService() {
        long revision = stack.http().get(FLEET).expect(200).get("revision").asLong();
        stack.http()
                .await(
                        "/api/v2/system",
                        system -> system.get("services")
                                        .valueStream()
                                        .filter(replica -> replica.at("/figures/fleet_revision")
                                                        .asLong()
                                                == revision)
                                        .count()
                                >= Child.SERVICES.size() + 1);
    }

    private static void produce(Watermaker unit) {
        unit.produceNow();
        stack.http()
                .await(
                        "/api/v2/units/" + unit.id(),
                        state -> state.at("/operation/run/step").asText().equals("production"));
    }

    @Test
    @Order(1)
    void aTunedLimitRaisesItsAlarmAtTargetsFromTheFileAndFromADraftWhoseSecretsNoTopicHas() {
        Watermaker unit = (Watermaker) stack.simulator().unit("filed").orElseThrow();
        ObjectNode draft = (ObjectNode)
                stack.http().await(FLEET, fleet -> fleet.get("revision").asLong() > 0);
        draft.withArray("notifications")
                .addObject()
                .put("webhook", hookUrl("private-draft"))
                .put("secret", "private-too");
        second.await(FLEET, fleet -> fleet.get("revision").asLong() > 0);
        second.put(FLEET + "/draft", draft).expect(200);
        second.post(FLEET + "/draft/publish", null).expect(200);
        awaitEveryService();
        // A target hears only of alarms that are raised once its reader has joined.
        stack.http().post("/api/v2/notifications/test", null).expect(200);
        HOOK_CALLS.clear();
        produce(unit);

        stack.http()
                .send("PATCH", "/api/v2/units/filed/parameters", Map.of("pressure_high", 100))
                .expect(200);

        Waiting.until(
                "both webhooks, signed",
                () -> Stream.of("/private-file sha256=", "/private-draft sha256=")
                        .allMatch(start -> HOOK_CALLS.stream().anyMatch(call -> call.startsWith(start))));
        for (Topic<?> topic : List.of(Topic.FLEET, Topic.EVENTS)) {
            assertThat(stack.topics().tapRaw(topic.name()).all())
                    .isNotEmpty()
                    .noneMatch(record -> record.value() != null
                            && new String(record.value(), StandardCharsets.UTF_8).contains("private-"));
        }
        Folders.replace(
                folder.resolve("export.yaml"),
                stack.http().get(FLEET + "?format=yaml").body());
        assertThat(Cli.run(folder, "check", "export.yaml").status()).isZero();
    }

    @Test
    @Order(2)
    void changesThroughTwoGatewaysAtOnceAreAllKeptUnderNumbersOfTheirOwn() {
        List<CompletableFuture<JsonNode>> changes = new ArrayList<>();
        ExecutorService threads = Executors.newCachedThreadPool();
        for (int i = 0; i < 12; i++) {
            Http gateway = i % 2 == 0 ? stack.http() : second;
            Map<String, Object> unit = Map.of("host", "plc.example", "unit_id", i, "site", "unscanned");
            String path = FLEET + "/units/rival-" + i;
            changes.add(
                    CompletableFuture.supplyAsync(() -> gateway.put(path, unit).expect(200), threads));
        }
        List<Long> revisions = changes.stream()
                .map(change -> change.join().get("revision").asLong())
                .sorted()
                .toList();
        threads.shutdown();

        assertThat(revisions).doesNotHaveDuplicates();
        second.await(FLEET, fleet -> fleet.get("units").size() == 13);
        second.post(FLEET + "/revisions/" + (revisions.get(0) - 1) + "/restore", null)
                .expect(200);
        stack.http().await(FLEET, fleet -> fleet.get("units").size() == 1);
    }

    @Test
    @Order(3)
    void aStopThatIsOwedIsCarriedOutBeforeItsUnitGoes() {
        Watermaker unit = add("leaving", Map.of());
        produce(unit);
        stack.http()
                .put("/api/v2/units/leaving/run/until", Map.of("gallons", 500))
                .expect(200);

        stack.http().send("DELETE", FLEET + "/units/leaving", null).expect(409);
        assertThat(unit.writes()).isEmpty();
        stack.http().send("DELETE", FLEET + "/units/leaving?force=true", null).expect(200);

        assertThat(unit.state().highPressurePump()).isFalse();
        assertThat(unit.writes())
                .map(write -> write.value())
                .containsOnlyOnce(513)
                .contains(0);
    }

    @Test
    @Order(4)
    void aNewOrchestratorWithNothingOnItsDiskKeepsTheTargetOfAUnitThatTheFileLacks() {
        Watermaker unit = add("added", Map.of("unattended", true));
        produce(unit);
        stack.http()
                .put("/api/v2/units/added/run/until", Map.of("gallons", 500))
                .expect(200);
        Child orchestrator = stack.child(Child.ORCHESTRATOR).hold().terminate();
        Folders.delete(stack.data().resolve(Child.ORCHESTRATOR));

        orchestrator.release().awaitReady();

        assertThat(stack.http()
                        .put("/api/v2/units/added/service", Map.of("state", "in_service"))
                        .status())
                .isEqualTo(200);
        assertThat(stack.http()
                        .get("/api/v2/units/added")
                        .expect(200)
                        .at("/operation/target/until/gallons")
                        .asInt())
                .isEqualTo(500);
    }

    @Test
    @Order(5)
    void peopleHoldOnBothGatewaysAndTheLastAdminStays() {
        stack.http()
                .post("/api/v2/users", Map.of("name", "mate", "password", PASSWORD, "roles", List.of("admin")))
                .expect(201);
        String token = second.post("/api/v2/tokens", Map.of("name", "plotter", "roles", List.of("read")))
                .expect(201)
                .get("token")
                .asText();

        second.basic("mate", PASSWORD).get("/api/v2/users").expect(200);
        stack.http().bearer(token).await("/api/v2/units", units -> true);
        assertThat(second.send("DELETE", "/api/v2/users/mate", null)
                        .expect(409)
                        .get("code")
                        .asText())
                .isEqualTo("last_admin");
        assertThat(stack.topics().tapRaw(Topic.PEOPLE.name()).all())
                .hasSizeGreaterThan(1)
                .map(record -> new String(record.value(), StandardCharsets.UTF_8))
                .noneMatch(record -> record.contains("$2") || record.contains(Access.digest(token)));
    }

    @Test
    @Order(6)
    void theReadOnlyLoginAnswersTheDashboardsQueriesOnItsPortAndCanChangeNothing() throws IOException {
        Sql reader = new Sql(
                "postgresql://127.0.0.1:" + databasePort + "/permeate",
                "permeate_reader",
                Folders.read(stack.data().resolve("secrets/reader-password")));
        JsonNode dashboard = Json.MAPPER.readTree(Folders.home()
                .resolve("deploy/monitoring/grafana/dashboards/water.json")
                .toFile());

        assertThat(dashboard.findValuesAsText("rawSql"))
                .hasSizeGreaterThan(5)
                .allSatisfy(query -> reader.query(query.replace("$unit", "'filed'")
                        .replaceAll("\\$__timeFilter\\((\\w+)\\)", "$1 > now() - interval '1 day'")));
        assertThat(reader.query(dashboard.at("/templating/list/0/query").asText()))
                .contains(Map.of("unit", "filed"));
        assertThat(reader.number("select count(*) from samples where unit = 'filed'"))
                .isPositive();
        assertThat(reader.number("select count(*) from minute_summaries where unit = 'nothing'"))
                .isZero();
        for (String change : List.of("delete from events", "select * from event", "create table own (a int)")) {
            assertThatThrownBy(() -> reader.query("begin read write; " + change))
                    .hasStackTraceContaining("permission denied");
        }
    }

    @Test
    @Order(7)
    void aBackupOfTheRunningStackIsRestoredWithNoCommandReplayedAndItsSchedulesHeld() {
        SimulatedUnit unit = stack.simulator().unit("added").orElseThrow();
        stack.http()
                .put("/api/v2/units/added/schedules/rinse", Map.of("command", "flush", "idle", "5d"))
                .expect(200);
        unit.refuseConnections();
        unit.cutLink();
        stack.http()
                .await(
                        "/api/v2/units/added",
                        state -> state.path("link").asText().equals("down"));
        String stop = stack.http()
                .post("/api/v2/units/added/commands", Map.of("name", "stop", "wait", true))
                .expect(202)
                .get("id")
                .asText();
        long scans = stack.sql().number("select count(*) from scan");

        Waiting.unchecked(() -> Files.writeString(
                Files.createDirectories(stack.data().resolve("plc-poller/opcua"))
                        .resolve("client.key"),
                "key"));

        Cli.Result backup = Cli.run(folder, "backup", "running.tar.gz", "--data=" + stack.data());

        assertThat(backup.status()).as(backup.err()).isZero();
        assertThat(folder.resolve("nightly")).isDirectoryContaining("glob:**/permeate-*.tar.gz");
        aPollerStartsWithoutKafkaFromItsSavedRevision(unit);
        stack.launcher().stop();
        assertThat(Cli.run(folder, "restore", "running.tar.gz").status()).isZero();
        assertThat(folder.resolve("data/fleet-files/fleet.yaml")).hasSameTextualContentAs(stack.fleetFile());
        assertThat(folder.resolve("data/plc-poller/opcua/client.key")).hasContent("key");
        try (Cli restored = Cli.start(folder, Map.of(), "run", "--controlled", "--port=" + Cli.freePort())) {
            Http mate = new Http(restored.awaitReady()).basic("mate", PASSWORD);

            mate.await(
                    "/api/v2/units/added", state -> state.path("link").asText().equals("up"));
            assertThat(mate.get("/api/v2/units/added/commands/" + stop)
                            .expect(200)
                            .get("status")
                            .asText())
                    .isEqualTo("failed");
            assertThat(mate.get("/api/v2/units/filed/parameters")
                            .expect(200)
                            .at("/parameters/pressure_high")
                            .asInt())
                    .isEqualTo(100);
            assertThat(Sql.embedded(folder.resolve("data")).number("select count(*) from scan"))
                    .isGreaterThanOrEqualTo(scans);
            mate.await(
                    "/api/v2/system",
                    system -> system.get("problems").toString().contains("until someone resumes them"));
            assertThat(mate.get("/api/v2/units/added/schedules")
                            .expect(200)
                            .get("held")
                            .asText())
                    .contains("restored from a backup");
            assertThat(mate.post("/api/v2/schedules/resume", null).expect(200).get("units"))
                    .hasToString("[\"added\"]");
            assertThat(mate.post("/api/v2/units/added/schedules/resume", null)
                            .expect(200)
                            .get("held")
                            .isNull())
                    .isTrue();
            assertThat(mate.post("/api/v2/notifications/test", null).expect(200).get("targets"))
                    .hasSize(2);
            assertThat(unit.writes()).isEmpty();
        }
    }

    /** With Kafka down, the waiting stop cannot be carried out either. */
    private static void aPollerStartsWithoutKafkaFromItsSavedRevision(SimulatedUnit unit) {
        stack.child(Child.KAFKA).hold().kill();
        Child poller = stack.child(Child.POLLER).hold().kill();
        unit.acceptConnections();
        long requests = unit.requests();

        poller.release();

        Waiting.until("a scan of the unit that only a revision has", () -> unit.requests() > requests);
        Stream.of(Child.GATEWAY, Child.GATEWAY + "-2", Child.ORCHESTRATOR, Child.ALARMS, Child.HISTORY, Child.POLLER)
                .forEach(name -> stack.child(name).hold().kill());
    }
}
