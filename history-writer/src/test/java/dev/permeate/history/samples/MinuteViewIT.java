package dev.permeate.history.samples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.history.Aggregate;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.Span;
import dev.permeate.history.fixture.HistoryFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class MinuteViewIT extends HistoryFixture {
    @Test
    void theViewGivesWhatTheHistoryRouteGives() {
        Random random = new Random(20);
        live(unit.scans(
                START,
                1800,
                i -> Map.of(
                        "feed_pressure",
                        (long) random.nextInt(200) - 100,
                        "corrected_flow",
                        random.nextGaussian(),
                        "recovery",
                        random.nextInt(1000) / 10.0,
                        "system_mode",
                        7L,
                        "high_pressure_pump",
                        i % 7 == 0)));
        summarise();

        for (String tag : List.of("feed_pressure", "corrected_flow", "recovery", "system_mode", "high_pressure_pump")) {
            for (Aggregate aggregate : Aggregate.values()) {
                List<Double> route = points(
                                tag,
                                new Span(START, START + 30 * MINUTE),
                                new HistoryQuery.Buckets(MINUTE, aggregate, null, false),
                                100)
                        .stream()
                        .map(point -> point.value() instanceof Boolean on
                                ? (on ? 1.0 : 0.0)
                                : ((Number) point.value()).doubleValue())
                        .toList();

                assertThat(sql("select %s from minute_summaries where unit = '%s' and tag = '%s' order by time"
                                .formatted(aggregate.text(), unit.id(), tag)))
                        .as("%s of %s", aggregate, tag)
                        .map(Double::valueOf)
                        .hasSize(30)
                        .isEqualTo(route);
            }
        }
        assertThat(sql("select extract(epoch from max(time) - min(time))::int from minute_summaries"))
                .containsExactly("1740");
    }

    /** Which kind of block a summary gets depends on its values, so each kind is tried here by itself. */
    @Test
    void postgresInflatesWhateverJavaDeflates() throws IOException {
        Random random = new Random(20);
        for (int trial = 0; trial < 150; trial++) {
            byte[] plain = new byte[random.nextInt(trial < 50 ? 40 : 6000)];
            int alphabet = 1 + random.nextInt(256);
            for (int i = 0; i < plain.length; i++) {
                plain[i] = i > 0 && random.nextInt(3) == 0 ? plain[random.nextInt(i)] : (byte) random.nextInt(alphabet);
                int copied = i > 0 && random.nextInt(40) == 0 ? Math.min(random.nextInt(300), plain.length - i - 1) : 0;
                for (int back = 1 + random.nextInt(Math.max(1, i)); copied > 0; copied--) {
                    plain[++i] = plain[i - back];
                }
            }
            Deflater deflater = new Deflater(List.of(0, 1, 6, 9).get(trial % 4));
            ByteArrayOutputStream packed = new ByteArrayOutputStream();
            try (OutputStream out = new DeflaterOutputStream(packed, deflater, true)) {
                out.write(plain, 0, plain.length / 2);
                out.flush();
                out.write(plain, plain.length / 2, plain.length - plain.length / 2);
            }
            deflater.end();

            assertThat(sql("select encode(inflate('\\x" + HexFormat.of().formatHex(packed.toByteArray())
                            + "'), 'hex')"))
                    .as("trial %d", trial)
                    .containsExactly(HexFormat.of().formatHex(plain));
        }
    }
}
