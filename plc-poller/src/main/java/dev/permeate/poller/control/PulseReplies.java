package dev.permeate.poller.control;

import dev.permeate.contracts.message.PlcReply.Outcome;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The requests that wait to hear of one pulse's release: the pulse's own, and any that asked for the release. */
final class PulseReplies {
    /** A release may be asked for again and again, and only the latest senders still listen. */
    private static final int MOST_WAITING = 16;

    private final PulseNote note;
    private final Reporter reporter;
    private final Deque<String> releaseRequests = new ArrayDeque<>();
    private final Set<String> toldOfDelay = new HashSet<>();
    private @Nullable RequestResult pulseResult;
    private ReplyValues pulseValues = new ReplyValues();
    private @Nullable RequestResult releaseResult;

    PulseReplies(PulseNote note, Reporter reporter) {
        this.note = note;
        this.reporter = reporter;
    }

    /** Keeps what the pulse's own request will be told, once the release has been tried. */
    synchronized void answerPulseWith(RequestResult result, ReplyValues values) {
        pulseResult = result;
        pulseValues = values;
    }

    /** A pulse that was not held for its whole time is reported in this way, and not as plainly done. */
    synchronized void cutShort(RequestResult how) {
        if (pulseResult != null && pulseResult.outcome() == Outcome.DONE) {
            pulseResult = new RequestResult(how.outcome(), how.reason(), pulseResult.written(), true, false);
        }
    }

    synchronized void addReleaseRequest(String id) {
        if (releaseResult != null) {
            reporter.reply(id, note.unit(), releaseResult, new ReplyValues(), true);
        } else if (!releaseRequests.contains(id)) {
            releaseRequests.add(id);
            if (releaseRequests.size() > MOST_WAITING) {
                toldOfDelay.remove(releaseRequests.remove());
            }
        }
    }

    /** Tells each request, once, that the release is taking a while. All are answered again when it is done. */
    synchronized void reportDelay(RequestResult failed) {
        if (releaseResult == null) {
            reply(failed, false, toldOfDelay::add);
        }
    }

    synchronized void reportReleased(RequestResult how) {
        releaseResult = how;
        reply(how, true, id -> true);
    }

    private void reply(RequestResult release, boolean released, Predicate<String> tell) {
        if (pulseResult != null && tell.test(note.id())) {
            reporter.reply(note.id(), note.unit(), pulseResult, pulseValues, released);
        }
        releaseRequests.stream()
                .filter(tell)
                .forEach(id -> reporter.reply(id, note.unit(), release, new ReplyValues(), released));
    }
}
