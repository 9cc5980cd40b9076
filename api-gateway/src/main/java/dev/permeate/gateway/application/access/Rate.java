package dev.permeate.gateway.application.access;

/** The kinds of request that cost something, each with its own allowance for every caller. */
public enum Rate {
    /** Commands, alarm actions and changes to schedules. */
    COMMAND(20, 100),
    /** Setting a target or the service state. A flood of commands must not keep anyone from ending a run or locking out. */
    SAFEGUARD(20, 100),
    WRITE(20, 100),
    /** Counted for each input apart, so that one sender can serve a whole fleet. */
    INPUT(20, 100),
    /** Changes of the fleet or of people. Every service has work to do for each. */
    SETTINGS(5, 100),
    /** History queries, and reads that go to the PLC. */
    QUERY(50, 200);

    final int perSecond;
    final int burst;

    Rate(int perSecond, int burst) {
        this.perSecond = perSecond;
        this.burst = burst;
    }
}
