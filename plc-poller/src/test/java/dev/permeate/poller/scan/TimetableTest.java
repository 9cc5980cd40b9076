package dev.permeate.poller.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TimetableTest {
    private static final Duration SECOND = Duration.ofSeconds(1);

    private final Timetable timetable = new Timetable(Duration.ofMillis(20));

    @Test
    void aFleetFillsEverySlotEvenlyAndEachSlotHasOnePartition() {
        Map<Duration, List<Integer>> slots = IntStream.range(0, 1200)
                .mapToObj(n -> n % 12)
                .collect(Collectors.groupingBy(partition -> timetable.place(partition, 12, SECOND)));

        assertThat(slots.values()).hasSize(50).allSatisfy(partitions -> {
            assertThat(partitions).hasSizeBetween(18, 27);
            assertThat(Set.copyOf(partitions)).hasSize(1);
        });
    }

    @Test
    void onePartitionOfManyIsStillSpread() {
        assertThat(IntStream.range(0, 100)
                        .mapToObj(n -> timetable.place(203, 240, SECOND))
                        .distinct())
                .hasSize(2);
    }

    @Test
    void everyMomentLiesWithinItsPeriod() {
        for (long millis : new long[] {10, 20, 30, 250, 990, 1000, 86_400_000}) {
            Duration period = Duration.ofMillis(millis);
            for (int n = 0; n < 200; n++) {
                assertThat(timetable.place(n % 12, 12, period)).isBetween(Duration.ZERO, period.minusNanos(1));
            }
        }
    }
}
