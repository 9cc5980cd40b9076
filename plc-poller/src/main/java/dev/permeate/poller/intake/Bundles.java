package dev.permeate.poller.intake;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.poller.driver.Protocols;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The request partitions, in the bundles that must go to one poller. Units at one endpoint share a connection,
 * so their partitions are in one bundle.
 *
 * @param all the largest first
 */
record Bundles(List<Set<Integer>> all) {
    /** @param units those of one site */
    static Bundles of(Collection<Unit> units, int partitions, Protocols protocols) {
        Map<Integer, Set<Integer>> bundleOf = new HashMap<>();
        IntStream.range(0, partitions).forEach(partition -> bundleOf.put(partition, Set.of(partition)));
        Map<String, Set<Integer>> byEndpoint = units.stream()
                .collect(Collectors.groupingBy(
                        unit -> protocols.addressOf(unit).endpoint(),
                        Collectors.mapping(unit -> Kafka.partitionOf(unit.id(), partitions), Collectors.toSet())));
        for (Set<Integer> together : byEndpoint.values()) {
            Set<Integer> merged = new TreeSet<>();
            together.forEach(partition -> merged.addAll(bundleOf.getOrDefault(partition, Set.of())));
            merged.forEach(partition -> bundleOf.put(partition, merged));
        }
        return new Bundles(bundleOf.values().stream()
                .distinct()
                .sorted(Comparator.<Set<Integer>>comparingInt(bundle -> -bundle.size())
                        .thenComparing(bundle -> Collections.min(bundle)))
                .toList());
    }

    boolean allSingle() {
        return all.stream().allMatch(bundle -> bundle.size() == 1);
    }

    /**
     * One round of a cooperative rebalance. A poller gains nothing of a bundle while another holds any of it: the other
     * gives that up in this round, and then asks for the next.
     *
     * @param held the partitions that each poller has now
     */
    Map<String, Set<Integer>> assign(Map<String, Set<Integer>> held) {
        Map<String, Set<Integer>> next = new HashMap<>();
        share(held).forEach((poller, bundles) -> {
            Set<Integer> own = held.getOrDefault(poller, Set.of());
            Set<Integer> others = held.entrySet().stream()
                    .filter(other -> !other.getKey().equals(poller))
                    .flatMap(other -> other.getValue().stream())
                    .collect(Collectors.toSet());
            Set<Integer> partitions = new TreeSet<>();
            for (Set<Integer> bundle : bundles) {
                boolean free = Collections.disjoint(bundle, others);
                bundle.stream()
                        .filter(partition -> free || (own.contains(partition) && !others.contains(partition)))
                        .forEach(partitions::add);
            }
            next.put(poller, partitions);
        });
        return next;
    }

    /** A bundle stays with the poller that holds most of it, unless moving it makes the shares more even. */
    private Map<String, List<Set<Integer>>> share(Map<String, Set<Integer>> held) {
        SortedMap<String, List<Set<Integer>>> shares = new TreeMap<>();
        held.keySet().forEach(poller -> shares.put(poller, new ArrayList<>()));
        List<Set<Integer>> unheld = new ArrayList<>();
        for (Set<Integer> bundle : all) {
            List<Set<Integer>> home = unheld;
            long most = 0;
            for (Map.Entry<String, List<Set<Integer>>> share : shares.entrySet()) {
                long part = held.getOrDefault(share.getKey(), Set.of()).stream()
                        .filter(bundle::contains)
                        .count();
                if (part > most) {
                    most = part;
                    home = share.getValue();
                }
            }
            home.add(bundle);
        }
        unheld.forEach(bundle -> lightest(shares.values()).add(bundle));
        boolean moved = true;
        while (moved) {
            moved = moveOne(shares.values());
        }
        return shares;
    }

    private static boolean moveOne(Collection<List<Set<Integer>>> shares) {
        List<Set<Integer>> lightest = lightest(shares);
        for (List<Set<Integer>> share : shares) {
            int excess = weight(share) - weight(lightest);
            for (Set<Integer> bundle : share) {
                if (bundle.size() < excess) {
                    return share.remove(bundle) && lightest.add(bundle);
                }
            }
        }
        return false;
    }

    private static List<Set<Integer>> lightest(Collection<List<Set<Integer>>> shares) {
        return Collections.min(shares, Comparator.comparingInt(Bundles::weight));
    }

    private static int weight(List<Set<Integer>> share) {
        return share.stream().mapToInt(Set::size).sum();
    }
}
