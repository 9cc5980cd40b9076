package dev.permeate.poller.outbox;

import dev.permeate.contracts.message.UnitMessage;

/** Where snapshots, events, diagnostics and replies go. It must not block, since its caller may hold a PLC's turn. */
@FunctionalInterface
public interface MessageSink {
    void send(UnitMessage message);
}
