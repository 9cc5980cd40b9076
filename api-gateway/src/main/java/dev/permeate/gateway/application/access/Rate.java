package dev.permeate.gateway.application.access;

/** The kinds of request that cost something, each with its own allowance for every caller. */
public enum Rate {
    /** Commands and alarm actions. */
    COMMAND(20, 100),
    WRITE(20, 100),
    /** Counted for each input apart, so that one sender can serve a whole fleet. */
    INPUT(20, 100),
    /** History queries, and reads that go to the PLC. */
    QUERY(50, 200);

    final int perSecond;
    final int burst;

    Rate(int perSecond, int burst) {
        this.perSecond = perSecond;
        this.burst = burst;
    }
}
