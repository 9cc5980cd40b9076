package dev.permeate.poller.endpoint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.poller.MapProtocol;
import dev.permeate.poller.driver.LinkCounters;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

class EndpointQueueTest {
    private final Deque<Runnable> threads = new ArrayDeque<>();
    private final MapProtocol driver = new MapProtocol();
    private final Device device = new Device(
            new EndpointQueue(threads::add),
            new MapProtocol.Url("plc"),
            driver,
            Duration.ZERO,
            new LinkCounters(Clock.systemUTC()));
    private final List<String> steps = new ArrayList<>();

    private void runThreads() {
        while (!threads.isEmpty()) {
            assertThat(threads).hasSize(1);
            threads.remove().run();
        }
    }

    private BooleanSupplier job(String name, int count) {
        AtomicInteger left = new AtomicInteger(count);
        return () -> {
            device.counters().count(System.nanoTime(), true, null);
            return steps.add(name) && left.decrementAndGet() > 0;
        };
    }

    /** Scans of two blocks, each followed at once by the next, so that the connection is never idle. */
    private void scanBackToBack(String name, int scans) {
        BooleanSupplier scan = job(name, 2);
        device.submit(RequestPriority.SCAN, () -> {
            boolean more = scan.getAsBoolean();
            if (!more && scans > 1) {
                scanBackToBack(name, scans - 1);
            }
            return more;
        });
    }

    @Test
    void releasesGoFirstThenWritesThenACommandsReadsThenScansThenReadsOnDemand() {
        device.submit(RequestPriority.SCAN, () -> false);
        device.submit(RequestPriority.SCAN, job("scan a", 2));
        device.submit(RequestPriority.SCAN, job("scan b", 2));
        device.submit(RequestPriority.READ_ON_DEMAND, job("demand", 1));
        device.submit(RequestPriority.COMMAND_READ, job("read", 2));
        device.submit(RequestPriority.WRITE, job("write", 1));
        device.submit(RequestPriority.RELEASE, job("release", 1));

        runThreads();

        assertThat(steps)
                .containsExactly("release", "write", "read", "read", "scan a", "scan b", "scan a", "scan b", "demand");
    }

    @Test
    void readsOnDemandGetThreeRequestsForEachRoundOfScansAndFinishOneByOne() {
        scanBackToBack("a", 3);
        scanBackToBack("b", 3);
        device.submit(RequestPriority.READ_ON_DEMAND, job("1", 2));
        device.submit(RequestPriority.READ_ON_DEMAND, job("2", 5));

        runThreads();

        assertThat(String.join("", steps)).isEqualTo("abab112abab222abab2");
    }

    @Test
    void readsThatHaveExpiredDoNotUseUpThoseRequests() {
        scanBackToBack("a", 2);
        device.submit(RequestPriority.READ_ON_DEMAND, () -> false);
        device.submit(RequestPriority.READ_ON_DEMAND, () -> false);
        device.submit(RequestPriority.READ_ON_DEMAND, job("1", 3));

        runThreads();

        assertThat(String.join("", steps)).isEqualTo("aa111aa");
    }

    @Test
    void aWriteGoesBetweenTheBlocksOfAScan() {
        BooleanSupplier scan = job("block", 2);
        device.submit(RequestPriority.SCAN, () -> {
            if (steps.isEmpty()) {
                device.submit(RequestPriority.WRITE, job("write", 1));
            }
            return scan.getAsBoolean();
        });

        runThreads();

        assertThat(steps).containsExactly("block", "write", "block");
    }

    @Test
    void aJobThatThrowsDoesNotStopTheNext() {
        device.submit(RequestPriority.WRITE, () -> {
            throw new IllegalStateException("expected by the test");
        });
        device.submit(RequestPriority.SCAN, job("scan", 1));

        runThreads();

        assertThat(steps).containsExactly("scan");
        assertThat(driver.requests).containsExactly("disconnect");
    }

    @Test
    void workThatThrowsAsItTakesItsTurnDoesNotStopTheNext() {
        device.submit(RequestPriority.WRITE, job("write", 1));
        device.enqueue(RequestPriority.SCAN, turn -> {
            throw new IllegalStateException("expected by the test");
        });
        device.submit(RequestPriority.SCAN, job("scan", 1));

        runThreads();

        assertThat(steps).containsExactly("write", "scan");
    }
}
