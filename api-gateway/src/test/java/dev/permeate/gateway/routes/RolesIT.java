package dev.permeate.gateway.routes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.permeate.contracts.access.Role;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Who may use which route. */
@QuarkusTest
class RolesIT extends RouteFixture {
    private static final Set<String> PUBLIC = Set.of(
            "/api/health",
            "/api/v2/login",
            "/api/v2/logout",
            "/api/v2/schemas/fleet.json",
            "/api/v2/schemas/profile.json");

    private record Route(String method, String path) {}

    @Override
    String access() {
        return "";
    }

    /** A test of the gateway holds these documents to the routes that it registers. */
    private List<Route> routes(String unit) {
        List<Route> routes = new ArrayList<>();
        for (String document : List.of("/api/v2/openapi.json", "/api/v2/openapi-v1.json")) {
            expect(200, as("read").get(document))
                    .get("paths")
                    .properties()
                    .forEach(path -> path.getValue().fieldNames().forEachRemaining(method -> {
                        String filled = path.getKey()
                                .replace("{unit}", unit)
                                .replace("{action}", "acknowledge")
                                .replace("{format}", "json")
                                .replace("{tag}", "feed_pressure")
                                .replaceAll("\\{\\w+}", "x");
                        if (!method.equals("parameters") && !PUBLIC.contains(filled)) {
                            routes.add(new Route(method.toUpperCase(Locale.ROOT), filled));
                            if (document.contains("v1")) {
                                routes.add(new Route(method.toUpperCase(Locale.ROOT), "/units/" + unit + filled));
                            }
                        }
                    }));
        }
        routes.add(new Route("GET", "/q/metrics"));
        routes.add(new Route("GET", "/q/health"));
        return routes;
    }

    private static int status(RequestSpecification client, Route route) {
        return (route.method().equals("GET") ? client : client.body("{}"))
                .request(route.method(), route.path())
                .statusCode();
    }

    @Test
    void noRouteAnswersWithoutCredentialsOrWithoutARole() {
        long requests = services.requests();
        List<Route> routes = routes(OTHER);

        assertThat(routes)
                .hasSizeGreaterThan(70)
                .allSatisfy(route ->
                        assertThat(status(given(), route)).as("%s", route).isEqualTo(401));
        assertThat(routes)
                .filteredOn(route -> !route.path().equals("/api/v2/session")
                        && !route.path().contains("openapi")
                        && !route.path().contains("simulator"))
                .allSatisfy(route ->
                        assertThat(status(as("none"), route)).as("%s", route).isEqualTo(403));
        assertThat(routes)
                .filteredOn(
                        route -> route.path().contains(OTHER) && !route.path().contains("simulator"))
                .allSatisfy(route ->
                        assertThat(status(as("limited"), route)).as("%s", route).isEqualTo(403));
        assertThat(List.of(
                        "/static/../api/all",
                        "//api/all",
                        "/api/health/../all",
                        "/api/%61ll",
                        "/static/%2e%2e/api/all",
                        "/nothing"))
                .allSatisfy(path -> assertThat(raw(path, "127.0.0.1")).as(path).contains(" 401 "));
        assertThat(given().get("/api/health").statusCode()).isEqualTo(200);
        assertThat(services.requests()).isEqualTo(requests);
    }

    @Test
    void eachRoleOpensItsOwnDoorsAndNoOthers() {
        Map<Route, Role> doors = new HashMap<>(Map.of(
                new Route("GET", "/api/v2/units/" + OTHER),
                Role.READ,
                new Route("POST", "/api/v2/units/" + OTHER + "/commands"),
                Role.OPERATE,
                new Route("POST", "/units/" + OTHER + "/api/dts/cancel"),
                Role.OPERATE,
                new Route("POST", "/api/v2/units/" + OTHER + "/membrane/reset"),
                Role.TUNE,
                new Route("POST", "/units/" + OTHER + "/api/write/register"),
                Role.CONFIGURE,
                new Route("POST", "/api/v2/units/" + OTHER + "/alarms/tds_high/enable"),
                Role.CONFIGURE,
                new Route("POST", "/api/v2/units/" + OTHER + "/alarms/tds_high/acknowledge"),
                Role.ALARMS));
        String unit = "/api/v2/units/" + OTHER;
        List.of("/service", "/schedules", "/schedules/x")
                .forEach(path -> doors.put(new Route("GET", unit + path), Role.READ));
        List.of("/service", "/run/until", "/schedules/x")
                .forEach(path -> doors.put(new Route("PUT", unit + path), Role.OPERATE));
        List.of("/run/until", "/schedules/x", "/schedules/x/skip")
                .forEach(path -> doors.put(new Route("DELETE", unit + path), Role.OPERATE));
        doors.put(new Route("POST", unit + "/schedules/x/skip"), Role.OPERATE);

        doors.forEach((route, needed) -> assertThat(Arrays.stream(Role.values())
                        .filter(role -> status(as(role.text()), route) != 403))
                .as("%s", route)
                .containsExactly(needed, Role.ADMIN));
    }

    @Test
    void onlyAnAdminOfEveryUnitMayTestTheNotificationTargets() {
        Route test = new Route("POST", "/api/v2/notifications/test");

        assertThat(Arrays.stream(Role.values()).filter(role -> status(as(role.text()), test) != 403))
                .containsExactly(Role.ADMIN);
        assertThat(status(as("limited"), test)).isEqualTo(403);
        assertThat(expect(200, as("admin").post(test.path())).get("id").asText())
                .startsWith("test:");
    }

    @Test
    void removingATokenEndsItsStreamAndNoOther() throws IOException {
        use(token("leaving", "roles: [read]"));
        try (StreamedEvents leaving = stream("leaving", "/api/v2/stream");
                StreamedEvents staying = stream("read", "/api/v2/stream")) {
            leaving.await("snapshot", snapshot -> true);

            use("");

            await("the stream to end").until(leaving::hasEnded);
            assertThat(as("leaving").get("/api/v2/units").statusCode()).isEqualTo(401);
            assertThat(staying.hasEnded()).isFalse();
        }
    }
}
