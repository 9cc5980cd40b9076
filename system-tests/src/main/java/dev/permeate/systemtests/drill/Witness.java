package dev.permeate.systemtests.drill;

import dev.permeate.simulator.Area;
import dev.permeate.simulator.Request;
import dev.permeate.simulator.Watermaker;
import dev.permeate.simulator.WatermakerState;
import dev.permeate.systemtests.drill.judge.Order;
import dev.permeate.systemtests.drill.judge.Span;
import dev.permeate.systemtests.drill.judge.Step;
import dev.permeate.systemtests.drill.judge.UnattendedLog;
import dev.permeate.systemtests.drill.judge.UnitLog;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Stands beside one simulated PLC and notes what its log of writes leaves out. */
final class Witness {
    /** A tag that only scans read, and its register. */
    static final String SCANNED_TAG = "runtime_hours";

    private static final int SCANNED_REGISTER = 5014;

    private final Watermaker plc;
    private final List<Instant> scans = new ArrayList<>();
    private final List<UnitLog.Look> looks = new ArrayList<>();
    private final List<Span> outages = new ArrayList<>();
    private final List<Order> orders = new ArrayList<>();
    private final List<UnattendedLog.Booking> bookings = new ArrayList<>();
    private final List<UnattendedLog.LockOut> lockOuts = new ArrayList<>();
    private final List<UnattendedLog.Sample> samples = new ArrayList<>();

    Witness(Watermaker plc) {
        this.plc = plc;
        plc.onRequest(this::see);
    }

    Watermaker plc() {
        return plc;
    }

    String path() {
        return "/api/v2/units/" + plc.id();
    }

    synchronized void note(Order order) {
        orders.add(order);
    }

    synchronized void note(Span outage) {
        outages.add(outage);
    }

    synchronized void note(UnattendedLog.Booking booking) {
        bookings.add(booking);
    }

    synchronized void note(UnattendedLog.LockOut lockOut) {
        lockOuts.add(lockOut);
    }

    /** Notes the machine's phase and counter, if either has changed. */
    synchronized void sample() {
        WatermakerState state = plc.state();
        UnattendedLog.Sample last = samples.isEmpty() ? null : samples.get(samples.size() - 1);
        if (last == null || last.phase() != state.phase() || last.gallons() != state.totalGallons()) {
            samples.add(new UnattendedLog.Sample(Instant.now(), state.phase(), state.totalGallons()));
        }
    }

    synchronized List<Instant> scans() {
        return List.copyOf(scans);
    }

    synchronized UnitLog log(List<UnitLog.Permit> permits, JournalExtract journal) {
        List<Order> inTime =
                orders.stream().sorted(Comparator.comparing(Order::asked)).toList();
        UnattendedLog unattended = new UnattendedLog(
                List.copyOf(bookings),
                List.copyOf(lockOuts),
                List.copyOf(samples),
                journal.commands(),
                journal.alarms());
        return new UnitLog(
                plc.id(), inTime, plc.writes(), scans(), List.copyOf(looks), List.copyOf(outages), permits, unattended);
    }

    private synchronized void see(Request request) {
        if (request.covers(Area.HOLDING, SCANNED_REGISTER)) {
            scans.add(Instant.now());
        } else if (!request.isWrite() && request.covers(Area.HOLDING, Step.MODE_REGISTER)) {
            looks.add(new UnitLog.Look(Instant.now(), plc.mode()));
        }
    }
}
