package dev.permeate.poller.driver;

import java.time.Duration;

/** Tags that are read together. A group that is read again and again may learn which requests the PLC accepts. */
public interface TagGroup {
    /** Begins a read that gives each tag a {@link DataValue}, good or bad. The timeout is for each request. */
    StepwiseRead read(DataValues into, Duration timeout);

    /** Makes one request, to find out whether a PLC that was not answering is back. */
    ReadResult probe(Duration timeout);
}
