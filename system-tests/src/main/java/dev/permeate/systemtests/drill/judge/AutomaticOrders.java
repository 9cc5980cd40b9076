package dev.permeate.systemtests.drill.judge;

import dev.permeate.simulator.Phase;
import dev.permeate.systemtests.drill.judge.UnattendedLog.Booking;
import dev.permeate.systemtests.drill.judge.UnattendedLog.Entry;
import dev.permeate.systemtests.drill.judge.UnattendedLog.Sample;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns the commands that Permeate journalled as its own into orders, so that their writes are held to the same rules as
 * any other's. {@link UnattendedJudge} decides whether each had a right to be sent.
 */
final class AutomaticOrders {
    /** No mode, so that an automatic stop never has the right to cut a flush short. */
    private static final int NO_MODE = -1;

    private static final Set<String> ENDS = Set.of("done", "failed", "cancelled");

    /** The machine is sampled, so a change shows a little after it has happened. */
    private static final Duration SAMPLING = Duration.ofMillis(250);

    private AutomaticOrders() {}

    static UnitLog addTo(UnitLog unit, Limits limits) {
        UnattendedLog log = unit.unattended();
        List<Order> orders = new ArrayList<>(unit.orders());
        Set<String> seen = new HashSet<>();
        for (Entry entry : log.journal()) {
            if (Set.of("accepted", "waiting").contains(entry.outcome()) && seen.add(entry.commandId())) {
                Goal goal = log.bookings().stream()
                        .filter(booking -> booking.cause().equals(entry.cause()))
                        .findAny()
                        .map(Booking::goal)
                        .orElse(null);
                String cause = entry.cause() == null ? "" : entry.cause();
                orders.add(new Order(
                        entry.name(),
                        List.of(entry.at()),
                        NO_MODE,
                        Order.Answer.ACCEPTED,
                        end(log, entry, limits),
                        goal,
                        cause));
            }
        }
        orders.sort(Comparator.comparing(Order::asked));
        return new UnitLog(
                unit.id(), orders, unit.writes(), unit.scans(), unit.looks(), unit.outages(), unit.permits(), log);
    }

    private static Order.@Nullable End end(UnattendedLog log, Entry accepted, Limits limits) {
        return log.journal().stream()
                .filter(entry -> entry.commandId().equals(accepted.commandId()) && ENDS.contains(entry.outcome()))
                .findFirst()
                .map(entry -> new Order.End(
                        entry.at(),
                        entry.outcome(),
                        entry.reason(),
                        phaseAt(log, entry.at().plus(SAMPLING).plus(limits.transit()))))
                .orElse(null);
    }

    private static Phase phaseAt(UnattendedLog log, Instant time) {
        return log.samples().stream()
                .filter(sample -> !sample.at().isAfter(time))
                .reduce((first, second) -> second)
                .map(Sample::phase)
                .orElse(Phase.STANDBY);
    }
}
