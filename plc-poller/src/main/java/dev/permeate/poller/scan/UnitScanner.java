package dev.permeate.poller.scan;

import dev.permeate.contracts.expression.Derivation;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.poller.driver.ConnectionTurn;
import dev.permeate.poller.driver.DataValues;
import dev.permeate.poller.driver.ReadResult;
import dev.permeate.poller.driver.StepwiseRead;
import dev.permeate.poller.driver.TagGroup;
import dev.permeate.poller.endpoint.Device;
import dev.permeate.poller.endpoint.QueuedWork;
import dev.permeate.poller.endpoint.RequestPriority;
import dev.permeate.poller.time.Moment;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Scans one unit on its schedule and keeps its link's state. While the link is down it gives a snapshot each period
 * with every tag of the PLC bad, and a {@link Prober} looks for the unit's return.
 */
public final class UnitScanner {
    private static final Logger LOG = Logger.getLogger(UnitScanner.class);

    /** Long enough for a PLC to have run its program over what was written. */
    private static final Duration AFTER_WRITE = Duration.ofMillis(50);

    /** How far a snapshot's time may be put forward, to keep it after the one before. */
    private static final Duration MOST_AHEAD = Duration.ofMillis(500);

    private final Unit unit;
    private final Device device;
    private final TagGroup tags;
    private final Map<String, Status> allBad;
    private final ScanContext context;

    private volatile Link link = Link.UNKNOWN;
    private volatile boolean stopped;
    private volatile String whyDown = "";
    private volatile @Nullable Scan scan;
    private volatile @Nullable Prober prober;
    private boolean scanAgain;
    private long lastTick = System.nanoTime();
    private long awakeSince = lastTick;
    private Link journalled = Link.UNKNOWN;
    private @Nullable String shownEndpoint;
    private long lastMillis;
    private long scans;
    private long overruns;

    /** @param lastMillis the time of the unit's last snapshot */
    UnitScanner(Unit unit, Device device, ScannedTags scanned, ScanContext context, long lastMillis) {
        this.unit = unit;
        this.device = device;
        this.tags = device.driver().prepareRead(unit.profile(), scanned.toRead());
        this.allBad = scanned.allBad();
        this.context = context;
        this.lastMillis = lastMillis;
    }

    public Unit unit() {
        return unit;
    }

    public Device device() {
        return device;
    }

    /** Adds the unit's inputs and derived tags to what was read from its PLC. */
    public void complete(DataValues values) {
        values.complete(unit, context.inputs(), context.clock());
    }

    /** Why the link is down; null unless it is. */
    public @Nullable String whyDown() {
        return link == Link.DOWN ? whyDown : null;
    }

    /** The unit has gone to another poller, or its entry in the fleet file has changed. */
    public boolean stopped() {
        return stopped;
    }

    /** Ends the scanning, and returns the time of its last snapshot. */
    synchronized long stop() {
        stopped = true;
        scan = null;
        device.close();
        return lastMillis;
    }

    /** Replaces a stopped scanner after an edit of the fleet file. A link to the same PLC is not journalled anew. */
    synchronized void takeOverFrom(UnitScanner old) {
        synchronized (old) {
            journalled = old.device.address().isSamePlcAs(device.address()) ? old.journalled : Link.UNKNOWN;
        }
    }

    /** A scan period has passed. */
    synchronized void tick() {
        if (stopped) {
            return;
        }
        long now = System.nanoTime();
        // Time for which this process stood still says nothing about the PLC.
        if (now - lastTick > unit.scan().plus(unit.timeout()).toNanos()) {
            awakeSince = now;
        }
        lastTick = now;
        if (scan != null) {
            overruns++;
            context.overruns().increment();
            long silence = Math.min(now - scan.queued, device.counters().silence(now));
            if (Math.min(silence, now - awakeSince) >= 2 * unit.timeout().toNanos() && link != Link.DOWN) {
                linkLost("no answer for two timeouts");
                return;
            }
        }
        if (link == Link.DOWN) {
            reportDown();
        } else if (scan == null) {
            begin();
        }
    }

    /** Adds a scan, so that people see the effect of a write without waiting for the period. */
    public void scanSoon() {
        context.timers().after(AFTER_WRITE, this::scanNow);
    }

    private synchronized void scanNow() {
        if (scan != null) {
            scanAgain = true;
        } else if (!stopped && link != Link.DOWN) {
            begin();
        }
    }

    synchronized void sendDiagnostics() {
        if (!stopped) {
            context.sink().send(device.counters().diagnostics(unit.id(), context.poller(), link, scans, overruns));
        }
    }

    private void begin() {
        scanAgain = false;
        scan = new Scan();
        device.enqueue(RequestPriority.SCAN, scan);
    }

    /**
     * For a unit whose link is down and is seldom probed: probes it now, and returns whether a read for this command is worth
     * queueing behind that.
     */
    public synchronized boolean probeForCommand(String command) {
        Prober current = prober;
        return link == Link.DOWN && current != null && current.probeForCommand(command);
    }

    boolean isProbedBy(Prober asking) {
        return !stopped && prober == asking;
    }

    synchronized void probedForCommand(ReadResult result) {
        if (result instanceof ReadResult.Unanswered unanswered) {
            whyDown = unanswered.error();
        } else if (!stopped) {
            resume();
        }
    }

    /** The link is up before there is a snapshot to show it. */
    private void resume() {
        setLink(Link.UP, null, stamp(context.clock().millis()));
        begin();
    }

    synchronized void probed(ReadResult result) {
        if (result instanceof ReadResult.Unanswered unanswered) {
            whyDown = unanswered.error();
        } else if (!stopped) {
            begin();
        }
    }

    private synchronized void finish(Scan finished) {
        if (scan != finished) {
            return;
        }
        ReadResult result = Objects.requireNonNull(finished.read).result();
        if (result instanceof ReadResult.Unanswered unanswered) {
            linkLost(unanswered.error());
            return;
        }
        scan = null;
        scans++;
        context.scanTime().record(System.nanoTime() - finished.queued, TimeUnit.NANOSECONDS);
        if (result.error() != null) {
            context.failures().increment();
        }
        long began = Objects.requireNonNull(finished.began).on(context.clock()).toEpochMilli();
        // A slow first scan is older than the snapshots that reported the link down meanwhile, and cannot follow them.
        if (link == Link.DOWN && lastMillis - began > MOST_AHEAD.toMillis()) {
            resume();
            return;
        }
        Instant time = stamp(began);
        context.sink().send(finished.values.snapshot(unit.id(), time, result.error()));
        setLink(Link.UP, null, time);
        showEndpoint();
        if (scanAgain) {
            begin();
        }
    }

    /** A change of endpoint need not interrupt the link, and should show all the same. */
    private void showEndpoint() {
        String endpoint = device.counters().endpoint();
        if (endpoint != null && !endpoint.equals(shownEndpoint)) {
            LOG.infof("%s: uses %s", unit.id(), endpoint);
            shownEndpoint = endpoint;
            sendDiagnostics();
        }
    }

    private void linkLost(String reason) {
        scan = null;
        whyDown = reason;
        // A unit that answers its probes and fails its scans is reported once a period, like any other.
        if (link != Link.DOWN) {
            setLink(Link.DOWN, reason, reportDown());
        }
        Prober next = new Prober(this, tags, context.timers());
        prober = next;
        next.schedule();
    }

    private Instant reportDown() {
        scans++;
        context.failures().increment();
        Instant time = stamp(context.clock().millis());
        Map<String, Object> values = Map.of();
        Map<String, Status> bad = allBad;
        if (!unit.inputs().isEmpty()) {
            values = new LinkedHashMap<>();
            bad = new LinkedHashMap<>(allBad);
            context.inputs().fill(unit, values, bad);
            Derivation.apply(unit.profile(), unit.parameters(), values, bad);
        }
        Prober current = prober;
        Boolean seldom = (current != null && current.asksSeldom()) ? true : null;
        context.sink()
                .send(new Snapshot(
                        Message.VERSION, unit.id(), time, Link.DOWN, values, bad, Map.of(), whyDown, seldom));
        return time;
    }

    /** A snapshot is identified by its unit and time, so times increase, unless the clock has been set well back. */
    private Instant stamp(long millis) {
        lastMillis = lastMillis - millis > MOST_AHEAD.toMillis() ? millis : Math.max(millis, lastMillis + 1);
        return Instant.ofEpochMilli(lastMillis);
    }

    private void setLink(Link to, @Nullable String reason, Instant time) {
        if (link == to) {
            return;
        }
        link = to;
        prober = null;
        device.markDown(to == Link.DOWN);
        if (journalled != to) {
            journal(to, reason, time);
        }
        sendDiagnostics();
    }

    private void journal(Link to, @Nullable String reason, Instant time) {
        String message = "The link is " + to.text() + (reason == null ? "" : ": " + reason);
        LOG.logf(
                journalled == Link.UNKNOWN && to == Link.UP ? Logger.Level.DEBUG : Logger.Level.INFO,
                "%s: %s",
                unit.id(),
                message);
        journalled = to;
        String id = unit.id() + "/link/" + time.toEpochMilli();
        context.sink()
                .send(Event.of(id, unit.id(), time, Event.SYSTEM, message, new EventDetails.LinkChange(to, reason)));
    }

    /** One scan. It takes a turn at the connection for each request, and ends early if it is no longer the current one. */
    private final class Scan implements QueuedWork {
        private final long queued = System.nanoTime();
        private final DataValues values = new DataValues();
        private @Nullable Moment began;
        private @Nullable StepwiseRead read;

        @Override
        public void take(ConnectionTurn turn) {
            if (scan != this) {
                turn.finish(() -> false);
                return;
            }
            if (read == null) {
                began = Moment.now(context.clock());
                read = tags.read(values, unit.timeout());
            }
            read.scanStep(turn);
        }

        @Override
        public void finished() {
            complete(values);
            finish(this);
        }
    }
}
