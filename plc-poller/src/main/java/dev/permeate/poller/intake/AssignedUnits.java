package dev.permeate.poller.intake;

import dev.permeate.bus.kafka.Lease;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.poller.scan.Scanners;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/**
 * Which units are this poller's. It scans the units of the partitions that it was last assigned, with or without Kafka.
 * It writes to them only while its lease shows that they are still its own.
 */
public final class AssignedUnits {
    private static final Logger LOG = Logger.getLogger(AssignedUnits.class);

    private final Lease lease = new Lease(System::nanoTime);
    private final String site;
    private final Path file;
    private final Supplier<Fleet> fleet;
    private final Scanners scanners;
    private PartitionShare scanned;
    private volatile PartitionShare assigned;
    private volatile boolean joined;
    private volatile boolean closed;

    public AssignedUnits(String site, Path file, Supplier<Fleet> fleet, Scanners scanners) {
        this.site = site;
        this.file = file;
        this.fleet = fleet;
        this.scanners = scanners;
        this.scanned = PartitionShare.none(site);
        this.assigned = scanned;
    }

    String site() {
        return site;
    }

    Fleet fleet() {
        return fleet.get();
    }

    Lease lease() {
        return lease;
    }

    public boolean mayWrite(String unit) {
        return !closed && assigned.covers(unit) && lease.held() && scanners.of(unit) != null;
    }

    boolean scans(String unit) {
        return scanners.of(unit) != null;
    }

    /** Whether the group has told it its share, at least once. */
    public boolean joined() {
        return joined;
    }

    boolean closed() {
        return closed;
    }

    /** Scans the share that the last process saved, unless the group has assigned one meanwhile. */
    public synchronized void resumeRemembered() {
        if (!joined && scanned.partitions().isEmpty()) {
            scanned = PartitionShare.load(file, site);
            refresh();
            if (scanners.units() > 0) {
                LOG.infof(
                        "No word from Kafka yet: scanning the %d units held before, and writing to none",
                        scanners.units());
            }
        }
    }

    synchronized void assign(int count, Set<Integer> partitions) {
        assigned = PartitionShare.of(site, count, partitions);
        boolean changed = !joined || !assigned.equals(scanned);
        scanned = assigned;
        refresh();
        joined = true;
        if (changed && !closed) {
            assigned.save(file);
            LOG.infof("Scanning %d units of site %s, in partitions %s", scanners.units(), site, assigned.partitions());
        }
    }

    /** Forbids writes to the units of these partitions, and returns a test for those units. Scanning goes on. */
    synchronized Predicate<String> withdraw(Set<Integer> partitions) {
        PartitionShare gone = PartitionShare.of(site, assigned.of(), partitions);
        assigned = assigned.without(partitions);
        return gone::covers;
    }

    /** Follows a change of the share or of the fleet file. */
    public synchronized void refresh() {
        if (!closed) {
            scanners.scan(
                    fleet.get().units().values().stream()
                            .filter(scanned::covers)
                            .toList(),
                    scanned.of());
        }
    }

    /** From now on nothing is written but releases, and no request is taken. */
    public synchronized void close() {
        closed = true;
    }
}
