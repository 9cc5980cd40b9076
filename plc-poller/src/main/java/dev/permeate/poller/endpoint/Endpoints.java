package dev.permeate.poller.endpoint;

import dev.permeate.poller.driver.DeviceAddress;
import dev.permeate.poller.driver.LinkCounters;
import dev.permeate.poller.driver.Protocols;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** The queue of every endpoint that this poller talks to, and the threads that their work borrows. */
public final class Endpoints {
    private static final long STACK_BYTES = 512 * 1024;
    private static final long IDLE_SECONDS = 10;

    private final Map<String, EndpointQueue> queues = new ConcurrentHashMap<>();
    private final AtomicInteger threadNumber = new AtomicInteger();
    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            0, Integer.MAX_VALUE, IDLE_SECONDS, TimeUnit.SECONDS, new SynchronousQueue<>(), this::newThread);
    private final Protocols protocols;
    private final Clock clock;

    public Endpoints(Protocols protocols, Clock clock) {
        this.protocols = protocols;
        this.clock = clock;
    }

    public Protocols protocols() {
        return protocols;
    }

    /** The connection is made on first use, and ends when the last device that shares it is closed. */
    public Device open(DeviceAddress address, Duration timeout) {
        EndpointQueue queue = queues.computeIfAbsent(address.endpoint(), unused -> new EndpointQueue(threads));
        LinkCounters counters = new LinkCounters(clock);
        Device device = new Device(
                queue, address, protocols.of(address.protocol()).open(address, timeout, counters), timeout, counters);
        queue.devices.add(device);
        return device;
    }

    public int threads() {
        return threads.getPoolSize();
    }

    private Thread newThread(Runnable work) {
        Thread thread = new Thread(null, work, "plc-" + threadNumber.incrementAndGet(), STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    }
}
