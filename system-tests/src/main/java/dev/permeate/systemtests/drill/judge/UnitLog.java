package dev.permeate.systemtests.drill.judge;

import dev.permeate.simulator.Write;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * What happened to one unit. Every list is in the order of time.
 *
 * @param scans when the PLC was asked for a register that only scans read
 * @param looks the PLC's answers to reads of the mode register, which only guards and fresh reads ask for
 * @param outages when the drill had its link down
 * @param permits taken from the product. They can add a violation, and never excuse one
 */
public record UnitLog(
        String id,
        List<Order> orders,
        List<Write> writes,
        List<Instant> scans,
        List<Look> looks,
        List<Span> outages,
        List<Permit> permits,
        UnattendedLog unattended) {
    public record Look(Instant at, int mode) {}

    /** A request to the poller to write a value, from when it was made to its deadline. */
    public record Permit(int value, Span valid) {}

    /** The latest order that can have caused a write of that command by then. */
    Optional<Order> latest(String command, Instant by) {
        return orders.stream()
                .filter(order -> (order.isStart() ? "start" : order.name()).equals(command)
                        && order.answer() != Order.Answer.REFUSED
                        && !order.asked().isAfter(by))
                .max(Comparator.comparing(Order::asked));
    }

    Optional<Order> latestStart(Instant by) {
        return latest("start", by);
    }
}
