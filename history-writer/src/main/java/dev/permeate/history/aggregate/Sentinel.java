package dev.permeate.history.aggregate;

/**
 * A number that stands for no value, as 65535 does in a timer that is not running. A query can have it left out.
 *
 * @param value an Integer, Long, BigInteger or Double
 */
public record Sentinel(Number value) {
    boolean is(Object cell) {
        return cell instanceof Number && Tally.compare(cell, value) == 0;
    }

    boolean liesWithin(Object low, Object high) {
        return low instanceof Number && Tally.compare(low, value) <= 0 && Tally.compare(high, value) >= 0;
    }
}
