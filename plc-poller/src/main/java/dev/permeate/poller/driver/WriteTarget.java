package dev.permeate.poller.driver;

/** Where a write goes, as the journal shows it. Only a driver knows what the two fields mean. */
public record WriteTarget(String table, int address) {
    public static final WriteTarget UNKNOWN = new WriteTarget("", -1);
}
