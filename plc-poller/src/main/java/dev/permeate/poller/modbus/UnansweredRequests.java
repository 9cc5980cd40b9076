package dev.permeate.poller.modbus;

import dev.permeate.contracts.profile.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The requests on an RTU line whose replies may still come. A reply does not say which request it answers, so a late one
 * looks just like the reply to another read of the same size. But a unit answers in order. A reply therefore belongs to
 * the unit's oldest request that it fits, and none will come any more for those before that one.
 */
final class UnansweredRequests {
    private static final int TIMEOUTS_TO_EXPECT = 3;
    private static final Duration SHORTEST_EXPECTATION = Duration.ofSeconds(5);

    /** A unit that answers markers is not held up by a request that was lost, so it can be expected for longer. */
    private static final Duration EXPECTATION_WITH_MARKERS = Duration.ofMinutes(2);

    private static final int MOST_FOR_A_UNIT = 128;
    private static final List<Table> MARKER_TABLES = List.of(Table.INPUT, Table.HOLDING, Table.DISCRETE, Table.COIL);

    /** @param expires as the clock counts, in nanoseconds */
    record Sent(int unitId, ModbusQuery query, long expires) {}

    record Match(Sent request, RtuFrame.Found frame) {}

    private final Map<Integer, List<Sent>> byUnit = new HashMap<>();
    private final Set<Integer> answeringMarkers = new HashSet<>();
    private final LongSupplier clock;

    UnansweredRequests(LongSupplier clock) {
        this.clock = clock;
    }

    Sent add(int unitId, ModbusQuery query, Duration timeout) {
        List<Sent> open = of(unitId);
        lastWrite(open).filter(last -> isRepeat(query, last)).ifPresent(open::remove);
        if (open.size() == MOST_FOR_A_UNIT) {
            open.remove(0);
        }
        Duration least = answeringMarkers.contains(unitId) ? EXPECTATION_WITH_MARKERS : SHORTEST_EXPECTATION;
        Sent sent = new Sent(
                unitId, query, clock.getAsLong() + Math.max(least.toNanos(), timeout.toNanos() * TIMEOUTS_TO_EXPECT));
        open.add(sent);
        return sent;
    }

    /**
     * Null unless a late reply would fit this query. A marker is a read by another function, so neither its data nor its
     * refusal can be mistaken. Once either has come, nothing older is on its way.
     */
    @Nullable
    ModbusQuery markerBefore(int unitId, ModbusQuery query) {
        List<Sent> open = of(unitId);
        Sent repeated = lastWrite(open).filter(last -> isRepeat(query, last)).orElse(null);
        if (open.stream()
                .noneMatch(sent -> !sent.equals(repeated) && sent.query().hasSameReplyAs(query))) {
            return null;
        }
        return MARKER_TABLES.stream()
                .<ModbusQuery>map(table -> new ModbusQuery.Marker(ModbusQuery.read(table, query.address(), 1)))
                .filter(marker -> marker.function() != query.function())
                .min(Comparator.comparing(marker -> open.stream()
                        .anyMatch(sent -> !(sent.query() instanceof ModbusQuery.Marker)
                                && sent.query().function() == marker.function())))
                .orElseThrow();
    }

    /** Finds the first reply among the bytes, and forgets the requests that it settles. Null if there is none. */
    @Nullable
    Match settle(byte[] bytes) {
        for (int start = 0; start < bytes.length; start++) {
            List<Sent> open = byUnit.getOrDefault(Byte.toUnsignedInt(bytes[start]), List.of());
            for (int i = 0; i < open.size(); i++) {
                Sent sent = open.get(i);
                RtuFrame.Found frame = RtuFrame.replyAt(bytes, start, sent.query());
                if (frame != null) {
                    open.subList(0, i + 1).clear();
                    if (sent.query() instanceof ModbusQuery.Marker) {
                        answeringMarkers.add(sent.unitId());
                    }
                    return new Match(sent, frame);
                }
            }
        }
        return null;
    }

    private List<Sent> of(int unitId) {
        List<Sent> open = byUnit.computeIfAbsent(unitId, unused -> new ArrayList<>());
        open.removeIf(sent -> clock.getAsLong() - sent.expires() > 0);
        return open;
    }

    private static Optional<Sent> lastWrite(List<Sent> open) {
        return open.stream()
                .filter(sent -> sent.query() instanceof ModbusQuery.Write)
                .reduce((older, newer) -> newer);
    }

    /** A release is tried until it is confirmed, and the reply to either try shows that it was carried out. */
    private static boolean isRepeat(ModbusQuery query, Sent last) {
        return query.function() == last.query().function()
                && Arrays.equals(
                        query.request().getMessage(), last.query().request().getMessage());
    }
}
