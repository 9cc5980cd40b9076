package dev.permeate.contracts.history;

import dev.permeate.contracts.message.Named;

/** What a bucket reports of the Good values in it. */
public enum Aggregate implements Named {
    AVG,
    MIN,
    MAX,
    COUNT,
    FIRST,
    LAST;

    public boolean needsNumbers() {
        return this == AVG || this == MIN || this == MAX;
    }
}
