package dev.permeate.poller.modbus;

import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Every host and port that this poller talks to, and the threads that they borrow. */
public final class Endpoints implements AutoCloseable {
    private static final long STACK_BYTES = 512 * 1024;
    private static final long IDLE_SECONDS = 10;

    private final Map<String, Endpoint> endpoints = new ConcurrentHashMap<>();
    private final AtomicInteger threadNumber = new AtomicInteger();
    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            0, Integer.MAX_VALUE, IDLE_SECONDS, TimeUnit.SECONDS, new SynchronousQueue<>(), this::newThread);
    private final ScanLoop loop = new ScanLoop();
    private final Clock clock;

    public Endpoints(Clock clock) {
        this.clock = clock;
    }

    /** The connection is made on first use, and ends when the last device that shares it is closed. */
    public Device open(Address address, Duration timeout) {
        Endpoint endpoint = endpoints.computeIfAbsent(
                address.endpoint(),
                unused -> new Endpoint(new Connection(address.host(), address.port(), loop), threads));
        Device device = new Device(endpoint, loop, address, timeout, new LinkCounters(clock));
        endpoint.attach(device);
        return device;
    }

    public int threads() {
        return threads.getPoolSize();
    }

    public boolean alive() {
        return loop.alive();
    }

    @Override
    public void close() {
        loop.close();
    }

    private Thread newThread(Runnable work) {
        Thread thread = new Thread(null, work, "modbus-" + threadNumber.incrementAndGet(), STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    }
}
