package dev.permeate.poller.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.poller.modbus.Job.Lane;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class EndpointTest {
    private final Deque<Runnable> threads = new ArrayDeque<>();
    private final Endpoint endpoint = new Endpoint(new Connection("plc.example", 502, null), threads::add);
    private final List<String> steps = new ArrayList<>();

    private void runThreads() {
        while (!threads.isEmpty()) {
            assertThat(threads).hasSize(1);
            threads.remove().run();
        }
    }

    private Job job(String name, int count) {
        AtomicInteger left = new AtomicInteger(count);
        return () -> steps.add(name) && left.decrementAndGet() > 0;
    }

    @Test
    void releasesGoFirstThenWritesAndReadsTakeTurnsWithScans() {
        endpoint.submit(Lane.SCAN, () -> false);
        endpoint.submit(Lane.SCAN, job("scan a", 2));
        endpoint.submit(Lane.SCAN, job("scan b", 2));
        endpoint.submit(Lane.READ, job("read", 2));
        endpoint.submit(Lane.WRITE, job("write", 1));
        endpoint.submit(Lane.RELEASE, job("release", 1));

        runThreads();

        assertThat(steps).containsExactly("release", "write", "read", "scan a", "read", "scan b", "scan a", "scan b");
    }

    @Test
    void aWriteGoesBetweenTheBlocksOfAScan() {
        Job scan = job("block", 2);
        endpoint.submit(Lane.SCAN, () -> {
            if (steps.isEmpty()) {
                endpoint.submit(Lane.WRITE, job("write", 1));
            }
            return scan.step();
        });

        runThreads();

        assertThat(steps).containsExactly("block", "write", "block");
    }

    @Test
    void aJobThatThrowsDoesNotStopTheNext() {
        endpoint.submit(Lane.WRITE, () -> {
            throw new IllegalStateException("expected by the test");
        });
        endpoint.submit(Lane.SCAN, job("scan", 1));

        runThreads();

        assertThat(steps).containsExactly("scan");
    }
}
