package dev.permeate.systemtests.bench;

import dev.permeate.contracts.access.Access;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code GET /api/all} as fast as wrk can ask, from the whole stack with one unit. */
final class ApiLoad {
    /** The optimising compiler shares the cores with the load, and can need 30 s to finish. */
    private static final String WARM_UP = "40s";

    private static final String MEASURED = "10s";
    private static final Pattern RATE = Pattern.compile("Requests/sec: +([\\d.]+)");

    private ApiLoad() {}

    static void run(Report report) {
        String token = UUID.randomUUID().toString();
        try (Stack stack = Stack.builder()
                .access("tokens: [{name: bench, sha256: \"" + Access.digest(token) + "\", roles: [read]}]\n")
                .unit(UnitSpec.watermaker(1).with("scan", "1s").prepare(Watermaker::produceNow))
                .start()) {
            stack.http().get("/api/all").expect(401);
            stack.http()
                    .bearer(token)
                    .await(
                            "/api/v2/units",
                            units -> units.findValuesAsText("link").contains("up"));
            wrk(stack, token, WARM_UP);
            report.check(
                    "GET /api/all with a token, wrk -t1 -c16",
                    wrk(stack, token, MEASURED),
                    "%,.0f a second",
                    Target.atLeast(22_000));
        }
    }

    private static double wrk(Stack stack, String token, String duration) {
        return rate(Programs.output(List.of(
                "wrk",
                "-t1",
                "-c16",
                "-d" + duration,
                "-H",
                "Authorization: Bearer " + token,
                stack.url() + "/api/all")));
    }

    /** A refusal is quicker than an answer, so a run with any is no measurement. */
    static double rate(String output) {
        Matcher rate = RATE.matcher(output);
        if (!rate.find() || output.contains("Non-2xx") || output.contains("Socket errors")) {
            throw new IllegalStateException("wrk did not get clean answers:\n" + output);
        }
        return Double.parseDouble(rate.group(1));
    }
}
