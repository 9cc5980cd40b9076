package dev.permeate.poller.control;

import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.poller.driver.DeviceAddress;
import dev.permeate.poller.driver.EncodedValue;
import dev.permeate.poller.endpoint.Device;
import dev.permeate.poller.endpoint.RequestPriority;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A pulse that is not yet known to be released. It times the hold, and then tries the release until the PLC confirms it.
 * Its phase changes only during turns at its unit's connection, which run one at a time.
 *
 * <p>Only a confirmed write counts as a release. A read never does, since some devices show an output at another address
 * than the one that sets it. A read can only put the write off a little, if another poller's pulse seems to be there.
 */
final class UnreleasedPulse {
    /** Within this of the end of the hold, no other poller can have taken the unit over, so nothing is read first. */
    private static final Duration ON_TIME = Duration.ofSeconds(1);

    /** How long a value that may be another poller's pulse is given to end by itself. */
    private static final Duration WAIT_FOR_OTHER_PULSE = Duration.ofSeconds(3);

    /** A device that ignores reads of the register must not keep the write waiting for a whole timeout. */
    private static final Duration READ_TIMEOUT = Duration.ofSeconds(1);

    private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(1);

    /** Each try that reaches the PLC is a write and a journal entry, so after this many they come more slowly. */
    private static final int MANY_WRITES = 10;

    private static final Duration PAUSE_AFTER_MANY_WRITES = Duration.ofSeconds(4);

    enum Phase {
        QUEUED,
        HOLDING,
        RELEASING,
        OVER
    }

    final PulseNote note;
    final PulseReplies replies;

    /** This process makes, or made, its first write. */
    final boolean own;

    /** Not the scanner's device, so that the connection can outlive the unit's scanner. */
    private final Device device;

    private final UnreleasedPulses all;
    private final Reporter reporter;
    private final AtomicBoolean queued = new AtomicBoolean();
    private volatile Phase phase;

    /** How the pulse is to be reported if its hold ends early; null while nobody has asked for that. */
    private volatile @Nullable RequestResult interruption;

    private volatile @Nullable String lastFailure;
    private long holdEnds;
    private @Nullable Long otherPulseSince;
    private int tries;
    private int writes;

    UnreleasedPulse(PulseNote note, Device device, Phase phase, UnreleasedPulses all, Reporter reporter) {
        this.note = note;
        this.replies = new PulseReplies(note, reporter);
        this.own = phase == Phase.QUEUED;
        this.device = device;
        this.phase = phase;
        this.all = all;
        this.reporter = reporter;
    }

    Phase phase() {
        return phase;
    }

    boolean interrupted() {
        return interruption != null;
    }

    /** Whether it may be holding the place that this value is meant for. */
    boolean covers(DeviceAddress address, EncodedValue value) {
        return (phase == Phase.HOLDING || phase == Phase.RELEASING)
                && note.address().isSamePlcAs(address)
                && note.release().overlaps(value);
    }

    /** Its first write may have been applied, so from now on it has to be released. */
    void holdFor(Duration hold) {
        phase = Phase.HOLDING;
        device.markHoldingPulse(true);
        holdEnds = System.nanoTime() + hold.toNanos();
        all.timers.after(hold, this::releaseSoon);
        if (interrupted()) {
            releaseSoon();
        }
    }

    /** Ends the hold now, or keeps the pulse from beginning. */
    void interrupt(RequestResult how) {
        interruption = how;
        releaseSoon();
    }

    /** Queues a try ahead of everything else on the connection, unless one is waiting there already. */
    void releaseSoon() {
        if (phase != Phase.OVER && queued.compareAndSet(false, true)) {
            device.submitOnce(RequestPriority.RELEASE, () -> {
                queued.set(false);
                tryRelease();
            });
        }
    }

    /** Only during a turn at the unit's connection. */
    void tryRelease() {
        if (phase == Phase.QUEUED || phase == Phase.OVER) {
            return;
        }
        boolean first = phase == Phase.HOLDING;
        long lateness = System.nanoTime() - holdEnds;
        RequestResult how = interruption;
        if (first && lateness < 0 && how != null) {
            replies.cutShort(how);
        }
        phase = Phase.RELEASING;
        device.markHoldingPulse(false);
        tries++;
        if (all.heldByNewerPulse(this)) {
            String why = "a newer pulse holds the register, and will release it";
            journal(RequestResult.notSent(why));
            end(RequestResult.unwritten(Outcome.DONE, why));
        } else if ((first && lateness < ON_TIME.toNanos()) || !mayBeOtherPulse() || waitedLongEnough()) {
            write();
        } else {
            retryAfter(FIRST_PAUSE);
        }
    }

    /** Whether the unit may have another poller, and the register holds a value that this pulse does not explain. */
    private boolean mayBeOtherPulse() {
        PulseNote.Held held = note.held();
        List<EncodedValue> ownValues = held == null ? List.of(note.release()) : List.of(note.release(), held.setting());
        return !all.holdsUnit.test(note.unit())
                && device.driver().holdsOtherThan(ownValues, device.shortTimeout(READ_TIMEOUT));
    }

    private boolean waitedLongEnough() {
        long now = System.nanoTime();
        if (otherPulseSince == null) {
            otherPulseSince = now;
        }
        return now - otherPulseSince >= WAIT_FOR_OTHER_PULSE.toNanos();
    }

    private void write() {
        RequestResult result = RequestResult.of(device.driver().release(note.release()));
        boolean sent = result.written() != null;
        // Of the tries that never reach the PLC, only the first failure is journalled.
        if (sent || lastFailure == null) {
            journal(result);
        }
        if (result.outcome() == Outcome.DONE) {
            end(result);
            return;
        }
        lastFailure = result.reason();
        replies.reportDelay(result);
        long pause = Math.min(FIRST_PAUSE.toMillis() * tries, LONGEST_PAUSE.toMillis());
        retryAfter(sent && ++writes >= MANY_WRITES ? PAUSE_AFTER_MANY_WRITES : Duration.ofMillis(pause));
    }

    private void retryAfter(Duration pause) {
        int current = tries;
        Runnable retry = () -> {
            // If another try has been made meanwhile, that one has scheduled the next.
            if (tries == current) {
                tryRelease();
            }
        };
        all.timers.after(pause, () -> device.submitOnce(RequestPriority.RELEASE, retry));
    }

    private void journal(RequestResult result) {
        reporter.journalRelease(note, own && tries == 1, tries, result);
    }

    /** The pulse is known to hold nothing any more. */
    void end(RequestResult how) {
        phase = Phase.OVER;
        device.close();
        all.ended(this, how);
    }

    /** A sentence for health, if the last try at the release failed. */
    Optional<String> problem() {
        return Optional.ofNullable(lastFailure)
                .map(why -> "A pulse of " + note.tag() + " on " + note.unit() + " is not released yet: " + why + ".");
    }
}
