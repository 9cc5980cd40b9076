package dev.permeate.gateway.routes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.message.Topic;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.specification.RequestSpecification;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Users and tokens, managed through the API beside the access file. */
@QuarkusTest
class PeopleIT extends RouteFixture {
    private RequestSpecification admin(String body) {
        return as("admin").body(body.replace('\'', '"'));
    }

    private RequestSpecification user(String name, String password) {
        return given().auth().preemptive().basic(name, password);
    }

    @Override
    String access() {
        return "";
    }

    @Test
    void aUserIsAddedChangedAndRemovedAndEachIsJournalled() {
        String password = expect(
                        201,
                        admin("{'name': 'Deck hand', 'roles': ['read'], 'units': ['own-boat']}")
                                .post("/api/v2/users"))
                .get("password")
                .asText();
        expect(200, user("Deck hand", password).get("/api/v2/units/" + OWN));
        expect(403, user("Deck hand", password).get("/api/v2/units/" + OTHER));
        expect(409, admin("{'name': 'Deck hand', 'roles': []}").post("/api/v2/users"));

        expect(200, admin("{'roles': ['read']}").put("/api/v2/users/Deck%20hand"));
        expect(200, user("Deck hand", password).get("/api/v2/units/" + OTHER));
        assertThat(as("admin").get("/api/v2/users").asString())
                .contains("Deck hand", "skipper")
                .doesNotContain("$2", password);

        expect(204, as("admin").delete("/api/v2/users/Deck%20hand"));
        expect(401, user("Deck hand", password).get("/api/v2/units"));
        for (String what :
                List.of("added the user Deck hand (read on own-boat)", "changed the user", "removed the user")) {
            services.awaitMessage(
                    Topic.EVENTS,
                    event -> event.user().equals("admin") && event.message().contains(what));
        }
    }

    @Test
    void aTokenIsShownOnceAndEndsWithItsRemoval() {
        String token = expect(
                        201, admin("{'name': 'plotter', 'roles': ['read']}").post("/api/v2/tokens"))
                .get("token")
                .asText();
        RequestSpecification plotter = given().header("Authorization", "Bearer " + token);
        expect(200, plotter.get("/api/v2/units"));
        expect(403, plotter.get("/api/v2/tokens"));
        expect(403, plotter.body("{}").post("/api/v2/session/password"));
        assertThat(as("admin").get("/api/v2/tokens").asString())
                .contains("plotter")
                .doesNotContain(token, Access.digest(token));

        expect(204, as("admin").delete("/api/v2/tokens/plotter"));

        expect(401, plotter.get("/api/v2/units"));
    }

    @Test
    void anyoneChangesTheirOwnPasswordAndAnEditOfTheFileDoesNotBringTheOldOneBack() {
        String change = "{\"current_password\": \"%s\", \"password\": \"%s\"}";
        String path = "/api/v2/session/password";
        expect(
                403,
                user("skipper", SKIPPER_PASSWORD)
                        .body(change.formatted("a guess", "a new password"))
                        .post(path));
        expect(
                400,
                user("skipper", SKIPPER_PASSWORD)
                        .body(change.formatted(SKIPPER_PASSWORD, "short"))
                        .post(path));

        expect(
                204,
                user("skipper", SKIPPER_PASSWORD)
                        .body(change.formatted(SKIPPER_PASSWORD, "a new password"))
                        .post(path));
        try {
            use(token("from-the-file", "roles: [read]"));

            expect(200, as("from-the-file").get("/api/v2/units"));
            expect(200, user("skipper", "a new password").get("/api/v2/session"));
            expect(401, user("skipper", SKIPPER_PASSWORD).get("/api/v2/session"));
        } finally {
            expect(
                    204,
                    user("skipper", "a new password")
                            .body(change.formatted("a new password", SKIPPER_PASSWORD))
                            .post(path));
        }
    }

    @Test
    void theLastAdminCanBeNeitherRemovedNorLimited() {
        assertThat(List.of(
                        as("admin").delete("/api/v2/tokens/admin"),
                        admin("{'roles': ['read']}").put("/api/v2/tokens/admin"),
                        admin("{'roles': ['admin'], 'units': ['fed']}").put("/api/v2/tokens/admin")))
                .allSatisfy(reply ->
                        assertThat(expect(409, reply).get("code").asText()).isEqualTo("last_admin"));
    }

    @Test
    void aBadRequestIsExplainedWithoutQuotingAPassword() {
        Map.of(
                        "{'name': 'a:b', 'roles': []}", "no colon",
                        "{'name': 'system', 'roles': []}", "the journal uses",
                        "{'name': 'a'}", "'roles' is missing",
                        "{'name': 'a', 'roles': ['captain']}", "one of: read",
                        "{'name': 'a', 'roles': [], 'units': ['a b']}", "ids of units",
                        "{'name': 'a', 'roles': [], 'password': 'private'}", "at least 8",
                        "{'name': 'a', 'password': private}", "JSON object")
                .forEach((body, cause) -> assertThat(expect(400, admin(body).post("/api/v2/users"))
                                .get("detail")
                                .asText())
                        .contains(cause)
                        .doesNotContain("private"));
        expect(404, as("admin").delete("/api/v2/users/nobody"));
    }
}
