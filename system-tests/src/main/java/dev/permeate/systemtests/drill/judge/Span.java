package dev.permeate.systemtests.drill.judge;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;

/** A stretch of time, from its first instant to its last. */
public record Span(Instant from, Instant to) {
    public Duration length() {
        return Duration.between(from, to);
    }

    public boolean contains(Instant time) {
        return !time.isBefore(from) && !time.isAfter(to);
    }

    boolean overlaps(Span other) {
        return !other.to.isBefore(from) && !other.from.isAfter(to);
    }

    /** Its beginning, if it is longer than that. */
    Span atMost(Duration longest) {
        return length().compareTo(longest) < 0 ? this : new Span(from, from.plus(longest));
    }

    /** How much of it none of the others covers. They may overlap. */
    Duration outside(List<Span> others) {
        Duration covered = Duration.ZERO;
        Instant reached = from;
        for (Span other :
                others.stream().sorted(Comparator.comparing(Span::from)).toList()) {
            Instant start = other.from.isAfter(reached) ? other.from : reached;
            Instant end = other.to.isBefore(to) ? other.to : to;
            if (end.isAfter(start)) {
                covered = covered.plus(Duration.between(start, end));
                reached = end;
            }
        }
        return length().minus(covered);
    }
}
