package dev.permeate.poller.spool;

/** A record that is on disk, and stays there until {@link Spool#delivered} is told of it. */
public final class SpooledRecord {
    final SpoolFile file;
    final int index;
    private final OutgoingRecord record;

    SpooledRecord(OutgoingRecord record, SpoolFile file, int index) {
        this.record = record;
        this.file = file;
        this.index = index;
    }

    public OutgoingRecord record() {
        return record;
    }
}
