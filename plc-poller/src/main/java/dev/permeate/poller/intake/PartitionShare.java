package dev.permeate.poller.intake;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.poller.spool.DurableFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;

/**
 * The partitions that a poller holds. On disk it lets a poller that restarts without Kafka go on scanning.
 *
 * @param of how many partitions there are
 */
record PartitionShare(int v, String site, int of, Set<Integer> partitions) {
    private static final Logger LOG = Logger.getLogger(PartitionShare.class);
    private static final int VERSION = 1;

    static PartitionShare of(String site, int count, Set<Integer> partitions) {
        return new PartitionShare(VERSION, site, count, new TreeSet<>(partitions));
    }

    static PartitionShare none(String site) {
        return of(site, 1, Set.of());
    }

    boolean covers(Unit unit) {
        return unit.site().equals(site) && covers(unit.id());
    }

    boolean covers(String unit) {
        return partitions.contains(Kafka.partitionOf(unit, of));
    }

    PartitionShare without(Set<Integer> gone) {
        return of(
                site,
                of,
                partitions.stream()
                        .filter(partition -> !gone.contains(partition))
                        .collect(Collectors.toSet()));
    }

    void save(Path file) {
        try {
            DurableFiles.replace(file, Json.write(this));
        } catch (IOException e) {
            LOG.warnf("Cannot write %s, so a restart without Kafka may scan the wrong units: %s", file, e.getMessage());
        }
    }

    static PartitionShare load(Path file, String site) {
        try {
            if (Files.exists(file)) {
                PartitionShare saved = Json.read(Files.readAllBytes(file), PartitionShare.class);
                if (saved.v == VERSION && saved.site.equals(site) && saved.of > 0) {
                    return saved;
                }
            }
        } catch (IOException | UnreadableMessageException e) {
            LOG.warnf("Cannot read %s, so scanning waits for Kafka: %s", file, e.getMessage());
        }
        return none(site);
    }
}
