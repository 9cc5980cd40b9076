package dev.permeate.launcher.process;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Starts children, restarts those that exit, and stops them all. A child that is only slow is never restarted. */
public final class Supervisor implements AutoCloseable {
    private static final Duration TICK = Duration.ofMillis(100);
    private static final Duration STOP_GRACE = Duration.ofSeconds(20);
    private static final Duration ORPHAN_GRACE = Duration.ofSeconds(4);
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final int START_ATTEMPTS = 3;
    private static final long LOG_LIMIT = 10L << 20;

    private final RunFolder run;
    private final Path logs;
    private final PrintWriter notices;
    private final Watchdog watchdog;
    private final Map<String, Child> children = new LinkedHashMap<>();
    private final Set<String> neverReady = new HashSet<>();
    private final Map<String, String> remedies = new HashMap<>();
    private final Set<String> probed = new HashSet<>();
    private final CountDownLatch stopped = new CountDownLatch(1);
    private @Nullable String failure;
    private String lastTrouble = "";
    private boolean closed;

    public Supervisor(RunFolder run, Path logs, PrintWriter notices) throws IOException {
        this.run = run;
        this.logs = Files.createDirectories(logs);
        this.notices = notices;
        this.watchdog = new Watchdog();
        Thread thread = new Thread(this::supervise, "supervisor");
        thread.setDaemon(true);
        thread.start();
    }

    /** Starts a child that the stack cannot do without: {@link #awaitReady} fails if it keeps dying. */
    public synchronized void require(ChildSpec launch) throws IOException {
        neverReady.add(launch.name());
        add(launch);
    }

    /** @param remedy what to tell the user if it does keep dying */
    public synchronized void require(ChildSpec launch, String remedy) throws IOException {
        remedies.put(launch.name(), " " + remedy);
        require(launch);
    }

    public synchronized void add(ChildSpec launch) throws IOException {
        if (closed) {
            return;
        }
        Child child = new Child(launch, new LogFile(logOf(launch.name()), LOG_LIMIT));
        if (children.putIfAbsent(launch.name(), child) != null) {
            throw new CommandException("There is already a child named " + launch.name() + ".");
        }
        run.write(launch.name() + ".address", launch.address() + "\n");
        start(child);
    }

    /** Waits for the required children whose names match. False if the stack was stopped first. */
    public boolean awaitReady(Predicate<String> names) throws InterruptedException {
        long remindAt = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            List<Child> waiting = waitingFor(names);
            if (waiting.isEmpty()) {
                return !isClosed();
            }
            if (System.nanoTime() - remindAt >= 0) {
                remindAt += PATIENCE.toNanos();
                waiting.forEach(child -> notices.println("Still waiting for "
                        + child.launch().name() + "; see " + child.log().path()));
            }
            waiting.forEach(this::probe);
            Thread.sleep(2 * TICK.toMillis());
        }
    }

    /** Whether the child is running, and has been ready since it last started. */
    public boolean isReady(String name) {
        Child child;
        synchronized (this) {
            probed.add(name);
            child = children.get(name);
        }
        return child != null && probe(child);
    }

    /** Why a child that {@link #isReady} is asked about keeps dying. It is restarted all the same, and with no notice. */
    public synchronized Optional<String> failure(String name) {
        return Optional.ofNullable(children.get(name))
                .filter(child -> child.deaths() >= START_ATTEMPTS)
                .map(Supervisor::whyItCannotStart);
    }

    /** Asks a service to end and leaves it down, or lets it start again. */
    public synchronized void keepDown(String name, boolean down) {
        Optional.ofNullable(children.get(name)).ifPresent(child -> child.keepDown(down));
    }

    public Path logOf(String name) {
        return logs.resolve(name + ".log");
    }

    public void awaitStop() throws InterruptedException {
        stopped.await();
    }

    /** Stops the services, then the servers that they use. */
    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try {
            watchdog.watch(children.values(), STOP_GRACE);
            watchdog.stopAll();
            for (String name : children.keySet()) {
                run.remove(name + ".pid");
                run.remove(name + ".address");
            }
        } catch (IOException e) {
            notices.println("Could not stop in good order: " + CommandException.reason(e) + ".");
        } finally {
            children.values().forEach(Child::kill);
            stopped.countDown();
        }
    }

    public synchronized boolean isClosed() {
        return closed;
    }

    private synchronized List<Child> waitingFor(Predicate<String> names) {
        if (failure != null) {
            throw new CommandException(failure);
        }
        return children.values().stream()
                .filter(child -> !closed && neverReady.contains(child.launch().name()))
                .filter(child -> names.test(child.launch().name()))
                .toList();
    }

    /** A probe can take seconds, so it runs outside the lock. */
    private boolean probe(Child child) {
        Optional<Long> pid;
        synchronized (this) {
            pid = child.pid();
            if (pid.isEmpty() || child.wasReady()) {
                return pid.isPresent();
            }
        }
        boolean ready = child.launch().probe().isReady(pid.get());
        synchronized (this) {
            if (ready && child.pid().equals(pid)) {
                child.markReady();
                neverReady.remove(child.launch().name());
            }
            return child.wasReady();
        }
    }

    private void supervise() {
        try {
            while (!stopped.await(TICK.toMillis(), TimeUnit.MILLISECONDS)) {
                tick();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void tick() {
        if (closed) {
            return;
        }
        for (Child child : children.values()) {
            try {
                tend(child);
            } catch (IOException e) {
                // A full disk must neither end supervision nor flood the terminal.
                String trouble = "Trouble supervising: " + CommandException.reason(e) + ".";
                if (!trouble.equals(lastTrouble)) {
                    notices.println(trouble);
                }
                lastTrouble = trouble;
            }
        }
    }

    private void tend(Child child) throws IOException {
        String name = child.launch().name();
        boolean died = child.noticeDeath();
        if (died) {
            report(child);
        }
        if (died || !watchdog.isAlive()) {
            watchdog.watch(children.values(), ORPHAN_GRACE);
        }
        if (child.isDue() && run.isHeld(name)) {
            run.remove(name + ".pid");
        } else if (child.isDue() && failure == null) {
            start(child);
        }
        run.takeNotice(name).ifPresent(notices::println);
        child.log().rotateIfFull();
    }

    private void report(Child child) {
        String name = child.launch().name();
        boolean failing = child.deaths() >= START_ATTEMPTS;
        if (neverReady.contains(name)) {
            if (failing && failure == null) {
                failure = whyItCannotStart(child) + remedies.getOrDefault(name, "");
            }
        } else if (!child.isKeptDown() && !(failing && probed.contains(name))) {
            String next = run.isHeld(name) ? "it is held down" : "restarting it";
            notices.println(name + " ended with status " + child.lastStatus() + "; " + next + ".");
        }
    }

    private static String whyItCannotStart(Child child) {
        return child.launch().name() + " cannot start: " + child.causeOfDeath() + " (more in "
                + child.log().path() + ").";
    }

    private void start(Child child) throws IOException {
        long pid = child.spawn();
        try {
            watchdog.watch(children.values(), ORPHAN_GRACE);
            run.notePid(child.launch().name(), pid);
        } finally {
            child.release();
        }
    }
}
