package dev.permeate.systemtests.drill.judge;

import dev.permeate.simulator.Phase;
import dev.permeate.simulator.Write;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Evidence about one unit, told in seconds from the beginning. */
final class Story {
    private static final double END = 300;

    private final List<Order> orders = new ArrayList<>();
    private final List<Write> writes = new ArrayList<>();
    private final List<Instant> scans = new ArrayList<>();
    private final List<UnitLog.Look> looks = new ArrayList<>();
    private final List<Span> outages = new ArrayList<>();
    private final List<UnitLog.Permit> permits = new ArrayList<>();
    private final List<Span> deaths = new ArrayList<>();
    private final List<Span> freezes = new ArrayList<>();
    private final List<Span> gatewayFreezes = new ArrayList<>();
    private final List<Span> controlOutages = new ArrayList<>();
    private final UnattendedLog unattended = new UnattendedLog(
            new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());

    static Instant at(double second) {
        return Instant.parse("2026-03-01T12:00:00Z").plusMillis(Math.round(second * 1000));
    }

    Story ask(double second, String name, int mode, Order.Answer answer) {
        orders.add(new Order(name, List.of(at(second)), mode, answer, null));
        return this;
    }

    Story accepted(double second, String name, int mode) {
        return ask(second, name, mode, Order.Answer.ACCEPTED);
    }

    /** The last command. */
    Story ended(double second, String status, Phase phase) {
        orders.add(orders.remove(orders.size() - 1).ending(new Order.End(at(second), status, "", phase)));
        return this;
    }

    /** With a request in force and a fresh guard. */
    Story write(double second, int address, int value, int mode) {
        return request(second - 0.1, value).look(second - 0.01, mode).bare(second, address, value, true);
    }

    Story request(double second, int value) {
        permits.add(new UnitLog.Permit(value, new Span(at(second), at(second + 5))));
        return this;
    }

    Story look(double second, int mode) {
        looks.add(new UnitLog.Look(at(second), mode));
        return this;
    }

    Story bare(double second, int address, int value, boolean applied) {
        writes.add(new Write(at(second), 6, address, List.of(value), 1, null, applied));
        return this;
    }

    Story release(double second) {
        return bare(second, 71, 0, true);
    }

    Story scanned(int from, int to) {
        IntStream.rangeClosed(from, to).forEach(second -> scans.add(at(second)));
        return this;
    }

    Story linkDown(double from, double to) {
        return add(outages, from, to);
    }

    Story pollerDead(double from, double to) {
        return add(deaths, from, to);
    }

    Story pollerFrozen(double from, double to) {
        return add(freezes, from, to);
    }

    Story gatewayFrozen(double from, double to) {
        return add(gatewayFreezes, from, to);
    }

    Story kafkaDown(double from, double to) {
        return add(controlOutages, from, to);
    }

    /** The last command's. */
    Story towards(Goal goal) {
        orders.add(orders.remove(orders.size() - 1).towards(goal));
        return this;
    }

    /** A start, whose cause is {@code schedule:s}. */
    Story scheduled(double due, String result) {
        unattended.bookings().add(new UnattendedLog.Booking("s", at(due), Goal.ofGallons(1), result));
        return this;
    }

    Story lockedOut(double from, double to) {
        unattended
                .lockOuts()
                .add(new UnattendedLog.LockOut(new Span(at(from - 1), at(to + 1)), new Span(at(from), at(to))));
        return this;
    }

    Story machine(double second, Phase phase, double gallons) {
        unattended.samples().add(new UnattendedLog.Sample(at(second), phase, 9000 + gallons));
        return this;
    }

    Story journal(double second, String id, String name, String outcome, String cause) {
        unattended.journal().add(new UnattendedLog.Entry(at(second), id, name, outcome, cause, ""));
        return this;
    }

    Story alarm(String id, double from, double to) {
        unattended.alarms().add(new UnattendedLog.Raised(id, new Span(at(from), at(to))));
        return this;
    }

    Judge.Verdict verdict() {
        UnitLog unit = new UnitLog("wm-1", orders, writes, scans, looks, outages, permits, unattended);
        return Judge.judge(
                new Evidence(List.of(unit), deaths, freezes, gatewayFreezes, controlOutages, 4, at(END)),
                Limits.PROMISED);
    }

    private Story add(List<Span> spans, double from, double to) {
        spans.add(new Span(at(from), at(to)));
        return this;
    }
}
