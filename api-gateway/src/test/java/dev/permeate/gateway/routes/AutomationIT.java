package dev.permeate.gateway.routes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Automation;
import dev.permeate.contracts.message.AutomationChange;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.Schedule;
import dev.permeate.contracts.message.ScheduleStatus;
import dev.permeate.contracts.message.ServiceStatus;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.TargetStatus;
import dev.permeate.contracts.message.Topic;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Targets, schedules and the service state. The test is the orchestrator of one unit, whose link is down. */
@QuarkusTest
class AutomationIT extends RouteFixture {
    private static final String UNIT = "/api/v2/units/" + FED;
    private static final String SCANNED = "/api/v2/units/" + OWN;

    /** A request that is waiting for the answer to its command. */
    private record Asked(Command command, CompletableFuture<Response> reply) {}

    @AfterEach
    void putBackInService() {
        store(Automation.NONE);
        await().until(() -> serviceState().equals("in_service")
                && expect(200, given().get(UNIT + "/schedules"))
                        .get("schedules")
                        .isEmpty());
    }

    @Test
    void aStartCarriesItsTargetAndAFlushIsACommand() {
        expect(
                409,
                json("{'name': 'start', 'until': {'litres': 200, 'duration': '1h30m'}}")
                        .post(SCANNED + "/commands"));
        expect(409, json("{'name': 'flush'}").post(SCANNED + "/commands"));

        assertThat(services.heard(Topic.COMMANDS).map(Command::name)).containsExactly("start", "flush");
        assertThat(services.heard(Topic.COMMANDS).map(Command::until))
                .containsExactly(new RunTarget(200.0, null, 5_400_000L, null), null);
    }

    @Test
    void aKeyThatIsUsedAgainStartsNothingWhateverItsTarget() {
        CommandState started =
                new CommandState(keyedId(), "start", CommandState.Progress.DONE, null, "admin", Instant.now(), null);
        services.send(new Operation(
                1, OTHER, Instant.now(), 2, null, null, null, List.of(started), List.of(), false, false, null));
        await().until(() -> given().get("/api/v2/units/" + OTHER + "/commands/" + started.id())
                        .statusCode()
                == 200);
        long requests = services.requests();

        assertThat(expect(202, keyedStart(50)).get("id").asText()).isEqualTo(started.id());
        assertThat(services.requests()).isEqualTo(requests);
    }

    @Test
    void aBadRequestIsExplainedAndJournalledAndSendsNothing() {
        long requests = services.requests();
        Map.of(
                        "{}", "A target needs",
                        "{'liters': 5}", "Unknown field 'liters'",
                        "{'litres': '5'}", "must be a number",
                        "{'litres': 0}", "above 0",
                        "{'gallons': 1e999}", "at most",
                        "{'duration': 60}", "must be a string",
                        "{'duration': 'soon'}", "not a duration",
                        "{'tank_level': 95}", "has no tank_level")
                .forEach((until, cause) -> {
                    refused(json(until).put(UNIT + "/run/until"), cause);
                    refused(json("{'name': 'start', 'until': " + until + "}").post(UNIT + "/commands"), cause);
                    refused(
                            json("{'command': 'start', 'at': '07:00', 'until': " + until + "}")
                                    .put(UNIT + "/schedules/a"),
                            cause);
                });
        refused(json("{'name': 'start', 'until': 5}").post(UNIT + "/commands"), "must be a JSON object");
        refused(json("{'name': 'flush', 'until': {'litres': 5}}").post(UNIT + "/commands"), "Only a start");
        Map.of(
                        "{'at': '07:00'}", "needs a command",
                        "{'command': 'start', 'at': '07:00'}", "must have a target",
                        "{'command': 'flush', 'at': '24:00'}", "needs a time",
                        "{'command': 'flush', 'at': '07:00', 'days': 'mon'}", "list of strings",
                        "{'command': 'flush', 'at': '07:00', 'days': ['moonday']}", "not a day",
                        "{'command': 'flush', 'at': '07:00', 'zone': 'Atlantis'}", "time zone",
                        "{'command': 'flush', 'at': '07:00', 'idle': '5d'}", "takes no 'at'",
                        "{'command': 'flush', 'idle': '5d', 'when': 'rain > 1'}", "'rain'")
                .forEach((body, cause) -> refused(json(body).put(UNIT + "/schedules/a"), cause));
        refused(json("{'command': 'flush', 'idle': '5d'}").put(UNIT + "/schedules/a.b"), "id");
        refused(json("{'state': 'off'}").put(UNIT + "/service"), "in_service, locked_out or laid_up");
        refused(
                json("{'state': 'laid_up', 'reason': '" + "x".repeat(501) + "'}")
                        .put(UNIT + "/service"),
                "500");
        expect(404, given().delete(UNIT + "/schedules/" + "x".repeat(65)));
        expect(404, given().get(UNIT + "/schedules/nothing"));

        assertThat(services.requests()).isEqualTo(requests);
        services.awaitMessage(Topic.EVENTS, event -> event.message().startsWith("Command set_service: refused."));
    }

    @Test
    void aTargetIsSetAndRemovedWithTheLinkDown() {
        loseLink();
        RunTarget five = new RunTarget(null, 5.0, null, null);
        TargetStatus status = new TargetStatus(five, "mate", null, 20, 1, 0, Instant.now(), null, null);

        Asked set = ask(() -> json("{'gallons': 5}").put(UNIT + "/run/until"));
        JsonNode target = expect(200, accept(set, new Automation(status, null, List.of(), List.of(), null, null)));

        assertThat(set.command().name()).isEqualTo("set_target");
        assertThat(set.command().change()).isEqualTo(new AutomationChange.SetTarget(five));
        assertThat(target.get("progress").asInt()).isEqualTo(20);
        assertThat(expect(200, given().get(UNIT)).at("/operation/target")).isEqualTo(target);

        Asked removal = ask(() -> given().delete(UNIT + "/run/until"));
        assertThat(removal.command().change()).isEqualTo(new AutomationChange.SetTarget(null));
        assertThat(accept(removal, Automation.NONE).statusCode()).isEqualTo(204);
        expect(409, json("{'gallons': 5}").put(SCANNED + "/run/until"));
    }

    @Test
    void aScheduleIsTidiedSavedSkippedAndDeleted() {
        Schedule tidy = new Schedule(
                "morning",
                "start",
                "07:00",
                List.of(Schedule.Day.MON, Schedule.Day.THU),
                "UTC",
                null,
                new RunTarget(null, null, 7_200_000L, null),
                null);
        ScheduleStatus status = new ScheduleStatus(tidy, "mate", Instant.now(), Instant.now(), null, null);
        Automation saved = new Automation(null, null, List.of(), List.of(status), null, null);
        String path = UNIT + "/schedules/morning";

        Asked save = ask(() ->
                json("{'command': 'start', 'at': '7:00', 'days': ['Thursday', 'MON'], 'until': {'duration': '2h'}}")
                        .put(path));
        JsonNode entry = expect(200, accept(save, saved));

        assertThat(save.command().change()).isEqualTo(new AutomationChange.SaveSchedule(tidy));
        assertThat(entry.at("/until/duration").asText()).isEqualTo("2h");
        assertThat(expect(200, given().get(path))).isEqualTo(entry);
        JsonNode list = expect(200, given().get(UNIT + "/schedules"));
        assertThat(list.get("schedules")).containsExactly(entry);
        assertThat(list.get("unattended").asBoolean()).isTrue();

        for (boolean skip : List.of(true, false)) {
            Asked asked = ask(() -> given().request(skip ? "POST" : "DELETE", path + "/skip"));
            assertThat(asked.command().change()).isEqualTo(new AutomationChange.SkipSchedule("morning", skip));
            expect(200, accept(asked, saved));
        }
        Asked deletion = ask(() -> given().delete(path));
        assertThat(deletion.command().change()).isEqualTo(new AutomationChange.DeleteSchedule("morning"));
        assertThat(accept(deletion, Automation.NONE).statusCode()).isEqualTo(204);
    }

    @Test
    void theOrchestratorsRefusalsKeepTheirCodes() {
        refuse(
                () -> json("{'command': 'flush', 'idle': '5d'}").put(UNIT + "/schedules/a"),
                CommandReply.Refusal.NOT_UNATTENDED,
                409);
        refuse(() -> given().post(UNIT + "/schedules/a/skip"), CommandReply.Refusal.UNKNOWN_SCHEDULE, 404);
        refuse(() -> json("{'state': 'laid_up'}").put(UNIT + "/service"), CommandReply.Refusal.EXPIRED, 503);
    }

    @Test
    void aChangeThatWasHeldUpOnItsWayIsPastItsDeadline() {
        Instant sent = Instant.parse("2020-01-01T00:00:00Z");

        Asked lift = ask(() -> json("{'state': 'in_service'}")
                .header("Sent-At", sent.toString())
                .put(UNIT + "/service"));
        expect(200, accept(lift, Automation.NONE));

        assertThat(lift.command().deadline()).isEqualTo(sent.plusSeconds(5));
    }

    @Test
    void aLockOutShowsEverywhereAndRefusesByEveryRouteThoughTheLinkIsDown() throws IOException {
        loseLink();
        Asked lockOut = ask(
                () -> json("{'state': 'locked_out', 'reason': ' new filter '}").put(UNIT + "/service"));
        JsonNode service = expect(200, accept(lockOut, outOfService(ServiceStatus.State.LOCKED_OUT)));

        assertThat(lockOut.command().change())
                .isEqualTo(new AutomationChange.SetService(ServiceStatus.State.LOCKED_OUT, "new filter"));
        assertThat(expect(200, given().get(UNIT)).get("service")).isEqualTo(service);
        assertThat(expect(200, given().get("/api/v2/units")).at("/units/0/service"))
                .isEqualTo(service);
        try (StreamedEvents stream = stream("admin", "/api/v2/stream?units=" + FED)) {
            stream.await("operation", operation -> operation.get("service").equals(service));
        }

        long requests = services.requests();
        assertThat(List.of(
                        json("{'name': 'start'}").post(UNIT + "/commands"),
                        json("{'name': 'flush'}").post(UNIT + "/commands"),
                        given().post("/api/dts/start"),
                        given().post("/api/dts/skip"),
                        json("{'address': 1000, 'value': 34}").post("/api/write/register")))
                .allSatisfy(reply -> {
                    assertThat(expect(409, reply).get("code").asText()).isEqualTo("locked_out");
                    assertThat(reply.asString()).contains("locked out by mate: new filter");
                });
        assertThat(expect(409, given().post("/api/dts/start")).get("success").asBoolean(true))
                .isFalse();
        assertThat(services.requests()).isEqualTo(requests);

        refuse(
                () -> json("{'name': 'stop', 'wait': true}").post(UNIT + "/commands"),
                CommandReply.Refusal.WRONG_STATE,
                409);
    }

    @Test
    void aLaidUpUnitWithNoLinkIsNoProblem() {
        loseLink();
        assertThat(problems()).contains("link is not up");

        store(outOfService(ServiceStatus.State.LAID_UP));

        await().until(() -> serviceState().equals("laid_up"));
        assertThat(problems()).doesNotContain("not up");
    }

    private String keyedId() {
        expect(409, keyedStart(5));
        return services.awaitMessage(Topic.COMMANDS, command -> command.unit().equals(OTHER))
                .id();
    }

    private Response keyedStart(int litres) {
        return json("{'name': 'start', 'until': {'litres': " + litres + "}}")
                .header("Idempotency-Key", "once")
                .post("/api/v2/units/" + OTHER + "/commands");
    }

    private static Automation outOfService(ServiceStatus.State state) {
        return new Automation(
                null, new ServiceStatus(state, "new filter", "mate", Instant.now()), List.of(), List.of(), null, null);
    }

    private String problems() {
        return expect(200, given().get("/api/v2/system")).get("problems").toString();
    }

    private String serviceState() {
        return expect(200, given().get(UNIT + "/service")).get("state").asText();
    }

    private void loseLink() {
        services.send(new Snapshot(1, FED, Instant.now(), Link.DOWN, Map.of(), Map.of(), Map.of(), "refused"));
        await().until(() -> expect(200, given().get(UNIT)).get("link").asText().equals("down"));
    }

    private RequestSpecification json(String body) {
        return given().body(body.replace('\'', '"'));
    }

    private Asked ask(Supplier<Response> request) {
        services.forget();
        CompletableFuture<Response> reply = CompletableFuture.supplyAsync(request);
        return new Asked(
                services.awaitMessage(Topic.COMMANDS, command -> command.unit().equals(FED)), reply);
    }

    private Response accept(Asked asked, Automation after) {
        services.send(
                new CommandReply(1, asked.command().id(), FED, Instant.now(), null, null, null, null, store(after)));
        return asked.reply().join();
    }

    private void refuse(Supplier<Response> request, CommandReply.Refusal refusal, int status) {
        Asked asked = ask(request);
        services.send(new CommandReply(1, asked.command().id(), FED, Instant.now(), refusal, "No", null, null, null));
        assertThat(expect(status, asked.reply().join()).get("code").asText()).isEqualTo(refusal.text());
    }

    private Operation store(Automation automation) {
        Operation operation = new Operation(
                1, FED, Instant.now(), 2, null, null, null, List.of(), List.of(), false, false, null, automation);
        services.send(operation);
        return operation;
    }

    private static void refused(Response reply, String cause) {
        assertThat(expect(400, reply).get("detail").asText()).contains(cause);
    }
}
