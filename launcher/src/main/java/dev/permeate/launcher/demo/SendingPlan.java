package dev.permeate.launcher.demo;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Decides whose level to send, so that a filling tank moves smoothly and thousands of idle ones cost little. */
final class SendingPlan {
    /** Well over the input's stale_after, so that a client can also watch its own level go stale. */
    static final Duration STAND_BACK = Duration.ofMinutes(10);

    static final Duration REPEAT = Duration.ofMinutes(1);
    static final int MOST_A_ROUND = 100;

    private static final double LEAST_FALL = 1;
    private static final int MOST_UNSEEN = 8;

    private final Map<String, TankState> tanks = new HashMap<>();

    private static final class TankState {
        /** What was sent, and has not been seen on the topic yet. */
        private final Deque<Double> unseen = new ArrayDeque<>();

        private double sent = Double.NaN;
        private long dueAt = Long.MIN_VALUE;
        private long silentUntil = Long.MIN_VALUE;
    }

    /**
     * The units to send for now: those that are filling, then the most overdue.
     *
     * @param now in milliseconds on a monotonic clock, as in the other methods
     */
    List<String> due(Map<String, Double> levels, long now) {
        return levels.entrySet().stream()
                .filter(tank -> isDue(tank.getKey(), tank.getValue(), now))
                .sorted(Comparator.comparingLong(tank -> urgency(state(tank.getKey()), tank.getValue())))
                .limit(MOST_A_ROUND)
                .map(Map.Entry::getKey)
                .toList();
    }

    boolean isDue(String unit, double level, long now) {
        TankState tank = state(unit);
        return now >= tank.silentUntil && (now >= tank.dueAt || level > tank.sent || level <= tank.sent - LEAST_FALL);
    }

    /** A filling tank is due from when it was last sent, so even many of them cannot let an idle one go stale. */
    private static long urgency(TankState tank, double level) {
        return level > tank.sent ? tank.dueAt - REPEAT.toMillis() : tank.dueAt;
    }

    /** Called before the request, since one that fails may still have arrived. */
    void sending(String unit, double level) {
        Deque<Double> unseen = state(unit).unseen;
        unseen.addLast(level);
        if (unseen.size() > MOST_UNSEEN) {
            unseen.removeFirst();
        }
    }

    /** The gateway has refused it, so it will never be seen. */
    void refused(String unit, double level) {
        state(unit).unseen.removeLastOccurrence(level);
    }

    void sent(String unit, double level, long now) {
        TankState tank = state(unit);
        tank.sent = level;
        tank.dueAt = now + REPEAT.toMillis();
    }

    /** Takes a level from the topic. One that was not sent from here is a client's, and the unit is left to it. */
    void seen(String unit, double level, long now) {
        TankState tank = state(unit);
        if (!tank.unseen.remove(level)) {
            tank.silentUntil = now + STAND_BACK.toMillis();
        }
    }

    private TankState state(String unit) {
        return tanks.computeIfAbsent(unit, id -> new TankState());
    }
}
