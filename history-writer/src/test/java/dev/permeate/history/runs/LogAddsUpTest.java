package dev.permeate.history.runs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.history.Span;
import dev.permeate.history.keyscans.KeyScan;
import dev.permeate.history.keyscans.Thinning;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Random voyages, with outages, false readings, and an orchestrator that sees only a part of what is scanned. */
class LogAddsUpTest {
    private static final int SEEDS = 150;
    private static final long NOW = Voyage.LONG_AFTER * 1000;

    @Test
    void theLogAddsUpToTheCounterAndNoTwoRowsOverlap() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Voyage voyage = voyage(new Random(seed));
            List<KeyScan> scans = voyage.scans;
            double made = gallons(scans.get(scans.size() - 1)) - gallons(scans.get(0));
            List<LogEntry> log = voyage.log(Voyage.LONG_AFTER);

            assertThat(log.stream()
                            .map(LogEntry::gallons)
                            .filter(Objects::nonNull)
                            .reduce(BigDecimal.ZERO, BigDecimal::add))
                    .as("seed %d", seed)
                    .isEqualByComparingTo(BigDecimal.valueOf(made));
            for (int i = 1; i < log.size(); i++) {
                assertThat(log.get(i).started())
                        .as("seed %d: %s", seed, voyage.told())
                        .isGreaterThanOrEqualTo(log.get(i - 1).until());
            }
        }
    }

    @Test
    void keyScansGiveTheSameLogAsAllScansWhateverTheOrderOfTheReports() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Voyage voyage = voyage(new Random(seed));
            List<LogEntry> fromAll = RunMatching.log(Voyage.RULES, voyage.reports, voyage.scans, NOW);
            Collections.shuffle(voyage.reports, new Random(seed));
            assertThat(voyage.log(Voyage.LONG_AFTER))
                    .as("seed %d", seed)
                    .usingRecursiveComparison()
                    .withComparatorForType(BigDecimal::compareTo, BigDecimal.class)
                    .isEqualTo(fromAll);
        }
    }

    @Test
    void theLogCanBeBuiltOnEitherSideOfATimeAtRest() {
        int cuts = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Voyage voyage = voyage(new Random(seed));
            List<KeyScan> all = voyage.keyScans();
            long cut = Thinning.atRest(all.subList(all.size() / 2, all.size()), Voyage.RULES.model())
                    .orElse(0);
            cuts += cut > 0 ? 1 : 0;
            List<LogEntry> halves = new ArrayList<>();
            for (Span half : List.of(new Span(0, cut), new Span(cut, NOW))) {
                halves.addAll(RunMatching.log(
                        Voyage.RULES,
                        voyage.reports.stream()
                                .filter(report -> half.contains(report.started()))
                                .toList(),
                        all.stream()
                                .filter(scan -> half.contains(scan.time()) || scan.time() == cut)
                                .toList(),
                        NOW));
            }
            assertThat(halves).as("seed %d", seed).isEqualTo(voyage.log(Voyage.LONG_AFTER));
        }
        assertThat(cuts).isGreaterThan(SEEDS / 2);
    }

    private static Voyage voyage(Random random) {
        Voyage voyage = new Voyage().in(Voyage.STANDBY, 50);
        for (int run = 0; run < 5; run++) {
            if (random.nextInt(6) == 0) {
                voyage.in(Voyage.SERVICE, true, random.nextInt(1, 100)).in(Voyage.STANDBY, 20);
            }
            voyage.run(random.nextInt(1, 1500)).in(Voyage.STANDBY, random.nextInt(1, 600));
        }
        int seconds = voyage.in(Voyage.STANDBY, 50).scans.size();
        for (int outage = 0; outage < 4; outage++) {
            int from = random.nextInt(20, seconds - 20);
            voyage.outage(from, Math.min(seconds - 20, from + random.nextInt(1, random.nextBoolean() ? 40 : 1200)));
        }
        report(voyage, random);
        for (int i = 15; i < voyage.scans.size() - 15; i += random.nextInt(15, 900)) {
            KeyScan scan = voyage.scans.get(i);
            Double[] wrong = {0.0, 99_999.0, gallons(scan) + 50, null};
            voyage.scans.set(
                    i, new KeyScan(scan.time(), 6000, 0, true, scan.mode(), scan.pump(), wrong[random.nextInt(4)]));
        }
        return voyage;
    }

    /** As the orchestrator would, if one stretch of the scans reached only history, as backfill. */
    private static void report(Voyage voyage, Random random) {
        long blindFrom = random.nextInt(voyage.scans.size()) * 1000L;
        Span blind = new Span(blindFrom, blindFrom + random.nextInt(60, 2000) * 1000L);
        long started = -1;
        long last = 0;
        for (KeyScan scan : voyage.scans) {
            long second = scan.time() / 1000;
            if (blind.contains(scan.time())) {
                continue;
            }
            boolean idle = scan.idle(Voyage.RULES.model());
            if (started >= 0 && (idle || second - last > 30)) {
                LoggedEnding ending = second - last > 30 ? Voyage.unseen(last) : Voyage.stopped(second);
                voyage.reported("r" + started, started, ending);
                started = -1;
            }
            if (started < 0 && Voyage.RULES.stepIndex(scan) >= 0) {
                started = second;
            }
            last = second;
        }
    }

    private static double gallons(KeyScan scan) {
        return Objects.requireNonNull(scan.gallons());
    }
}
