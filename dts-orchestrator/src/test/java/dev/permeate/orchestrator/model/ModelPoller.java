package dev.permeate.orchestrator.model;

import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.expression.Guards;
import dev.permeate.contracts.expression.Scope;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.message.UnitMessage;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A poller that keeps the promises of {@link PlcRequest} and {@link PlcReply}, and can die or lose its link. */
public final class ModelPoller {
    public enum WriteFault {
        APPLIED_WITHOUT_REPLY,
        LOST,
        REFUSED,
        BUSY
    }

    private record Held(PlcRequest request, PlcAction.Pulse pulse, Instant written, Instant until, Outcome outcome) {}

    public final Deque<PlcRequest> inbox = new ArrayDeque<>();
    public final Deque<WriteFault> faults = new ArrayDeque<>();
    public boolean alive = true;
    public boolean linkUp = true;

    /** Its snapshots say that the link is down and is seldom probed, whether or not the PLC would answer. */
    public boolean probesSeldom;

    /** While it is false, it answers requests and makes no scans. */
    public boolean scanning = true;

    /** How many of the next reads get exception 06 for the tags in {@link #busyTags}. */
    public int busyReads;

    public Set<String> busyTags = Set.of("mode");

    /** As release 0.1.0 does, it tells of a busy device only in the reason. */
    public boolean old;

    /** The tags that its scans call stale. */
    public final Set<String> stale = new HashSet<>();

    private final ModelPlc plc;
    private final Consumer<UnitMessage> bus;
    private final Set<String> consumed = new HashSet<>();
    private Held held;
    private final Set<String> turnedAway = new HashSet<>();
    private boolean toldUnreleased;
    private Instant nextScan = Instant.EPOCH;
    private Instant now = Instant.EPOCH;
    private Unit unit;

    public ModelPoller(ModelPlc plc, Consumer<UnitMessage> bus) {
        this.plc = plc;
        this.bus = bus;
    }

    /** Dies for good: its successor has no note of the pulse that it held. */
    public void lose() {
        alive = false;
        held = null;
    }

    public void work(Unit current, Instant time) {
        unit = current;
        now = time;
        if (!alive) {
            return;
        }
        if (held != null && !now.isBefore(held.until())) {
            releaseHeld();
        }
        while (!inbox.isEmpty()) {
            carryOut(inbox.poll());
        }
        if (scanning && !now.isBefore(nextScan)) {
            nextScan = now.plus(unit.scan());
            Map<String, Object> values = plc.values();
            values.keySet().removeAll(stale);
            bus.accept(new Snapshot(
                    1,
                    unit.id(),
                    now,
                    linkUp && !probesSeldom ? Link.UP : Link.DOWN,
                    linkUp && !probesSeldom ? values : Map.of(),
                    stale.stream().collect(Collectors.toMap(tag -> tag, tag -> Status.UNCERTAIN_LAST_USABLE_VALUE)),
                    Map.of(),
                    linkUp ? null : "connection refused",
                    probesSeldom ? true : null));
        }
    }

    private void carryOut(PlcRequest request) {
        PlcAction action = request.action();
        if (action instanceof PlcAction.Release release) {
            release(request, release);
        } else if (!(action instanceof PlcAction.Read) && !consumed.add(request.id())) {
            return;
        } else if (now.isAfter(request.deadline())) {
            reply(request, Outcome.EXPIRED, Map.of(), null, false);
        } else if (!linkUp) {
            reply(request, Outcome.NOT_SENT, Map.of(), null, false);
        } else if (action instanceof PlcAction.Read read) {
            Map<String, Object> values = read(read.tags());
            if (busyReads > 0) {
                busyReads--;
                turnedAway.add(request.id());
                values.keySet().removeAll(busyTags);
            }
            reply(request, Outcome.DONE, values, null, false);
        } else if (action instanceof PlcAction.Write write && allowed(request, write.guard())) {
            Outcome outcome = write(request, write.tag(), write.value());
            reply(request, outcome, read(List.of(write.tag())), now, false);
        } else if (action instanceof PlcAction.WriteRegister write) {
            reply(
                    request,
                    write(request, write.address() == 1000 ? "mode" : "r" + write.address(), (long) write.value()),
                    Map.of(),
                    now,
                    false);
        } else if (action instanceof PlcAction.Pulse pulse && allowed(request, pulse.guard())) {
            Outcome outcome = write(request, pulse.tag(), pulse.value());
            if (turnedAway.contains(request.id())) {
                reply(request, outcome, Map.of(), now, true);
                return;
            }
            held = new Held(
                    request, pulse, now, outcome == Outcome.DONE ? now.plusMillis(pulse.holdMillis()) : now, outcome);
            toldUnreleased = false;
        }
    }

    private boolean allowed(PlcRequest request, String guard) {
        if (guard == null) {
            return true;
        }
        Expression expression = Guards.compile(unit.profile(), guard);
        Map<String, Object> values = read(expression.names());
        Object result = expression.evaluate(Scope.of(values, unit.parameters()));
        if (!Boolean.TRUE.equals(result)) {
            reply(request, result == null ? Outcome.NOT_SENT : Outcome.GUARD_FAILED, values, null, false);
        }
        return Boolean.TRUE.equals(result);
    }

    private Outcome write(PlcRequest request, String tag, Object value) {
        WriteFault fault = faults.poll();
        if (fault == WriteFault.BUSY) {
            turnedAway.add(request.id());
            return Outcome.REFUSED;
        }
        plc.write(now, request.commandId(), tag, value, fault == null || fault == WriteFault.APPLIED_WITHOUT_REPLY);
        return fault == null ? Outcome.DONE : fault == WriteFault.REFUSED ? Outcome.REFUSED : Outcome.UNKNOWN;
    }

    private void releaseHeld() {
        if (linkUp) {
            plc.write(
                    now,
                    held.request().commandId(),
                    held.pulse().tag(),
                    held.pulse().release(),
                    true);
        }
        if (linkUp || !toldUnreleased) {
            reply(held.request(), held.outcome(), Map.of(), held.written(), linkUp);
        }
        toldUnreleased = true;
        held = linkUp ? null : held;
    }

    private void release(PlcRequest request, PlcAction.Release release) {
        consumed.add(release.pulse());
        if (held != null && held.request().id().equals(release.pulse())) {
            releaseHeld();
        } else if (linkUp
                && held == null
                && !release.value().equals(plc.values().get(release.tag()))) {
            plc.write(now, request.commandId(), release.tag(), release.value(), true);
        }
        reply(request, linkUp ? Outcome.DONE : Outcome.NOT_SENT, Map.of(), null, linkUp);
    }

    private Map<String, Object> read(Collection<String> tags) {
        Map<String, Object> values = plc.values();
        values.keySet().retainAll(tags);
        return values;
    }

    private void reply(
            PlcRequest request, Outcome outcome, Map<String, Object> values, Instant written, boolean released) {
        boolean busy = turnedAway.remove(request.id());
        bus.accept(new PlcReply(
                1,
                request.id(),
                unit.id(),
                now,
                outcome,
                busy ? "Modbus exception 06 (device busy)" : linkUp ? null : "the link is down",
                values,
                Map.of(),
                List.of(),
                written,
                released,
                busy && !old ? true : null));
    }
}
