package dev.permeate.poller.endpoint;

/** The order in which waiting work gets a connection. */
public enum RequestPriority {
    RELEASE,
    WRITE,
    /** A read that a command waits for. */
    COMMAND_READ,
    SCAN,
    /** Anybody may ask for these, so they get the gaps between scans, or else a few requests for each round of scans. */
    READ_ON_DEMAND
}
