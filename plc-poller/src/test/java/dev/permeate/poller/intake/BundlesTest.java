package dev.permeate.poller.intake;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.poller.Drivers;
import dev.permeate.poller.Rig;
import dev.permeate.poller.driver.Protocols;
import java.time.Clock;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class BundlesTest {
    private static final int PARTITIONS = 12;
    private static final int MOST_ROUNDS = 4;

    @AutoClose
    private final Protocols protocol = Drivers.protocols(Clock.systemUTC(), Rig.SURROUNDINGS);

    private static Unit unit(int number, String host) {
        return new Unit("u" + number, "", host, 502, number, Rig.PROFILE, "default", Rig.BRIEF, Rig.BRIEF, Map.of());
    }

    @Test
    void unitsWithHostsOfTheirOwnTieNoPartitionsTogether() {
        List<Unit> units = IntStream.range(0, 50)
                .mapToObj(n -> unit(n, "plc" + n + ".example"))
                .toList();

        assertThat(Bundles.of(units, PARTITIONS, protocol).allSingle()).isTrue();
    }

    @Test
    void aNewPollerGetsAnEvenShareOnceTheOldOneHasLetGo() {
        Bundles bundles = new Bundles(List.of(Set.of(0, 1), Set.of(2), Set.of(3)));

        Map<String, Set<Integer>> first = bundles.assign(Map.of("old", Set.of(0, 1, 2, 3), "new", Set.of()));

        assertThat(first).isEqualTo(Map.of("old", Set.of(2, 3), "new", Set.of()));
        assertThat(bundles.assign(first)).isEqualTo(Map.of("old", Set.of(2, 3), "new", Set.of(0, 1)));
    }

    @Test
    void fromAnyStartEachHostAndPortEndsWithOnePollerAndNoPartitionChangesHandsInOneRound() {
        Random random = new Random(1);
        for (int trial = 0; trial < 500; trial++) {
            List<Unit> units = IntStream.range(0, random.nextInt(16))
                    .mapToObj(n -> unit(n, (random.nextBoolean() ? "plc" : "PLC") + random.nextInt(8) + ".example"))
                    .toList();

            Map<Integer, String> holders = holders(settle(Bundles.of(units, PARTITIONS, protocol), anyStart(random)));

            assertThat(holders).hasSize(PARTITIONS);
            assertThat(units.stream()
                            .collect(Collectors.groupingBy(
                                    unit -> protocol.addressOf(unit).endpoint(),
                                    Collectors.mapping(
                                            unit -> holders.get(Kafka.partitionOf(unit.id(), PARTITIONS)),
                                            Collectors.toSet()))))
                    .allSatisfy((host, pollers) -> assertThat(pollers).hasSize(1));
        }
    }

    /** From one to five pollers, with some partitions held by none. */
    private static Map<String, Set<Integer>> anyStart(Random random) {
        int pollers = 1 + random.nextInt(5);
        Map<String, Set<Integer>> held = new HashMap<>();
        IntStream.range(0, pollers).forEach(n -> held.put("poller-" + n, new HashSet<>()));
        for (int partition = 0; partition < PARTITIONS; partition++) {
            held.getOrDefault("poller-" + random.nextInt(pollers + 1), new HashSet<>())
                    .add(partition);
        }
        return held;
    }

    /** As in Kafka, another round follows only if a poller had to give something up. */
    private static Map<String, Set<Integer>> settle(Bundles bundles, Map<String, Set<Integer>> start) {
        Map<String, Set<Integer>> held = start;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Map<Integer, String> before = holders(held);
            held = bundles.assign(held);
            Map<Integer, String> after = holders(held);
            before.forEach(
                    (partition, poller) -> assertThat(after.get(partition)).isIn(poller, null));
            if (after.keySet().containsAll(before.keySet())) {
                return held;
            }
        }
        throw new AssertionError(bundles + " did not settle from " + start);
    }

    private static Map<Integer, String> holders(Map<String, Set<Integer>> held) {
        Map<Integer, String> holders = new HashMap<>();
        held.forEach((poller, partitions) -> partitions.forEach(
                partition -> assertThat(holders.put(partition, poller)).isNull()));
        return holders;
    }
}
