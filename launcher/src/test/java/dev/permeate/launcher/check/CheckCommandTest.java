package dev.permeate.launcher.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class CheckCommandTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    private int check(Object file) {
        return new CommandLine(new CheckCommand())
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(file.toString());
    }

    @Test
    void printsTheBuiltInProfilesReadPlan() {
        assertThat(check("dts-watermaker")).isZero();
        assertThat(out.toString())
                .contains("38 scanned tags", "6 requests", "5014-5035", "commands start, stop, skip, flush");
    }

    @Test
    void acceptsTheExamplesInTheManual() {
        assertThat(check("../docs/examples/day-tank.yaml")).as(err::toString).isZero();
        assertThat(check("../docs/examples/fleet.yaml")).as(err::toString).isZero();
        assertThat(out.toString()).contains("is a valid profile", "is a valid fleet: 1 unit,");
    }

    @Test
    void listsWhatUnitsDoByThemselves() throws IOException {
        Path file = Files.writeString(folder.resolve("fleet.yaml"), """
                units:
                  - {id: a, host: a.example}
                  - {id: b, host: b.example, unattended: yes, max_run: 6h, stop_on: [tds_high]}
                """);

        assertThat(check(file)).isZero();

        assertThat(out.toString().lines())
                .endsWith(
                        "Units that start or stop by themselves:",
                        "  b: may have schedules; stops after 6h; stops on tds_high");
    }

    @Test
    void listsTheInputs() throws IOException {
        Path file = Files.writeString(folder.resolve("fleet.yaml"), """
                units:
                  - {id: a, host: a.example, inputs: {tank_level: {unit: "%"}}}
                  - {id: b, host: b.example, inputs: {feed: {from: "unit:a/feed_pressure", stale_after: 10s}}}
                """);

        assertThat(check(file)).isZero();

        assertThat(out.toString().lines())
                .endsWith(
                        "2 inputs:",
                        "  a/tank_level in %, stale after 2m, sent by a client",
                        "  b/feed in PSI, stale after 10s, from unit:a/feed_pressure");
    }

    @Test
    void listsEveryFaultWithItsLine() throws IOException {
        Path file = Files.writeString(
                folder.resolve("fleet.yaml"),
                "units:\n  - {id: a, hots: a.example}\n  - {id: b, host: b.example, port: 0}\n");
        assertThat(check(file)).isEqualTo(1);
        assertThat(err.toString().lines())
                .containsExactly(
                        file + ":2: unknown key 'hots'; did you mean 'host'?",
                        file + ":3: port: expected a whole number from 1 to 65535, not '0'");
        assertThat(out.toString()).isEmpty();
    }

    @Test
    void saysWhenThereIsNoFile() {
        assertThat(check(folder)).isEqualTo(1);
        assertThat(err.toString()).contains("a folder");
    }
}
