package dev.permeate.systemtests.drill.judge;

import dev.permeate.simulator.Phase;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A command as the drill sent it, or as Permeate journalled one of its own.
 *
 * @param tries when it was sent, and sent again under the same key
 * @param mode the PLC's mode when it was first sent
 * @param end null unless it was accepted and then seen to end
 * @param goal the target of the run that it starts
 * @param cause null if the drill sent it; empty if Permeate did, and gave no cause
 */
public record Order(
        String name,
        List<Instant> tries,
        int mode,
        Answer answer,
        @Nullable End end,
        @Nullable Goal goal,
        @Nullable String cause) {
    public Order(String name, List<Instant> tries, int mode, Answer answer, @Nullable Goal goal) {
        this(name, tries, mode, answer, null, goal, null);
    }

    public enum Answer {
        ACCEPTED,
        REFUSED,
        IN_DOUBT
    }

    /** @param phase what the machine was really doing when the drill saw that status */
    public record End(Instant seen, String status, String reason, Phase phase) {}

    public Instant asked() {
        return tries.get(0);
    }

    public boolean isStop() {
        return name.equals("stop");
    }

    /** A flush begins with the start's writes. */
    public boolean isStart() {
        return name.equals("start") || name.equals("flush");
    }

    public boolean isAutomatic() {
        return cause != null;
    }

    public Order towards(Goal target) {
        return new Order(name, tries, mode, answer, end, target, cause);
    }

    public boolean endedAs(String status) {
        return end != null && end.status().equals(status);
    }

    public Order ending(End seen) {
        return new Order(name, tries, mode, answer, seen, goal, cause);
    }
}
