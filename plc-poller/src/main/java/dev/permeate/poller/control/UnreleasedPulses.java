package dev.permeate.poller.control;

import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.poller.driver.DeviceAddress;
import dev.permeate.poller.endpoint.Device;
import dev.permeate.poller.endpoint.Endpoints;
import dev.permeate.poller.scan.Scanners;
import dev.permeate.poller.scan.UnitScanner;
import dev.permeate.poller.time.Timers;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Every pulse that this poller is making or has to release. Each is on disk before its first write. */
final class UnreleasedPulses {
    static final RequestResult CALLED_OFF = RequestResult.notSent("the pulse was called off before it began");

    private static final Logger LOG = Logger.getLogger(UnreleasedPulses.class);
    private static final int REMEMBERED = 10_000;

    final Timers timers = new Timers("pulse-timer");
    final Predicate<String> holdsUnit;

    private final Map<String, UnreleasedPulse> open = new ConcurrentHashMap<>();

    /** Pulses that have ended, so that a late release of one writes nothing. */
    private final Set<String> over = recentKeys();

    /** Pulses whose release has been asked for, so that one that arrives after its release never begins. */
    private final Set<String> calledOff = recentKeys();

    private final PulseNotes notes;
    private final Endpoints endpoints;
    private final Scanners scanners;
    private final Reporter reporter;

    UnreleasedPulses(
            PulseNotes notes, Endpoints endpoints, Scanners scanners, Predicate<String> holdsUnit, Reporter reporter) {
        this.notes = notes;
        this.endpoints = endpoints;
        this.scanners = scanners;
        this.holdsUnit = holdsUnit;
        this.reporter = reporter;
    }

    private static Set<String> recentKeys() {
        return Collections.synchronizedSet(Collections.newSetFromMap(new LinkedHashMap<>() {
            @Override
            protected boolean removeEldestEntry(Map.Entry<String, Boolean> eldest) {
                return size() > REMEMBERED;
            }
        }));
    }

    /** Releases whatever an earlier process left open. */
    void recover() throws IOException {
        RequestResult unknown =
                new RequestResult(Outcome.UNKNOWN, "the poller stopped during the pulse", null, true, false);
        for (PulseNote note : notes.load()) {
            LOG.warnf("%s: releasing %s, which a pulse held when the poller stopped", note.unit(), note.tag());
            UnreleasedPulse pulse = track(note, UnreleasedPulse.Phase.RELEASING);
            pulse.replies.answerPulseWith(unknown, new ReplyValues());
            pulse.releaseSoon();
            if (note.held() != null) {
                reporter.journalRecoveredPulse(note, note.held(), unknown);
            }
        }
    }

    private UnreleasedPulse track(PulseNote note, UnreleasedPulse.Phase phase) {
        Device device = endpoints.open(note.address(), Duration.ofMillis(note.timeoutMillis()));
        UnreleasedPulse pulse = new UnreleasedPulse(note, device, phase, this, reporter);
        open.put(note.key(), pulse);
        return pulse;
    }

    boolean isCalledOff(PlcRequest pulse) {
        return calledOff.contains(PulseNote.key(pulse.unit(), pulse.id()));
    }

    void callOff(String unit, String pulse) {
        calledOff.add(PulseNote.key(unit, pulse));
    }

    /** The pulse was refused outright, so a later release of it has nothing to do. */
    void neverBegan(PlcRequest pulse) {
        over.add(PulseNote.key(pulse.unit(), pulse.id()));
    }

    /** Counts the pulse as open from now on, and returns the one step that makes its first write. */
    BooleanSupplier prepare(GuardedWrite write, PulseNote note, Duration hold) {
        UnreleasedPulse pulse = track(note, UnreleasedPulse.Phase.QUEUED);
        return () -> {
            begin(write, pulse, hold);
            return false;
        };
    }

    private void begin(GuardedWrite write, UnreleasedPulse pulse, Duration hold) {
        RequestResult result = Objects.requireNonNullElseGet(clearTheWay(write), () -> noteAndSend(write, pulse));
        if (result.outcome() == Outcome.DONE) {
            pulse.holdFor(hold);
        } else if (result.mayHaveApplied()) {
            // The PLC may have been holding the value all through the wait for a reply.
            pulse.holdFor(hold.minus(Objects.requireNonNull(result.written()).age()));
        }
        // A confirmed pulse is not read back, since that could only delay its release.
        Object readBack = result.outcome() == Outcome.UNKNOWN ? write.readBack(result) : null;
        pulse.replies.answerPulseWith(result, write.found);
        reporter.journal(write.accepted, result, readBack);
        if (!result.mayHaveApplied()) {
            pulse.end(RequestResult.unwritten(Outcome.DONE, "the pulse never began"));
        }
    }

    /** The note comes before the guard, so that no wait for the disk lies between the guard and the write. */
    private RequestResult noteAndSend(GuardedWrite write, UnreleasedPulse pulse) {
        try {
            notes.save(pulse.note);
        } catch (IOException e) {
            return RequestResult.notSent("the pulse could not be noted on disk: " + e.getMessage());
        }
        return write.send(() -> pulse.interrupted() ? CALLED_OFF : null);
    }

    /**
     * Makes any overdue release of the place that is about to be written, since it would undo the write if it came
     * later. Returns why the write may not go ahead, or null if it may.
     */
    @Nullable
    RequestResult clearTheWay(GuardedWrite write) {
        RequestResult obstacle = write.accepted.obstacleToWriting();
        if (obstacle != null) {
            return obstacle;
        }
        DeviceAddress address = write.accepted.device().address();
        for (UnreleasedPulse other : open.values()) {
            if (other.covers(address, write.value) && other.phase() == UnreleasedPulse.Phase.RELEASING) {
                other.tryRelease();
            }
            if (other.covers(address, write.value)) {
                return RequestResult.notSent("a pulse holds " + other.note.tag());
            }
        }
        return null;
    }

    /** Carries out a release request if its pulse is known here, and returns whether it is. */
    boolean releaseIfKnown(PlcRequest request, String pulseId) {
        String key = PulseNote.key(request.unit(), pulseId);
        UnreleasedPulse pulse = open.get(key);
        if (pulse != null) {
            answerWhenReleased(request, pulse);
            pulse.interrupt(RequestResult.unwritten(Outcome.DONE, "the hold was cut short on request"));
            return true;
        }
        if (over.contains(key)) {
            RequestResult nothingToDo = RequestResult.unwritten(Outcome.DONE, "the pulse was already over");
            reporter.reply(request.id(), request.unit(), nothingToDo, new ReplyValues(), true);
            return true;
        }
        return false;
    }

    /** Takes on the release of a pulse that another poller may have left. */
    void adopt(PlcRequest request, PulseNote note) {
        UnreleasedPulse pulse = track(note, UnreleasedPulse.Phase.RELEASING);
        answerWhenReleased(request, pulse);
        try {
            notes.save(note);
        } catch (IOException e) {
            LOG.warnf("%s: a release goes ahead without its note on disk: %s", note.unit(), e.getMessage());
        }
        pulse.releaseSoon();
    }

    /** If the link is down, the request is also told so at once. */
    private void answerWhenReleased(PlcRequest request, UnreleasedPulse pulse) {
        pulse.replies.addReleaseRequest(request.id());
        UnitScanner scanner = scanners.of(pulse.note.unit());
        if (scanner != null && scanner.whyDown() != null) {
            pulse.replies.reportDelay(RequestResult.notSent("the link is down; the release is made when it returns"));
        }
    }

    /** Releases the pulses of some units now, and waits a while for that to be confirmed. */
    void cutShort(Predicate<String> units, String why, Duration patience) throws InterruptedException {
        List<UnreleasedPulse> affected = open.values().stream()
                .filter(pulse -> units.test(pulse.note.unit()))
                .toList();
        // The PLC may or may not have taken a short press for a whole one.
        RequestResult how = RequestResult.unwritten(Outcome.UNKNOWN, "the hold was cut short: " + why);
        affected.forEach(pulse -> pulse.interrupt(how));
        long deadline = System.nanoTime() + patience.toNanos();
        synchronized (this) {
            while (affected.stream().anyMatch(open::containsValue) && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        }
    }

    boolean heldByNewerPulse(UnreleasedPulse pulse) {
        return open.values().stream()
                .anyMatch(other ->
                        other != pulse && other.own && other.covers(pulse.note.address(), pulse.note.release()));
    }

    /** The note goes before the replies, so that whoever hears of the release finds no note of the pulse. */
    void ended(UnreleasedPulse pulse, RequestResult how) {
        over.add(pulse.note.key());
        notes.remove(pulse.note);
        pulse.replies.reportReleased(how);
        UnitScanner scanner = scanners.of(pulse.note.unit());
        if (scanner != null && how.written() != null) {
            scanner.scanSoon();
        }
        synchronized (this) {
            open.remove(pulse.note.key());
            notifyAll();
        }
    }

    boolean anyHeld() {
        return open.values().stream().anyMatch(pulse -> pulse.phase() == UnreleasedPulse.Phase.HOLDING);
    }

    int count() {
        return open.size();
    }

    List<String> problems() {
        Stream<String> unreleased = open.values().stream().flatMap(pulse -> pulse.problem().stream());
        return Stream.concat(unreleased, notes.problems().stream()).toList();
    }
}
