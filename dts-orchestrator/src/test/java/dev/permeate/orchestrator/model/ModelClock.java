package dev.permeate.orchestrator.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.UnitAlarms;
import dev.permeate.contracts.message.UnitMessage;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The hosts' wall clock, which can be set. It turns true times into the stamps that the core sees, and back. */
public final class ModelClock {
    /** How far the poller's clock alone is ahead. */
    public Duration pollerAhead = Duration.ZERO;

    private final NavigableMap<Instant, Duration> offsets = new TreeMap<>(Map.of(Instant.MIN, Duration.ZERO));

    /** What was dated up to this very moment keeps the old time. */
    public void set(Instant now, Duration step) {
        offsets.put(now, offset().plus(step));
    }

    public boolean wasSet(Instant from, Instant to) {
        return !offsets.subMap(from, true, to, true).isEmpty();
    }

    public Instant at(Instant now) {
        return now.plus(offset());
    }

    private Duration offset() {
        return offsets.lastEntry().getValue();
    }

    Instant stamp(Instant time) {
        return time.plus(offsets.lowerEntry(time).getValue());
    }

    private Instant pollerStamp(Instant time) {
        return time == null ? null : stamp(time).plus(pollerAhead);
    }

    public UnitMessage dated(UnitMessage input) {
        if (input instanceof Snapshot s) {
            return new Snapshot(
                    s.v(),
                    s.unit(),
                    pollerStamp(s.time()),
                    s.link(),
                    s.values(),
                    s.bad(),
                    s.raw(),
                    s.error(),
                    s.probedSeldom());
        }
        if (input instanceof PlcReply r) {
            return new PlcReply(
                    r.v(),
                    r.id(),
                    r.unit(),
                    pollerStamp(r.time()),
                    r.outcome(),
                    r.reason(),
                    r.values(),
                    r.bad(),
                    r.registers(),
                    pollerStamp(r.written()),
                    r.released(),
                    r.busy());
        }
        if (input instanceof UnitAlarms a) {
            return new UnitAlarms(
                    a.v(),
                    a.unit(),
                    stamp(a.time()),
                    a.alarms().stream().map(this::dated).toList(),
                    null);
        }
        Command c = (Command) input;
        Instant time = stamp(c.time());
        return new Command(
                c.v(),
                c.id(),
                c.unit(),
                time,
                time.plus(Duration.between(c.time(), c.deadline())),
                c.user(),
                c.name(),
                c.write(),
                c.waitForLink(),
                c.until(),
                c.change());
    }

    private AlarmState dated(AlarmState of) {
        ObjectNode tree = (ObjectNode) Json.tree(of);
        return Json.MAPPER.convertValue(
                tree.put("active_since", stamp(of.activeSince()).toString()), AlarmState.class);
    }

    public Message undated(Message output, Instant now) {
        if (output instanceof PlcRequest r) {
            return new PlcRequest(
                    r.v(),
                    r.id(),
                    r.unit(),
                    r.time().minus(offset()),
                    r.deadline().minus(offset()),
                    r.user(),
                    r.commandId(),
                    r.action(),
                    r.layout());
        }
        if (output instanceof Event e) {
            return new Event(
                    e.v(), e.id(), e.unit(), e.time().minus(offset()), e.kind(), e.user(), e.message(), e.details());
        }
        CommandReply r = (CommandReply) output;
        return new CommandReply(
                r.v(), r.id(), r.unit(), now, r.refusal(), r.reason(), r.command(), r.write(), r.operation());
    }
}
