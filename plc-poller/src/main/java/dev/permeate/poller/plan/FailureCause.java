package dev.permeate.poller.plan;

/** Why a request got no usable reply. */
public enum FailureCause {
    /** There was no connection, or no way on from a gateway, so the device was not asked. */
    UNREACHABLE,
    /** The whole reply did not come in time. */
    SILENT,
    /** The peer closed the connection without a byte of reply. */
    DROPPED,
    /** What came was not the reply to this request. */
    GARBLED
}
