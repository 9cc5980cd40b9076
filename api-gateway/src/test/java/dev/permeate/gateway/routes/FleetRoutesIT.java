package dev.permeate.gateway.routes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.Automation;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.TargetStatus;
import dev.permeate.contracts.message.Topic;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Changing the fleet through the API. Each test rolls it back. The test is the orchestrator of the units that it adds. */
@QuarkusTest
class FleetRoutesIT extends RouteFixture {
    private static final String FLEET = "/api/v2/fleet";

    private long first;

    @BeforeEach
    void noteTheRevision() {
        first = await().until(this::revision, number -> number > 0);
    }

    @AfterEach
    void rollBack() {
        expect(200, given().post(FLEET + "/revisions/" + first + "/restore?force=true&abandon=true"));
        expect(204, given().delete(FLEET + "/draft"));
    }

    private long revision() {
        return expect(200, given().get(FLEET)).get("revision").asLong();
    }

    private RequestSpecification json(String body) {
        return given().body(body.replace('\'', '"'));
    }

    private RequestSpecification file(String type, String text) {
        return given().contentType(type).body(text.getBytes(StandardCharsets.UTF_8));
    }

    /** No poller runs here, so the address is never called. */
    private JsonNode add(String id) {
        return expect(200, json("{'host': '" + id + ".example'}").put(FLEET + "/units/" + id));
    }

    private String yaml() {
        return given().get(FLEET + "?format=yaml").asString();
    }

    private static void refused(int status, Response reply, String... causes) {
        assertThat(expect(status, reply).toString()).contains(causes);
    }

    @Test
    void aUnitIsAddedChangedAndRemovedEachInARevisionThatSaysWhoAndWhat() {
        assertThat(add("cirrus").get("revision").asLong()).isEqualTo(first + 1);
        expect(200, given().get("/api/v2/units/cirrus"));
        assertThat(add("cirrus").get("published").asBoolean()).isFalse();
        expect(
                200,
                as("admin")
                        .body("{\"host\": \"cirrus.example\", \"scan\": \"5s\"}")
                        .put(FLEET + "/units/cirrus"));
        expect(200, given().delete(FLEET + "/units/cirrus"));

        expect(404, given().get("/api/v2/units/cirrus"));
        JsonNode changed = expect(200, given().get(FLEET + "/revisions")).at("/revisions/1");
        assertThat(changed.get("user").asText()).isEqualTo("admin");
        assertThat(changed.get("changes"))
                .map(JsonNode::asText)
                .containsExactly("Changed unit cirrus: scan from (not set) to 5s");
        services.awaitMessage(
                Topic.EVENTS,
                event -> event.kind() == Event.Kind.FLEET
                        && event.user().equals("admin")
                        && event.unit().equals("cirrus"));
        expect(200, given().post(FLEET + "/revisions/" + (first + 2) + "/restore"));
        assertThat(expect(200, given().get("/api/v2/units/cirrus"))
                        .get("stale_after_ms")
                        .asLong())
                .isEqualTo(18_000);
    }

    @Test
    void faultsAreThoseOfTheFileAndChangeNothing() {
        refused(
                400,
                json("{'hots': 'a.example', 'scan': 5}").put(FLEET + "/units/a"),
                "unit a: unknown key 'hots'",
                "not a duration");
        refused(400, json("{'id': 'b', 'host': 'a.example'}").put(FLEET + "/units/a"), "cannot change");
        refused(400, json("{'host': 'a.example'}").put(FLEET + "/units/a.b"), "letters, digits");
        refused(400, given().delete(FLEET + "/units/" + FED), "unit day-tank", "unknown unit 'fed'");
        refused(400, given().delete(FLEET + "/profiles/api-tank"), "unknown profile");
        refused(404, given().delete(FLEET + "/units/nothing"), "unknown_unit");
        refused(404, given().post(FLEET + "/revisions/99999/restore"), "unknown_revision");
        refused(404, given().get(FLEET + "/draft/diff"), "no_draft");
        refused(
                400,
                file("application/yaml", "units: []\nprofiles: [tank.yaml]").put(FLEET + "/draft"),
                "draft:2",
                "only a fleet file");
        refused(
                412,
                json("{'host': 'a.example'}")
                        .header("If-Match", "\"" + (first - 1) + "\"")
                        .put(FLEET + "/units/a"),
                "stale_revision");
        refused(403, as("limited").get(FLEET), "every unit");

        assertThat(revision()).isEqualTo(first);
    }

    @Test
    void theFileAndTheApiDoNotUndoEachOther() {
        expect(200, json("{'tds_high': 450}").patch("/api/v2/units/" + OWN + "/parameters"));
        add("cirrus");

        surroundings.setDefaultUnit(OTHER);
        try {
            JsonNode fleet = await().until(
                            () -> expect(200, given().get(FLEET)),
                            now -> now.path("default_unit").asText().equals(OTHER));

            assertThat(fleet.get("units").toString()).contains("\"tds_high\":450", "cirrus");
            assertThat(expect(200, given().get(FLEET + "/revisions"))
                            .at("/revisions/0/source")
                            .asText())
                    .isEqualTo("file");
        } finally {
            surroundings.setDefaultUnit(FED);
            await().until(() -> expect(200, given().get(FLEET))
                    .path("default_unit")
                    .asText()
                    .equals(FED));
        }
    }

    @Test
    void aDraftShowsItsImpactAndUndoesNoLaterRevision() {
        add("nimbus");
        Response fetched = given().get(FLEET + "?format=yaml");
        String draft = fetched.asString()
                .replace("unit_id: 2,", "unit_id: 2, scan: 2s,")
                .replaceAll(".*id: nimbus.*\n", "");
        add("cirrus");

        expect(200, file("application/yaml", draft).put(FLEET + "/draft"));
        JsonNode diff = expect(200, given().get(FLEET + "/draft/diff"));

        assertThat(diff.get("removed")).map(JsonNode::asText).containsExactly("nimbus");
        assertThat(diff.at("/impact/units_rescanned")).map(JsonNode::asText).containsExactly(OWN);
        assertThat(diff.at("/impact/alarms_removed").findValuesAsText("alarm")).contains("tds_high");
        expect(200, given().get("/api/v2/units/nimbus"));
        expect(404, as("admin").get(FLEET + "/draft"));
        expect(412, given().header("If-Match", fetched.header("ETag")).post(FLEET + "/draft/publish"));
        expect(200, given().header("If-Match", first + 2).post(FLEET + "/draft/publish"));
        assertThat(expect(200, given().get("/api/v2/units")).get("units").findValuesAsText("id"))
                .contains("cirrus")
                .doesNotContain("nimbus");
    }

    @Test
    void theFleetComesBackUnchangedAsJsonOrAsAFileThatLoads() {
        assertThat(FleetLoader.parse(yaml()).units()).containsOnlyKeys(FED, OWN, OTHER, TANK);
        for (String draft :
                List.of(yaml(), expect(200, given().get(FLEET)).toPrettyString().replace("  ", "\t"))) {
            assertThat(expect(200, file("application/json", draft).put(FLEET + "/draft"))
                            .get("changes"))
                    .isEmpty();
        }
    }

    @Test
    void aSecretIsNeverGivenBackAndNoCallerCanHaveOursSentAway() {
        String target = "notifications: [{webhook: 'https://hooks.example/private-path', secret: private-signature}]";
        String diff = expect(
                        200,
                        file("application/yaml", yaml().replace("notifications: []", target))
                                .put(FLEET + "/draft"))
                .toString();
        String draft = given().get(FLEET + "/draft").asString();
        expect(200, given().post(FLEET + "/draft/publish"));

        assertThat(List.of(
                        diff,
                        draft,
                        yaml(),
                        given().get(FLEET).asString(),
                        given().get(FLEET + "/revisions").asString()))
                .noneMatch(reply -> reply.contains("private") || reply.contains("hooks.example"));
        assertThat(yaml()).contains("secret: \"sealed:");
        refused(
                400,
                file("application/yaml", yaml().replaceFirst("webhook: \"[^\"]+\"", "webhook: 'https://other.example'"))
                        .put(FLEET + "/draft"),
                "secret: it was sealed");
        refused(
                400,
                file(
                                "application/yaml",
                                "units: []\nnotifications: [{webhook_env: HOOK, headers_env: {X: KAFKA_SASL_JAAS_CONFIG}}]")
                        .put(FLEET + "/draft"),
                "a setting of Permeate's own");
    }

    @Test
    void aSheetAddsAndUpdatesAllOrNothing() {
        String sheet =
                "Fleet list;;\r\nID;Name;Host;parameters.tds_high\r\nown-boat;Fjörd;;400\r\n;;;\r\nnew;;new.example;\r\n";
        byte[] saved = sheet.getBytes(Charset.forName("windows-1252"));

        JsonNode preview =
                expect(200, given().contentType("text/csv").body(saved).post(FLEET + "/import?preview=true"));
        refused(
                400,
                file("text/csv", sheet + "no-host;;;\r\nbad;;bad.example;high\r\nnew;;;\r\n")
                        .post(FLEET + "/import"),
                "row 6, unit no-host: 'host' is missing",
                "row 7, unit bad: tds_high",
                "row 8: id: duplicate");
        assertThat(revision()).isEqualTo(first);
        JsonNode made = expect(200, given().contentType("text/csv").body(saved).post(FLEET + "/import"));

        assertThat(made.get("changes")).isEqualTo(preview.get("changes"));
        assertThat(made.get("added").toString() + made.get("changed") + made.get("removed"))
                .isEqualTo("[\"new\"][\"own-boat\"][]");
        assertThat(yaml()).contains("timeout: 15s, name: \"Fjörd\", parameters: {tds_high: 400}");
    }

    @Test
    void aProfileOrATagExportIsUploadedAndUsed() {
        expect(
                200,
                file(
                                "application/yaml",
                                "id: cold\nextends: dts-watermaker\nalarms: [{id: cold, when: water_temperature < 40}]")
                        .post(FLEET + "/profiles"));
        expect(
                200,
                file("text/csv", "Tag Name,Address,Data Type\nLevel,400001,Short\n")
                        .post(FLEET + "/profiles?vendor=kepware&id=tank-2"));
        expect(200, json("{'host': 'a.example', 'profile': 'tank-2'}").put(FLEET + "/units/a"));

        assertThat(expect(200, given().get("/api/v2/units/a")).get("tags").has("Level"))
                .isTrue();
        refused(
                400,
                file("application/yaml", "id: bad\ntags: [{name: a, tabel: holding}]")
                        .post(FLEET + "/profiles"),
                "profile bad: unknown key 'tabel'");
        refused(400, file("text/csv", "nothing").post(FLEET + "/profiles?vendor=click"), "header row");
        expect(200, given().delete(FLEET + "/profiles/cold"));
    }

    @Test
    void tuningNeedsItsRoleKeepsToTheLimitsAndIsJournalledWithBothValues() {
        String path = "/api/v2/units/" + OWN + "/parameters";
        expect(403, as("operate").body("{\"tds_high\": 450}").patch(path));
        refused(
                400,
                json("{'tds_high': 450, 'pressure_high': 9000}").patch(path),
                "pressure_high: expected 0 to 1200, not 9000");
        refused(400, json("{'tds_hihg': 450}").patch(path), "did you mean 'tds_high'");
        refused(400, json("{'tds_delay': 5}").patch(path), "not a duration");
        refused(400, json("{}").patch(path), "at least one");
        assertThat(revision()).isEqualTo(first);

        JsonNode tuned = expect(200, as("tune").body("{\"tds_high\": 450}").patch(path));

        assertThat(tuned.at("/parameters/tds_high").asInt()).isEqualTo(450);
        Event event = services.awaitMessage(
                Topic.EVENTS,
                any -> any.kind() == Event.Kind.FLEET && any.user().equals("tune"));
        assertThat(event.unit()).isEqualTo(OWN);
        assertThat(event.details().get("parameters"))
                .hasToString("[{\"name\":\"tds_high\",\"old_value\":500,\"new_value\":450}]");
        assertThat(expect(200, json("{'tds_high': null}").patch(path))
                        .at("/parameters/tds_high")
                        .asInt())
                .isEqualTo(500);
    }

    @Test
    void noRouteRemovesOrMovesARunningUnitWithoutForce() {
        running("busy", Automation.NONE);
        expect(
                200,
                file("application/yaml", yaml().replaceAll(".*id: busy.*\n", ""))
                        .put(FLEET + "/draft"));

        assertThat(expect(200, given().get(FLEET + "/draft/diff")).at("/impact/runs_under_way"))
                .hasToString("[\"busy\"]");
        assertThat(List.of(
                        given().delete(FLEET + "/units/busy"),
                        given().post(FLEET + "/draft/publish"),
                        given().post(FLEET + "/revisions/" + first + "/restore"),
                        json("{'host': 'other.example'}").put(FLEET + "/units/busy"),
                        file("text/csv", "id,port\nbusy,503").post(FLEET + "/import")))
                .allSatisfy(reply -> refused(409, reply, "run_under_way", "busy"));
        expect(200, json("{'host': 'busy.example', 'name': 'Busy'}").put(FLEET + "/units/busy"));
        expect(200, given().delete(FLEET + "/units/busy?force=true"));
        assertThat(services.heard(Topic.COMMANDS)).isEmpty();
    }

    @Test
    void aUnitWhoseOwedStopCannotBeCarriedOutStaysUnlessItIsAbandoned() {
        TargetStatus target = new TargetStatus(
                new RunTarget(200.0, null, null, null), "mate", null, 20, 1, 0, Instant.now(), null, null);
        running("owed", new Automation(target, null, List.of(), List.of(), null, null));
        services.send(new Snapshot(1, "owed", Instant.now(), Link.DOWN, Map.of(), Map.of(), Map.of(), "refused"));
        await().until(() -> expect(200, given().get("/api/v2/units/owed"))
                .get("link")
                .asText()
                .equals("down"));

        refused(409, given().delete(FLEET + "/units/owed?force=true"), "stop_owed", "abandon=true");

        expect(200, given().get("/api/v2/units/owed"));
        expect(200, given().delete(FLEET + "/units/owed?force=true&abandon=true"));
    }

    private void running(String id, Automation automation) {
        expect(200, json("{'host': '" + id + ".example', 'scan': '1m'}").put(FLEET + "/units/" + id));
        Instant now = Instant.now();
        Operation.Run run = new Operation.Run("run", Operation.Origin.API, "mate", now, "production", now, null, null);
        services.send(
                new Operation(1, id, now, 7, now, run, null, List.of(), List.of(), false, false, null, automation));
        await().until(() -> expect(200, given().get("/api/v2/units/" + id))
                .at("/operation/run")
                .isObject());
    }
}
