package dev.permeate.poller.control;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.poller.driver.Protocols;
import dev.permeate.poller.driver.WriteTarget;
import dev.permeate.poller.outbox.MessageSink;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers requests, and journals every write that was asked for, whether or not it was made. */
final class Reporter {
    /** Who asked for a write. */
    private record Origin(
            String request,
            String unit,
            String user,
            @Nullable String command) {}

    /** @param tag null for a raw register */
    private record Subject(String action, @Nullable String tag, WriteTarget target, Object value) {}

    private final Protocols protocols;
    private final MessageSink sink;
    private final Clock clock;
    private final MeterRegistry registry;

    Reporter(Protocols protocols, MessageSink sink, Clock clock, MeterRegistry registry) {
        this.protocols = protocols;
        this.sink = sink;
        this.clock = clock;
        this.registry = registry;
        // Every series is there from the start, so that Prometheus sees its first increase.
        for (String action : List.of("write", "pulse", "release")) {
            Stream.of(Outcome.values()).forEach(outcome -> counter(action, outcome));
        }
    }

    private Counter counter(String action, Outcome outcome) {
        return registry.counter("permeate.plc.writes", "action", action, "outcome", outcome.text());
    }

    void reply(String id, String unit, RequestResult result, ReplyValues values, boolean released) {
        sink.send(values.reply(id, unit, result, released, clock));
    }

    /** Reads are not journalled. */
    void journal(AcceptedRequest accepted, RequestResult result, @Nullable Object readBack) {
        PlcRequest request = accepted.request();
        Subject subject;
        if (request.action() instanceof PlcAction.WriteRegister raw) {
            subject = new Subject("write", null, new WriteTarget("holding", raw.address()), (long) raw.value());
        } else if (request.action() instanceof PlcAction.Write write) {
            subject = subject("write", accepted.unit(), write.tag(), write.value());
        } else if (request.action() instanceof PlcAction.Pulse pulse) {
            subject = subject("pulse", accepted.unit(), pulse.tag(), pulse.value());
        } else if (request.action() instanceof PlcAction.Release release) {
            subject = subject("release", accepted.unit(), release.tag(), release.value());
        } else {
            return;
        }
        Origin origin = new Origin(request.id(), request.unit(), request.user(), request.commandId());
        journal(subject.action, origin, subject, result, readBack);
    }

    private Subject subject(String action, Unit unit, String name, Object value) {
        Tag tag = unit.profile().tags().get(name);
        return new Subject(
                action,
                name,
                tag == null ? WriteTarget.UNKNOWN : protocols.of(unit).targetOf(tag),
                value);
    }

    /** The poller that died may not have journalled its pulse. If it did, this entry has the same id and is dropped. */
    void journalRecoveredPulse(PulseNote note, PulseNote.Held held, RequestResult result) {
        journal("pulse", note, "pulse", held.value(), result);
    }

    /** @param first this is the first try, by the process that made the pulse */
    void journalRelease(PulseNote note, boolean first, int tries, RequestResult result) {
        // Other processes may try to release the same pulse, so the time keeps the ids of all other tries apart.
        String idSuffix = first ? "release" : "release/" + clock.millis() + "/" + tries;
        journal(idSuffix, note, "release", note.releaseValue(), result);
    }

    private void journal(String idSuffix, PulseNote note, String action, Object value, RequestResult result) {
        Origin origin = new Origin(note.id(), note.unit(), note.user(), note.commandId());
        journal(idSuffix, origin, new Subject(action, note.tag(), note.release().target(), value), result, null);
    }

    private void journal(
            String idSuffix, Origin origin, Subject subject, RequestResult result, @Nullable Object readBack) {
        counter(subject.action, result.outcome()).increment();
        EventDetails details = new EventDetails.Write(
                origin.request,
                origin.command,
                subject.action,
                subject.tag,
                subject.target.table(),
                subject.target.address(),
                subject.value,
                result.outcome(),
                result.reason(),
                readBack);
        Instant time =
                result.written() == null ? clock.instant() : result.written().on(clock);
        String id = origin.unit + "/" + origin.request + "/" + idSuffix;
        sink.send(Event.of(id, origin.unit, time, origin.user, sentence(subject, result), details));
    }

    private static String sentence(Subject subject, RequestResult result) {
        String place =
                subject.tag != null ? subject.tag : subject.target.table() + " register " + subject.target.address();
        String ending = switch (result.outcome()) {
            case DONE -> "is done";
            case REFUSED -> "was refused";
            case UNKNOWN -> "has an unknown outcome";
            case GUARD_FAILED, EXPIRED, NOT_SENT, INVALID -> "was not sent";
        };
        String reason = result.reason() == null ? "" : ": " + result.reason();
        return "The " + subject.action + " of " + place + " to " + subject.value + " " + ending + reason;
    }
}
